// Compares whole operations, with the vector code and without, at every level of a chain.
#include <seal/seal.h>

#include <algorithm>
#include <iostream>
#include <random>

#include "fhekernel/evaluator.h"
#include "seeded.h"
#include "simd/rows.h"
#include "widths.h"

namespace {

const std::vector<int> kSteps{-3, 512, 0};

// No honest ciphertext reaches the ends of the coefficients' range, so these are made up.
seal::Ciphertext made_up(const seal::SEALContext& context,
                         const seal::SEALContext::ContextData& level, std::size_t size,
                         std::mt19937_64& random) {
  seal::Ciphertext value;
  value.resize(context, level.parms_id(), size);
  value.is_ntt_form() = level.parms().scheme() != seal::scheme_type::bfv;
  const auto& primes = level.parms().coeff_modulus();
  for (std::size_t i = 0; i < value.dyn_array().size(); ++i) {
    const std::uint64_t p = primes[i / value.poly_modulus_degree() % primes.size()].value();
    const std::uint64_t choices[] = {0, p - 1, p / 2, p / 2 + 1, random() % p, random() % p};
    value[i] = choices[random() % std::size(choices)];
  }
  return value;
}

// Each coefficient is about q/2, so that the last one of a BFV square is as large as can be.
seal::Ciphertext halfway(const seal::SEALContext& context,
                         const seal::SEALContext::ContextData& level) {
  const std::size_t degree = level.parms().poly_modulus_degree();
  const auto& primes = level.parms().coeff_modulus();
  std::vector<std::uint64_t> near(primes.size());
  std::vector<std::uint64_t> margin(primes.size());
  seal::util::right_shift_uint(level.total_coeff_modulus(), 1, near.size(), near.data());
  seal::util::right_shift_uint(level.total_coeff_modulus(), 12, near.size(), margin.data());
  seal::util::sub_uint(near.data(), margin.data(), near.size(), near.data());
  seal::Ciphertext value;
  value.resize(context, level.parms_id(), 2);
  value.is_ntt_form() = level.parms().scheme() != seal::scheme_type::bfv;
  for (std::size_t row = 0; row < 2 * primes.size(); ++row) {
    std::fill_n(value.data() + row * degree, degree,
                seal::util::modulo_uint(near.data(), near.size(), primes[row % primes.size()]));
  }
  return value;
}

// With no zero among the coefficients of its second polynomial, or with just one.
seal::Ciphertext with_zeros(const seal::SEALContext& context, seal::Ciphertext value, bool one) {
  const auto level = context.get_context_data(value.parms_id());
  const std::size_t degree = value.poly_modulus_degree();
  std::uint64_t* end = value.data(1) + value.coeff_modulus_size() * degree;
  std::replace(value.data(1), end, 0, 1);
  if (one) {
    // It matters where a rotation negates it.
    const std::size_t element = level->galois_tool()->get_elt_from_step(kSteps.front());
    (end - degree)[degree / element + 1] = 0;
  }
  for (std::size_t row = 0; value.is_ntt_form() && row < value.coeff_modulus_size(); ++row) {
    seal::util::ntt_negacyclic_harvey(value.data(1) + row * degree, level->small_ntt_tables()[row]);
  }
  return value;
}

bool equal(const seal::Ciphertext& a, const seal::Ciphertext& b) {
  return a.parms_id() == b.parms_id() && a.size() == b.size() &&
         a.correction_factor() == b.correction_factor() &&
         std::equal(a.dyn_array().cbegin(), a.dyn_array().cend(), b.dyn_array().cbegin());
}

int failures_of(const seal::EncryptionParameters& parameters, const std::vector<int>& widths,
                std::mt19937_64& random) {
  const seal::SEALContext context(parameters, true, seal::sec_level_type::none);
  seal::KeyGenerator generator(context);
  seal::RelinKeys relin_keys;
  seal::GaloisKeys galois_keys;
  generator.create_relin_keys(relin_keys);
  generator.create_galois_keys(kSteps, galois_keys);
  const auto evaluator = fhekernel::fastest_evaluator(context);
  seal::PublicKey public_key;
  generator.create_public_key(public_key);
  const seal::Encryptor encryptor(context, public_key, generator.secret_key());
  const bool is_ckks = parameters.scheme() == seal::scheme_type::ckks;
  const bool is_fast = fhekernel::simd::takes_all(*context.key_context_data()->rns_tool());
  int failures = 0;
  const auto compare = [&](const char* name, const seal::Ciphertext& input, auto operation) {
    seal::Ciphertext seals = input;
    fhekernel::use_vector_code(0);
    operation(seals);
    for (int bits : widths) {
      seal::Ciphertext ours = input;
      fhekernel::use_vector_code(bits);
      operation(ours);
      if (!equal(ours, seals)) {
        std::cerr << name << " differs at degree " << parameters.poly_modulus_degree() << " on "
                  << bits << " bits\n";
        ++failures;
      }
    }
  };
  for (auto level = context.first_context_data(); level; level = level->next_context_data()) {
    for (const auto& factor : {made_up(context, *level, 2, random), halfway(context, *level)}) {
      compare("multiply", made_up(context, *level, 2, random),
              [&](auto& value) { evaluator->multiply_inplace(value, factor); });
      compare("square", factor, [&](auto& value) { evaluator->square_inplace(value); });
    }
    if (parameters.scheme() == seal::scheme_type::bgv) {
      const std::size_t size = 2 + random() % 2;
      seal::Ciphertext factor = made_up(context, *level, 5 - size, random);
      factor.correction_factor() = 7;
      compare("long multiply", made_up(context, *level, size, random),
              [&](auto& value) { evaluator->multiply_inplace(value, factor); });
    }
    compare("relinearize", made_up(context, *level, 3, random),
            [&](auto& value) { evaluator->relinearize_inplace(value, relin_keys); });
    compare("rotate", made_up(context, *level, 2, random), [&](auto& value) {
      is_ckks ? evaluator->rotate_vector_inplace(value, -3, galois_keys)
              : evaluator->rotate_rows_inplace(value, -3, galois_keys);
    });
    for (bool has_zero : {false, true}) {
      const auto input = with_zeros(context, made_up(context, *level, 2, random), has_zero);
      compare("hoisted rotations", input, [&](auto& value) {
        const fhekernel::Hoisted hoisted = evaluator->hoist(input);
        if ((hoisted != nullptr) != (fhekernel::simd::chosen() && is_fast && !has_zero)) {
          std::cerr << "hoisted where it should not, or not where it should\n";
          ++failures;
        }
        for (int steps : kSteps) {
          seal::Ciphertext rotated;
          is_ckks ? evaluator->rotate_vector(input, steps, galois_keys, hoisted, rotated)
                  : evaluator->rotate_rows(input, steps, galois_keys, hoisted, rotated);
          evaluator->add_inplace(value, rotated);
        }
      });
    }
    compare("decrypt and add", made_up(context, *level, 2, random), [&](auto& value) {
      seal::Plaintext message;
      seal::Decryptor(context, generator.secret_key()).decrypt(value, message);
      if (!is_ckks) {
        message.resize(parameters.poly_modulus_degree());
      }
      evaluator->add_plain_inplace(value, message);
    });
    // The generator has a fixed seed, so these draw the same bytes each time.
    compare("encrypt", {}, [&](auto& value) { encryptor.encrypt_zero(level->parms_id(), value); });
    compare("encrypt by the secret key", {},
            [&](auto& value) { encryptor.encrypt_zero_symmetric(level->parms_id(), value); });
    compare("encrypt with a seed", {}, [&](auto& value) {
      value = fhekernel::seeded(encryptor.encrypt_zero_symmetric(level->parms_id()));
    });
    if (level->next_context_data()) {
      compare("switch", made_up(context, *level, 2 + random() % 2, random), [&](auto& value) {
        is_ckks ? evaluator->rescale_to_next_inplace(value)
                : evaluator->mod_switch_to_next_inplace(value);
      });
    }
  }
  return failures;
}

}  // namespace

