// Exact arithmetic modulo p < 2^50 on vectors of doubles that hold integers.
//
// Take |a| < 2^52 and |w| <= p/2. Then h = fl(a·w), and l = a·w - h is exact from one fused
// multiply-add. The quotient q = round(h·fl(1/p)) is below 2^51, so adding and removing 1.5·2^52
// rounds it. Two relative errors of 2^-53 put it within 1/2 + |a|·2^-53 of a·w/p. So h - q·p is an
// integer below 2^52, which the second fused multiply-add gives exactly, and
//
//     |times(a, w)| <= p/2 + |a|·p·2^-53 < p/2 + |a|/8 < p.
//
// This needs round-to-nearest, and no contraction or fast-math. Nothing branches on a value, or
// takes an address from one, and an integer is never subnormal, so time does not depend on data.
#pragma once

#include <cstdint>

namespace fhekernel::simd {

template <typename Lanes>
class Modular {
 public:
  using Real = typename Lanes::Real;
  using Words = typename Lanes::Words;

  explicit Modular(std::uint64_t modulus)
      : p_(Lanes::all(static_cast<double>(modulus))),
        reciprocal_(Lanes::all(1.0 / static_cast<double>(modulus))) {}

  Real times(Real a, Real w) const {
    const Real high = a * w;
    return reduced(high) + Lanes::fused(a, w, -high);
  }

  // At most p/2 + 1 in magnitude, for |a| < 2^53 and |a/p| < 2^51.
  Real reduced(Real a) const {
    const Real rounder = Lanes::all(0x1.8p52);
    return Lanes::fused(-(Lanes::fused(a, reciprocal_, rounder) - rounder), p_, a);
  }

  // Takes words below 2^52.
  static Real real(Words words) { return Real(words | Words(offset())) - offset(); }

  // The word nearest to 0 <= a < 2^52.
  static Words nearest(Real a) { return Words(a + offset()) ^ Words(offset()); }

  // The residue in [0, p) of |a| < p.
  Words residue(Real a) const { return nearest(a + Real(Words(a < Lanes::all(0)) & Words(p_))); }

  Real modulus() const { return p_; }

 private:
  static Real offset() { return Lanes::all(0x1p52); }

  Real p_;
  Real reciprocal_;
};

}  // namespace fhekernel::simd
