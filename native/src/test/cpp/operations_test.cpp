// Compares whole operations, with the vector code and without, at every level of a chain.
#include <seal/seal.h>

#include <algorithm>
#include <iostream>
#include <random>

#include "bridge.h"
#include "fhekernel/evaluator.h"

namespace {

constexpr int kSkipped = 77;

// No honest ciphertext reaches the ends of the coefficients' range, so these are made up.
seal::Ciphertext made_up(const seal::SEALContext& context,
                         const seal::SEALContext::ContextData& level, std::size_t size,
                         std::mt19937_64& random) {
  seal::Ciphertext value;
  value.resize(context, level.parms_id(), size);
  value.is_ntt_form() = level.parms().scheme() == seal::scheme_type::bgv;
  const auto& primes = level.parms().coeff_modulus();
  for (std::size_t i = 0; i < value.dyn_array().size(); ++i) {
    const std::uint64_t p = primes[i / value.poly_modulus_degree() % primes.size()].value();
    const std::uint64_t choices[] = {0, p - 1, p / 2, p / 2 + 1, random() % p, random() % p};
    value[i] = choices[random() % std::size(choices)];
  }
  return value;
}

bool equal(const seal::Ciphertext& a, const seal::Ciphertext& b) {
  return a.parms_id() == b.parms_id() && a.size() == b.size() &&
         a.correction_factor() == b.correction_factor() &&
         std::equal(a.dyn_array().cbegin(), a.dyn_array().cend(), b.dyn_array().cbegin());
}

int failures_of(const seal::EncryptionParameters& parameters, std::mt19937_64& random) {
  const seal::SEALContext context(parameters, true, seal::sec_level_type::none);
  seal::KeyGenerator generator(context);
  seal::RelinKeys relin_keys;
  seal::GaloisKeys galois_keys;
  generator.create_relin_keys(relin_keys);
  generator.create_galois_keys(std::vector{-3}, galois_keys);
  const auto evaluator = fhekernel::fastest_evaluator(context);
  int failures = 0;
  const auto compare = [&](const char* name, seal::Ciphertext ours, auto operation) {
    seal::Ciphertext seals = ours;
    fhekernel::use_vector_code(false);
    operation(seals);
    fhekernel::use_vector_code(true);
    operation(ours);
    if (!equal(ours, seals)) {
      std::cerr << name << " differs at degree " << parameters.poly_modulus_degree() << "\n";
      ++failures;
    }
  };
  for (auto level = context.first_context_data(); level; level = level->next_context_data()) {
    compare("relinearize", made_up(context, *level, 3, random),
            [&](auto& value) { evaluator->relinearize_inplace(value, relin_keys); });
    compare("rotate", made_up(context, *level, 2, random),
            [&](auto& value) { evaluator->rotate_rows_inplace(value, -3, galois_keys); });
    compare("decrypt and add", made_up(context, *level, 2, random), [&](auto& value) {
      seal::Plaintext message;
      seal::Decryptor(context, generator.secret_key()).decrypt(value, message);
      message.resize(parameters.poly_modulus_degree());
      evaluator->add_plain_inplace(value, message);
    });
    if (level->next_context_data()) {
      compare("switch", made_up(context, *level, 2 + random() % 2, random),
              [&](auto& value) { evaluator->mod_switch_to_next_inplace(value); });
    }
  }
  return failures;
}

}  // namespace

int main() {
  if (!fhekernel::use_vector_code(true)) {
    return kSkipped;
  }
  std::mt19937_64 random(1);
  int failures = 0;
  for (std::size_t degree = 2048; degree <= 32768; degree *= 2) {
    // The last size is that of the plain modulus.
    for (const std::vector<int>& bits : {std::vector{50, 50, 50, 50, 20},
                                         {50, 22, 36, 23, 20},
                                         {50, 30, 24, 50, 49},
                                         {60, 40, 40, 20}}) {
      for (const auto scheme : {seal::scheme_type::bfv, seal::scheme_type::bgv}) {
        std::vector<seal::Modulus> primes = seal::CoeffModulus::Create(degree, bits);
        seal::EncryptionParameters parameters(scheme);
        parameters.set_poly_modulus_degree(degree);
        parameters.set_plain_modulus(primes.back());
        primes.pop_back();
        parameters.set_coeff_modulus(primes);
        failures += failures_of(parameters, random);
      }
    }
  }
  return failures == 0 ? 0 : 1;
}