int main() {
  const std::vector<int> widths = supported_widths();
  if (widths.empty()) {
    return kSkipped;
  }
  std::mt19937_64 random(1);
  int failures = 0;
  for (std::size_t degree = 2048; degree <= 32768; degree *= 2) {
    // The last size is that of the plain modulus.
    std::vector<std::vector<int>> chains{
        {50, 50, 50, 50, 20}, {50, 22, 36, 23, 20}, {50, 30, 24, 50, 49}, {60, 40, 40, 20}};
    if (degree == 2048) {
      // So many digits that their sums are reduced on the way.
      chains.emplace_back(19, 50);
    }
    for (const std::vector<int>& bits : chains) {
      for (const auto scheme :
           {seal::scheme_type::bfv, seal::scheme_type::bgv, seal::scheme_type::ckks}) {
        std::vector<seal::Modulus> primes = seal::CoeffModulus::Create(degree, bits);
        seal::EncryptionParameters parameters(scheme);
        parameters.set_poly_modulus_degree(degree);
        parameters.set_plain_modulus(scheme == seal::scheme_type::ckks ? 0 : primes.back());
        primes.pop_back();
        parameters.set_coeff_modulus(primes);
        parameters.set_random_generator(
            std::make_shared<seal::Blake2xbPRNGFactory>(seal::prng_seed_type{random(), random()}));
        failures += failures_of(parameters, widths, random);
      }
    }
  }
  return failures == 0 ? 0 : 1;
}
