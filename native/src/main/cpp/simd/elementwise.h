// Arithmetic on each coefficient by itself.
#pragma once

#include "simd/arithmetic.h"
#include "simd/modular.h"

namespace fhekernel::simd {

template <typename Lanes>
struct Coefficients {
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
    const auto for_low = Lanes::all(static_cast<double>(scalar));
    const auto for_high = Lanes::all(static_cast<double>(shifted));
    for (std::size_t i = 0; i < count; i += Lanes::kWidth) {
      const Words words = Lanes::load(a + i);
      const auto sum = mod.times(mod.real(words & 0xFFFFFFFF), for_low) +
                       mod.times(mod.real(Lanes::high_halves(words)), for_high);
      Lanes::store(result + i, mod.residue(mod.reduced(sum)));
    }
  }

  // Here and below, 2^50 × p is no more than the 2^52 × p/2 that modular.h allows a product.
  static void multiply_add(const std::uint64_t* a, const std::uint64_t* b, std::size_t count,
                           std::uint64_t modulus, std::uint64_t* result) {
    const Modular<Lanes> mod(modulus);
    for (std::size_t i = 0; i < count; i += Lanes::kWidth) {
      const auto sum = mod.real(Lanes::load(result + i)) +
                       mod.times(mod.real(Lanes::load(a + i)), mod.real(Lanes::load(b + i)));
      Lanes::store(result + i, mod.residue(mod.reduced(sum)));
    }
  }

  static void combine(const std::uint64_t* x, const std::uint64_t* y, Weights weights,
                      std::size_t count, std::uint64_t modulus, std::uint64_t* result) {
    const Modular<Lanes> mod(modulus);
    const auto a = Lanes::all(static_cast<double>(weights.a));
    const auto b = Lanes::all(static_cast<double>(weights.b));
    const auto c = Lanes::all(static_cast<double>(weights.c));
    for (std::size_t i = 0; i < count; i += Lanes::kWidth) {
      const auto sum = mod.times(mod.real(Lanes::load(x + i)), a) +
                       mod.times(mod.real(Lanes::load(y + i)), b) + c;
      Lanes::store(result + i, mod.residue(mod.reduced(sum)));
    }
  }
};

}  // namespace fhekernel::simd
