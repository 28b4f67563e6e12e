// Makes the arithmetic of one vector width from its instructions. Each width has a file of its own,
// and only those are compiled for their instruction sets. They include nothing of SEAL's or the
// standard library's that has code, lest the linker choose their copy of it for everyone.
//
// Lanes has vectors `Real`, `Words` and `Bits` of kWidth doubles, signed words and unsigned ones.
// That is four or eight. It also has:
//
//   all, load, store, fused (a·b + c), high_halves (of each word)
//   permuted          words at kWidth places, which all lie in one aligned run of so many
//   evens, odds       every other one of 2·kWidth doubles
//   fourfold          doubles that lie a gap apart, each in four neighbouring lanes
//   deal              four vectors of consecutive blocks of 16 become their four quarters
//   gather            undoes that
//   transpose         four vectors, within each four neighbouring lanes
#pragma once

#include "simd/blake.h"
#include "simd/elementwise.h"
#include "simd/transform.h"

namespace fhekernel::simd {

template <typename Lanes>
constexpr Arithmetic arithmetic_of() {
  using Each = Coefficients<Lanes>;
  return {64 * Lanes::kWidth,
          Transform<Lanes>::forward,
          Transform<Lanes>::inverse,
          Each::add,
          Each::subtract,
          Each::multiply,
          Each::scale,
          Each::dot,
          Each::dot_rotated,
          Each::combine,
          Each::round_sum,
          Blake<Lanes>::expand};
}

}  // namespace fhekernel::simd
