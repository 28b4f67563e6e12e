// Four lanes, in two of NEON's registers.
#include <arm_neon.h>

#include "simd/lanes.h"

namespace fhekernel::simd {
namespace {

struct Neon {
  using Real [[gnu::vector_size(32)]] = double;
  using Words [[gnu::vector_size(32)]] = std::int64_t;
  using Bits [[gnu::vector_size(32)]] = std::uint64_t;
  static constexpr std::size_t kWidth = 4;

  static Real all(double value) { return Real{value, value, value, value}; }
  static Real fused(Real a, Real b, Real c) {
    return joined(vfmaq_f64(low(c), low(a), low(b)), vfmaq_f64(high(c), high(a), high(b)));
  }
  static Words high_halves(Words words) { return Words(Bits(words) >> 32); }

  static Real load(const double* at) { return joined(vld1q_f64(at), vld1q_f64(at + 2)); }
  static Words load(const std::uint64_t* at) { return Words(Bits{at[0], at[1], at[2], at[3]}); }
  static void store(std::uint64_t* at, Words words) { __builtin_memcpy(at, &words, sizeof words); }

  static Words permuted(const std::uint64_t* values, const std::uint64_t* places) {
    return Words(Bits{values[places[0]], values[places[1]], values[places[2]], values[places[3]]});
  }

  static Real evens(const double* at) { return Real{at[0], at[2], at[4], at[6]}; }
  static Real odds(const double* at) { return Real{at[1], at[3], at[5], at[7]}; }

  static Real fourfold(const double* at, std::size_t) { return all(*at); }

  // Four vectors hold one block, and are its quarters already.
  static void deal(Real&, Real&, Real&, Real&) {}
  static void gather(Real&, Real&, Real&, Real&) {}

  static void transpose(Real& a, Real& b, Real& c, Real& d) {
    const Real first = joined(vzip1q_f64(low(a), low(b)), vzip1q_f64(low(c), low(d)));
    const Real second = joined(vzip2q_f64(low(a), low(b)), vzip2q_f64(low(c), low(d)));
    const Real third = joined(vzip1q_f64(high(a), high(b)), vzip1q_f64(high(c), high(d)));
    d = joined(vzip2q_f64(high(a), high(b)), vzip2q_f64(high(c), high(d)));
    a = first;
    b = second;
    c = third;
  }

  static float64x2_t low(Real a) { return float64x2_t{a[0], a[1]}; }
  static float64x2_t high(Real a) { return float64x2_t{a[2], a[3]}; }
  static Real joined(float64x2_t a, float64x2_t b) { return Real{a[0], a[1], b[0], b[1]}; }
};

}  // namespace

const Arithmetic kNeon = arithmetic_of<Neon>();

}  // namespace fhekernel::simd
