// Compares the vector code with SEAL's own, at every degree and prime size.
#include <seal/modulus.h>
#include <seal/util/ntt.h>
#include <seal/util/numth.h>
#include <seal/util/polyarithsmallmod.h>

#include <functional>
#include <iostream>
#include <random>
#include <vector>

#include "simd/twiddles.h"
#include "widths.h"

namespace {

using fhekernel::simd::Arithmetic;
using Values = std::vector<std::uint64_t>;
namespace util = seal::util;

constexpr int kPatterns = 6;

class Comparison {
 public:
  Comparison(const Arithmetic& vector, int log_degree, const seal::Modulus& modulus)
      : vector_(vector),
        modulus_(modulus),
        p_(modulus.value()),
        n_(std::size_t{1} << log_degree),
        tables_(log_degree, modulus),
        random_(p_) {}

  int failures() {
    for (int pattern = 0; pattern < kPatterns; ++pattern) {
      sums(values(pattern, p_ - 1), values(pattern / 2, p_ - 1));
      if (p_ < fhekernel::simd::kModulusLimit) {
        transforms(pattern);
        products(pattern);
        sums_of_products(pattern);
      }
    }
    return failures_;
  }

 private:
  Values values(int pattern, std::uint64_t most) {
    Values result(n_);
    for (std::size_t i = 0; i < n_; ++i) {
      const std::uint64_t any = std::uniform_int_distribution<std::uint64_t>(0, most)(random_);
      const std::uint64_t patterns[kPatterns] = {any,          most,           0,
                                                 i % 2 * most, any % 2 * most, p_ / 2 + any % 2};
      result[i] = patterns[pattern];
    }
    return result;
  }

  void compare(const char* name, Values input, const std::function<void(std::uint64_t*)>& ours,
               const std::function<void(std::uint64_t*)>& seals) {
    Values expected = input;
    ours(input.data());
    seals(expected.data());
    if (input != expected) {
      std::cerr << name << " differs at degree " << n_ << " modulo " << p_ << " on "
                << vector_.vector_bits << " bits\n";
      ++failures_;
    }
  }

  void sums(const Values& a, const Values& b) {
    compare(
        "add", a, [&](auto x) { vector_.add(x, b.data(), n_, p_, x); },
        [&](auto x) { util::add_poly_coeffmod(x, b.data(), n_, modulus_, x); });
    compare(
        "subtract", a, [&](auto x) { vector_.subtract(x, b.data(), n_, p_, x); },
        [&](auto x) { util::sub_poly_coeffmod(x, b.data(), n_, modulus_, x); });
  }

  void transforms(int pattern) {
    const auto& twiddles = fhekernel::simd::twiddles_of(tables_);
    compare(
        "forward", values(pattern, (1ULL << 52) - 1),
        [&](auto x) { vector_.forward(x, twiddles, x); },
        [&](auto x) {
          util::modulo_poly_coeffs(x, n_, modulus_, x);
          util::ntt_negacyclic_harvey(x, tables_);
        });
    compare(
        "inverse", values(pattern, 2 * p_ - 1), [&](auto x) { vector_.inverse(x, twiddles, x); },
        [&](auto x) { util::inverse_ntt_negacyclic_harvey(x, tables_); });
  }

  void products(int pattern) {
    const Values b = values(kPatterns - 1 - pattern / 2 * 2, 4 * p_ - 1);
    compare(
        "multiply", values(pattern, 4 * p_ - 1),
        [&](auto x) { vector_.multiply(x, b.data(), n_, p_, x); },
        [&](auto x) { util::dyadic_product_coeffmod(x, b.data(), n_, modulus_, x); });
    for (std::uint64_t scalar : {std::uint64_t{1}, p_ - 1, random_() % p_}) {
      const std::uint64_t shifted = util::multiply_uint_mod(scalar, 1ULL << 32, modulus_);
      compare(
          "scale", values(pattern, ~std::uint64_t{0}),
          [&](auto x) { vector_.scale(x, scalar, shifted, n_, p_, x); },
          [&](auto x) { util::multiply_poly_scalar_coeffmod(x, n_, scalar, modulus_, x); });
    }
  }

  // One term, as many as are added before a reduction, and more than twice that.
  void sums_of_products(int pattern) {
    const Values b = values(kPatterns - 1 - pattern, p_ - 1);
    const std::uint64_t weight = pattern % 2 == 0 ? random_() % p_ : p_ - pattern / 2;
    for (std::size_t terms : {1, 8, 17}) {
      compare(
          "dot", values(pattern, p_ - 1),
          [&](auto x) {
            const std::vector<fhekernel::simd::Factors> all(terms, {x, b.data()});
            vector_.dot(all.data(), all.data() + terms, n_, p_, x);
          },
          [&](auto x) {
            util::dyadic_product_coeffmod(x, b.data(), n_, modulus_, x);
            util::multiply_poly_scalar_coeffmod(x, n_, terms, modulus_, x);
          });
      compare(
          "combine", values(pattern, fhekernel::simd::kModulusLimit - 1),
          [&](auto x) {
            const std::vector<fhekernel::simd::Weighted> all(terms, {x, weight});
            vector_.combine(all.data(), all.data() + terms, weight, n_, p_, x);
          },
          [&](auto x) {
            util::multiply_poly_scalar_coeffmod(x, n_, terms * weight, modulus_, x);
            util::add_poly_scalar_coeffmod(x, n_, weight % p_, modulus_, x);
          });
    }
  }

  const Arithmetic& vector_;
  seal::Modulus modulus_;
  std::uint64_t p_;
  std::size_t n_;
  util::NTTTables tables_;
  std::mt19937_64 random_;
  int failures_ = 0;
};

}  // namespace

int main() {
  std::vector<const Arithmetic*> vectors;
  for (int bits : supported_widths()) {
    fhekernel::use_vector_code(bits);
    vectors.push_back(fhekernel::simd::chosen());
  }
  if (vectors.empty()) {
    return kSkipped;
  }
  fhekernel::use_vector_code(0);
  int failures = 0;
  int cases = 0;
  for (int log_degree = 10; log_degree <= 15; ++log_degree) {
    for (int bits = 17; bits <= 60; ++bits) {
      const std::uint64_t step = std::uint64_t{2} << log_degree;
      for (std::uint64_t p = (1ULL << bits) - step + 1; p >> (bits - 1) == 1; p -= step) {
        if (seal::Modulus(p).is_prime()) {
          for (const Arithmetic* vector : vectors) {
            failures += Comparison(*vector, log_degree, p).failures();
          }
          ++cases;
          break;
        }
      }
    }
  }
  std::cout << cases << " degrees and primes, " << failures << " failures\n";
  return failures == 0 ? 0 : 1;
}
