// Arithmetic on each coefficient by itself.
#pragma once

#include "simd/arithmetic.h"
#include "simd/modular.h"

namespace fhekernel::simd {

template <typename Lanes>
class Coefficients {
 public:
  using Real = typename Lanes::Real;
  using Words = typename Lanes::Words;

  static void add(const std::uint64_t* a, const std::uint64_t* b, std::size_t count,
                  std::uint64_t modulus, std::uint64_t* result) {
    const auto p = static_cast<std::int64_t>(modulus);
    for (std::size_t i = 0; i < count; i += Lanes::kWidth) {
      const Words sum = Lanes::load(a + i) + Lanes::load(b + i) - p;
      Lanes::store(result + i, sum + ((sum < 0) & p));
    }
  }

  static void subtract(const std::uint64_t* a, const std::uint64_t* b, std::size_t count,
                       std::uint64_t modulus, std::uint64_t* result) {
    const auto p = static_cast<std::int64_t>(modulus);
    for (std::size_t i = 0; i < count; i += Lanes::kWidth) {
      const Words difference = Lanes::load(a + i) - Lanes::load(b + i);
      Lanes::store(result + i, difference + ((difference < 0) & p));
    }
  }

  static void multiply(const std::uint64_t* a, const std::uint64_t* b, std::size_t count,
                       std::uint64_t modulus, std::uint64_t* result) {
    const Modular<Lanes> mod(modulus);
    for (std::size_t i = 0; i < count; i += Lanes::kWidth) {
      const auto x = mod.real(Lanes::load(a + i)) - 2 * mod.modulus();
      const auto w = mod.reduced(mod.real(Lanes::load(b + i)));
      Lanes::store(result + i, mod.residue(mod.times(x, w)));
    }
  }

  // The halves of a word are below 2^32, so a factor up to p keeps every bound of modular.h.
  static void scale(const std::uint64_t* a, std::uint64_t scalar, std::uint64_t shifted,
                    std::size_t count, std::uint64_t modulus, std::uint64_t* result) {
    const Modular<Lanes> mod(modulus);
    const auto for_low = all(scalar);
    const auto for_high = all(shifted);
    for (std::size_t i = 0; i < count; i += Lanes::kWidth) {
      const Words words = Lanes::load(a + i);
      const auto sum = mod.times(mod.real(words & 0xFFFFFFFF), for_low) +
                       mod.times(mod.real(Lanes::high_halves(words)), for_high);
      Lanes::store(result + i, mod.residue(mod.reduced(sum)));
    }
  }

  // Here and below, a factor under 2^50 times one up to p gives at most 3p/4, by modular.h.
  static void dot(const Factors* first, const Factors* end, std::size_t count,
                  std::uint64_t modulus, std::uint64_t* result) {
    const Modular<Lanes> mod(modulus);
    sum_modulo(mod, first, end, 0, count, result, [mod](Factors term, std::size_t i) {
      return mod.times(mod.real(Lanes::load(term.a + i)), mod.real(Lanes::load(term.b + i)));
    });
  }

