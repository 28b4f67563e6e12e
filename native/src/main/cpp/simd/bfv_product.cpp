#include "simd/bfv_product.h"

#include <algorithm>

#include "simd/residues.h"
#include "simd/twiddles.h"

namespace fhekernel::simd {
namespace {

constexpr std::uint64_t kMontgomery = std::uint64_t{1} << 32;
constexpr int kAuxiliaryBits = 50;

}  // namespace

BfvProduct::BfvProduct(const seal::SEALContext::ContextData& level)
    : t_(level.parms().plain_modulus().value()),
      primes_(level.parms().coeff_modulus()),
      own_(primes_.size()) {
  const std::size_t degree = level.parms().poly_modulus_degree();
  const int log_degree = seal::util::get_power_of_two(degree);
  // A scaled coefficient is at most about t·N·q/2. Three more bits keep it under b/4, far from a
  // tie in scale_down. The auxiliary primes are so near 2^50 that one more covers their shortfall.
  const int bits = level.parms().plain_modulus().bit_count() + log_degree +
                   level.total_coeff_modulus_bit_count() + 3;
  const std::size_t all = own_ + static_cast<std::size_t>(bits / kAuxiliaryBits + 1);
  for (const seal::Modulus& prime : seal::util::get_primes(2 * degree, kAuxiliaryBits, all)) {
    if (primes_.size() < all && std::count(primes_.begin(), primes_.end(), prime) == 0) {
      primes_.push_back(prime);
    }
  }
  for (std::size_t i = 0; i < all; ++i) {
    twiddles_.push_back(&twiddles_of(log_degree, primes_[i]));
    std::uint64_t others = 1;
    foreign_product_.push_back(1);
    foreign_inverses_.emplace_back();
    for (std::size_t j = 0; j < all; ++j) {
      if ((i < own_) != (j < own_)) {
        foreign_product_[i] = times(foreign_product_[i], primes_[j].value(), primes_[i]);
        foreign_inverses_[i].push_back(inverse_of(primes_[j].value(), primes_[i]));
      } else if (i != j) {
        others = times(others, primes_[j].value(), primes_[i]);
      }
    }
    others_inverse_.push_back(inverse_of(others, primes_[i]));
  }
}

void BfvProduct::multiply(const Rows& rows, seal::Ciphertext& value,
                          const seal::Ciphertext& factor) const {
  const std::size_t all = primes_.size();
  const Scratch extended(rows, 4 * all);
  const std::size_t other = &value == &factor ? 0 : 2 * all;
  for (std::size_t half = 0; half < 2; ++half) {
    extend(rows, value.data(half), extended[half * all]);
    if (other != 0) {
      extend(rows, factor.data(half), extended[other + half * all]);
    }
  }
  value.resize(3);
  const Scratch product(rows, all);
  for (std::size_t power = 0; power < 3; ++power) {
    for (std::size_t i = 0; i < all; ++i) {
      std::vector<Factors> terms;
      for (std::size_t own = power / 2; own <= std::min<std::size_t>(power, 1); ++own) {
        terms.push_back({extended[own * all + i], extended[other + (power - own) * all + i]});
      }
      rows.dot(terms, primes_[i].value(), product[i]);
      rows.vector.inverse(product[i], *twiddles_[i], product[i]);
    }
    scale_down(rows, product[0], value.data(power));
  }
}

// With m = 2^32, the digits y give s = Σ y·q/qᵢ ≡ m·x, and the lift is (s + q·r)/m for the r of
// least magnitude that makes it whole.
void BfvProduct::extend(const Rows& rows, const std::uint64_t* polynomial, Row result) const {
  const Scratch digits(rows, own_ + 1);
  std::vector<Weighted> terms;
  for (std::size_t i = 0; i < own_; ++i) {
    const std::uint64_t* row = polynomial + i * rows.length;
    rows.vector.forward(row, *twiddles_[i], result + i * rows.length);
    rows.combine({{row, times(kMontgomery, others_inverse_[i], primes_[i])}}, 0, primes_[i].value(),
                 digits[i]);
    terms.push_back({digits[i], kMontgomery - inverse_of(primes_[i].value(), kMontgomery)});
  }
  // This row holds r + m/2.
  rows.combine(terms, kMontgomery / 2, kMontgomery, digits[own_]);
  for (std::size_t j = own_; j < primes_.size(); ++j) {
    const seal::Modulus& p = primes_[j];
    const std::uint64_t weight = times(foreign_product_[j], inverse_of(kMontgomery, p), p);
    terms = {{digits[own_], weight}};
    for (std::size_t i = 0; i < own_; ++i) {
      terms.push_back({digits[i], times(weight, foreign_inverses_[j][i], p)});
    }
    const Row row = result + j * rows.length;
    rows.combine(terms, p.value() - times(kMontgomery / 2, weight, p), p.value(), row);
    rows.vector.forward(row, *twiddles_[j], row);
  }
}

// The digits z give Σ z·q/qᵢ ≡ t·x, so that (t·x - Σ z·q/qᵢ)/q is whole. Its own digits modulo the
// auxiliary primes overshoot it by a multiple of b, which the sum of their fractions gives.
void BfvProduct::scale_down(const Rows& rows, Row polynomial, Row result) const {
  const auto row = [&](std::size_t i) { return polynomial + i * rows.length; };
  for (std::size_t i = 0; i < own_; ++i) {
    rows.combine({{row(i), times(t_, others_inverse_[i], primes_[i])}}, 0, primes_[i].value(),
                 row(i));
  }
  std::vector<Fractions> fractions;
  for (std::size_t j = own_; j < primes_.size(); ++j) {
    const seal::Modulus& p = primes_[j];
    std::vector<Weighted> terms{{row(j), times(t_, others_inverse_[j], p)}};
    for (std::size_t i = 0; i < own_; ++i) {
      terms[0].weight = times(terms[0].weight, foreign_inverses_[j][i], p);
      terms.push_back({row(i), p.value() - times(others_inverse_[j], foreign_inverses_[j][i], p)});
    }
    rows.combine(terms, 0, p.value(), row(j));
    fractions.push_back({row(j), p.value()});
  }
  rows.round_sum(fractions, row(0));
  for (std::size_t i = 0; i < own_; ++i) {
    const seal::Modulus& p = primes_[i];
    std::vector<Weighted> terms{{row(0), p.value() - foreign_product_[i]}};
    for (std::size_t j = own_; j < primes_.size(); ++j) {
      terms.push_back({row(j), times(foreign_product_[i], foreign_inverses_[i][j - own_], p)});
    }
    rows.combine(terms, 0, p.value(), result + i * rows.length);
  }
}

}  // namespace fhekernel::simd
