// Runs a generated kernel with nothing but SEAL. Its plan says what the slots hold.
#include <seal/seal.h>

#include <iostream>

#include "fhekernel/guards.h"

namespace kernelSwitchingKernel {
seal::EncryptionParameters parameters();
std::vector<int> rotation_steps();
const fhekernel::Circuit* circuit();
}  // namespace kernelSwitchingKernel

int main() {
  namespace kernel = kernelSwitchingKernel;
  const seal::SEALContext context(kernel::parameters());
  seal::KeyGenerator generator(context);
  seal::RelinKeys relin_keys;
  seal::GaloisKeys galois_keys;
  generator.create_relin_keys(relin_keys);
  generator.create_galois_keys(kernel::rotation_steps(), galois_keys);

  const seal::BatchEncoder encoder(context);
  seal::Plaintext plaintext;
  const auto encrypt = [&](const std::vector<std::uint64_t>& slots) {
    seal::Ciphertext ciphertext;
    encoder.encode(slots, plaintext);
    seal::Encryptor(context, generator.secret_key()).encrypt_symmetric(plaintext, ciphertext);
    return ciphertext;
  };
  const seal::Ciphertext a = encrypt({3, 5});
  const seal::Ciphertext b = encrypt({7, 9});

  const fhekernel::Evaluator evaluator(context);
  const fhekernel::ResponseGuards guards(evaluator, encoder, nullptr,
                                         kernel::parameters().plain_modulus().value(), 1);
  std::vector<seal::Ciphertext> values;
  kernel::circuit()->run({evaluator, relin_keys, galois_keys, guards, {a, b}, {}, {}, values});

  std::vector<std::uint64_t> slots;
  seal::Decryptor(context, generator.secret_key())
      .decrypt(values[kernel::circuit()->outputs[0]], plaintext);
  encoder.decode(plaintext, slots);
  std::cout << slots[0] << "\n";
}