  // A rotated digit is below 7p/4 in magnitude, so each product is below 15p/16.
  static void dot_rotated(const KeyedDigit* first, const KeyedDigit* end, Automorphism sigma,
                          std::size_t count, std::uint64_t modulus, std::uint64_t* const* results) {
    const Modular<Lanes> mod(modulus);
    constexpr std::size_t kVectors = kTile / Lanes::kWidth;
    for (std::size_t tile = 0; tile < count; tile += kTile) {
      Real negated[kVectors];
      Real sums[kVectors][2];
      for (std::size_t j = 0, i = tile; j < kVectors; ++j, i += Lanes::kWidth) {
        negated[j] = mod.real(Lanes::load(sigma.ones + i)) -
                     mod.real(Lanes::permuted(sigma.ones, sigma.places + i));
        sums[j][0] = sums[j][1] = Lanes::all(0);
      }
      for (const KeyedDigit* at = first; at < end; ++at) {
        const KeyedDigit term = *at;
        const Real half_prime = all(term.half_prime);
        const bool reduces = (end - at) % (kUnreduced / 2) == 1;
        // The CPU cannot foresee reads that jump about, or the change from one digit to the next.
        const KeyedDigit next = at + 1 < end ? at[1] : *first;
        const std::size_t next_tile = at + 1 < end ? tile : (tile + kTile) % count;
        const std::uint64_t* next_run = next.values + (sigma.places[next_tile] & -kTile);
        for (std::size_t j = 0, i = tile; j < kVectors; ++j, i += Lanes::kWidth) {
          __builtin_prefetch(next_run + j * Lanes::kWidth);
          const Real digit = mod.real(Lanes::permuted(term.values, sigma.places + i)) +
                             mod.times(negated[j], half_prime);
          for (std::size_t half = 0; half < 2; ++half) {
            __builtin_prefetch(next.key[half] + next_tile + j * Lanes::kWidth);
            const Real sum =
                sums[j][half] + mod.times(mod.real(Lanes::load(term.key[half] + i)), digit);
            sums[j][half] = reduces ? mod.reduced(sum) : sum;
          }
        }
      }
      for (std::size_t half = 0; half < 2; ++half) {
        std::uint64_t* result = results[half] + tile;
        for (std::size_t j = 0; j < kVectors; ++j) {
          Lanes::store(result + j * Lanes::kWidth, mod.residue(sums[j][half]));
        }
      }
    }
  }

  static void combine(const Weighted* first, const Weighted* end, std::uint64_t constant,
                      std::size_t count, std::uint64_t modulus, std::uint64_t* result) {
    const Modular<Lanes> mod(modulus);
    sum_modulo(mod, first, end, constant, count, result, [mod](Weighted term, std::size_t i) {
      return mod.times(mod.real(Lanes::load(term.values + i)), all(term.weight));
    });
  }

  static void round_sum(const Fractions* first, const Fractions* end, std::size_t count,
                        std::uint64_t* result) {
    for (std::size_t i = 0; i < count; i += kBlock) {
      Real sums[kBlock / Lanes::kWidth] = {};
      for (const Fractions* term = first; term < end; ++term) {
        const Real reciprocal = 1 / all(term->denominator);
        const std::uint64_t* at = term->values + i;
        for (Real& sum : sums) {
          sum = Lanes::fused(Modular<Lanes>::real(Lanes::load(at)), reciprocal, sum);
          at += Lanes::kWidth;
        }
      }
      for (std::size_t j = 0; j < kBlock / Lanes::kWidth; ++j) {
        Lanes::store(result + i + j * Lanes::kWidth, Modular<Lanes>::nearest(sums[j]));
      }
    }
  }

 private:
  // Independent sums side by side hide each other's latency.
  static constexpr std::size_t kSums = 4;
  // So many terms on top of p come to 7p, which is exact and can still be reduced.
  static constexpr std::ptrdiff_t kUnreduced = 8;

  // The sums of so many coefficients stay in the first cache, while one digit after another passes.
  static constexpr std::size_t kTile = 256;

  static Real all(std::uint64_t value) {
    return Lanes::all(static_cast<double>(static_cast<std::int64_t>(value)));
  }

  template <typename Term, typename Value>
  static void sum_modulo(const Modular<Lanes> mod, const Term* first, const Term* end,
                         std::uint64_t constant, std::size_t count, std::uint64_t* result,
                         Value value) {
    for (std::size_t i = 0; i < count; i += kSums * Lanes::kWidth) {
      Real sums[kSums];
      for (Real& sum : sums) {
        sum = all(constant);
      }
      for (const Term* term = first; term < end; ++term) {
        for (std::size_t j = 0; j < kSums; ++j) {
          sums[j] += value(*term, i + j * Lanes::kWidth);
        }
        // The last term is followed by a reduction too.
        if ((end - term) % kUnreduced == 1) {
          for (Real& sum : sums) {
            sum = mod.reduced(sum);
          }
        }
      }
      for (std::size_t j = 0; j < kSums; ++j) {
        Lanes::store(result + i + j * Lanes::kWidth, mod.residue(sums[j]));
      }
    }
  }
};

}  // namespace fhekernel::simd
