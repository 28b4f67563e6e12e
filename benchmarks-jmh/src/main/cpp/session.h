// SEAL as its own users have it: parameters, keys and tools.
#pragma once

#include <seal/seal.h>

#include <vector>

#include "fhekernel/evaluator.h"

namespace baselines {

constexpr std::uint64_t kPlainModulus = 786433;

inline seal::EncryptionParameters parameters(bool bgv, std::size_t degree,
                                             std::vector<seal::Modulus> primes) {
  seal::EncryptionParameters result(bgv ? seal::scheme_type::bgv : seal::scheme_type::bfv);
  result.set_poly_modulus_degree(degree);
  result.set_coeff_modulus(primes);
  result.set_plain_modulus(kPlainModulus);
  return result;
}

struct Session {
  Session(const seal::EncryptionParameters& chosen, const std::vector<int>& steps,
          seal::sec_level_type security = seal::sec_level_type::tc128)
      : context(chosen, true, security),
        generator(context),
        encryptor(context, generator.secret_key()),
        decryptor(context, generator.secret_key()),
        encoder(context),
        fastest(fhekernel::fastest_evaluator(context)) {
    if (context.using_keyswitching()) {
      generator.create_relin_keys(relin_keys);
      generator.create_galois_keys(steps, galois_keys);
    }
  }

  seal::Ciphertext encrypt(const std::vector<std::uint64_t>& slots) const {
    seal::Plaintext plaintext;
    encoder.encode(slots, plaintext);
    seal::Ciphertext ciphertext;
    encryptor.encrypt_symmetric(plaintext, ciphertext);
    return ciphertext;
  }

  std::vector<std::uint64_t> decrypt(const seal::Ciphertext& ciphertext) {
    seal::Plaintext plaintext;
    decryptor.decrypt(ciphertext, plaintext);
    std::vector<std::uint64_t> slots;
    encoder.decode(plaintext, slots);
    return slots;
  }

  seal::SEALContext context;
  seal::KeyGenerator generator;
  seal::Encryptor encryptor;
  seal::Decryptor decryptor;
  seal::BatchEncoder encoder;
  std::unique_ptr<const fhekernel::Evaluator> fastest;
  const fhekernel::Evaluator& evaluator = *fastest;
  seal::RelinKeys relin_keys;
  seal::GaloisKeys galois_keys;
};

}  // namespace baselines
