// Eight lanes, by AVX-512 F and DQ.
#pragma once

#include <immintrin.h>

#include "simd/lanes.h"

namespace fhekernel::simd {
// Each file has its own copy, with all that is made from it, for its own instruction set.
namespace {

struct Avx512 {
  using Real = __m512d;
  using Words = __m512i;
  using Bits [[gnu::vector_size(64)]] = std::uint64_t;
  static constexpr std::size_t kWidth = 8;

  static Real all(double value) { return _mm512_set1_pd(value); }
  static Real fused(Real a, Real b, Real c) { return _mm512_fmadd_pd(a, b, c); }
  static Words high_halves(Words words) { return _mm512_maskz_srli_epi64(0xFF, words, 32); }
  static Real load(const double* at) { return _mm512_loadu_pd(at); }
  static Words load(const std::uint64_t* at) { return _mm512_loadu_si512(at); }
  static void store(std::uint64_t* at, Words words) { _mm512_storeu_si512(at, words); }

  static Words permuted(const std::uint64_t* values, const std::uint64_t* places) {
    return _mm512_maskz_permutexvar_epi64(0xFF, load(places), load(values + (*places & -kWidth)));
  }

  static Real evens(const double* at) {
    return pick(load(at), load(at + kWidth), Words{0, 2, 4, 6, 8, 10, 12, 14});
  }

  static Real odds(const double* at) {
    return pick(load(at), load(at + kWidth), Words{1, 3, 5, 7, 9, 11, 13, 15});
  }

  static Real fourfold(const double* at, std::size_t gap) {
    return _mm512_mask_blend_pd(0xF0, all(at[0]), all(at[gap]));
  }

  static void deal(Real& a, Real& b, Real& c, Real& d) {
    const Real dealt[] = {lows(a, c), highs(a, c), lows(b, d), highs(b, d)};
    a = dealt[0], b = dealt[1], c = dealt[2], d = dealt[3];
  }

  static void gather(Real& a, Real& b, Real& c, Real& d) {
    const Real gathered[] = {lows(a, b), lows(c, d), highs(a, b), highs(c, d)};
    a = gathered[0], b = gathered[1], c = gathered[2], d = gathered[3];
  }

  static void transpose(Real& a, Real& b, Real& c, Real& d) {
    const Words even{0, 8, 2, 10, 4, 12, 6, 14};
    const Words front{0, 1, 8, 9, 4, 5, 12, 13};
    const Real ab_even = pick(a, b, even);
    const Real ab_odd = pick(a, b, even + 1);
    const Real cd_even = pick(c, d, even);
    const Real cd_odd = pick(c, d, even + 1);
    a = pick(ab_even, cd_even, front);
    b = pick(ab_odd, cd_odd, front);
    c = pick(ab_even, cd_even, front + 2);
    d = pick(ab_odd, cd_odd, front + 2);
  }

 private:
  // The lanes of b count from 8.
  static Real pick(Real a, Real b, Words lanes) { return _mm512_permutex2var_pd(a, lanes, b); }
  static Real lows(Real a, Real b) { return pick(a, b, Words{0, 1, 2, 3, 8, 9, 10, 11}); }
  static Real highs(Real a, Real b) { return pick(a, b, Words{4, 5, 6, 7, 12, 13, 14, 15}); }
};

}  // namespace

}  // namespace fhekernel::simd
