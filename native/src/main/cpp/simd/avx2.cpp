// Four lanes, by AVX2 and FMA.
#include <immintrin.h>

#include "simd/lanes.h"

namespace fhekernel::simd {
namespace {

struct Avx2 {
  using Real = __m256d;
  using Words = __m256i;
  using Bits [[gnu::vector_size(32)]] = std::uint64_t;
  static constexpr std::size_t kWidth = 4;

  static Real all(double value) { return _mm256_set1_pd(value); }
  static Real fused(Real a, Real b, Real c) { return _mm256_fmadd_pd(a, b, c); }
  static Words high_halves(Words words) { return _mm256_srli_epi64(words, 32); }

  static Real load(const double* at) { return _mm256_loadu_pd(at); }
  static Words load(const std::uint64_t* at) {
    return _mm256_loadu_si256(reinterpret_cast<const Words*>(at));
  }
  static void store(std::uint64_t* at, Words words) {
    _mm256_storeu_si256(reinterpret_cast<Words*>(at), words);
  }

  // Only halves of words can be picked across the whole vector.
  static Words permuted(const std::uint64_t* values, const std::uint64_t* places) {
    const Words halves = _mm256_shuffle_epi32(load(places) << 1, 0xA0) | (1LL << 32);
    return _mm256_permutevar8x32_epi32(load(values + (*places & -kWidth)), halves);
  }

  static Real evens(const double* at) {
    return _mm256_permute4x64_pd(_mm256_unpacklo_pd(load(at), load(at + kWidth)), 0xD8);
  }
  static Real odds(const double* at) {
    return _mm256_permute4x64_pd(_mm256_unpackhi_pd(load(at), load(at + kWidth)), 0xD8);
  }

  static Real fourfold(const double* at, std::size_t) { return all(*at); }

  // Four vectors hold one block, and are its quarters already.
  static void deal(Real&, Real&, Real&, Real&) {}
  static void gather(Real&, Real&, Real&, Real&) {}

  static void transpose(Real& a, Real& b, Real& c, Real& d) {
    const Real ab_even = _mm256_unpacklo_pd(a, b);
    const Real ab_odd = _mm256_unpackhi_pd(a, b);
    const Real cd_even = _mm256_unpacklo_pd(c, d);
    const Real cd_odd = _mm256_unpackhi_pd(c, d);
    a = _mm256_permute2f128_pd(ab_even, cd_even, 0x20);
    b = _mm256_permute2f128_pd(ab_odd, cd_odd, 0x20);
    c = _mm256_permute2f128_pd(ab_even, cd_even, 0x31);
    d = _mm256_permute2f128_pd(ab_odd, cd_odd, 0x31);
  }
};

}  // namespace

const Arithmetic kAvx2 = arithmetic_of<Avx2>();

}  // namespace fhekernel::simd
