// Negacyclic number-theoretic transforms in SEAL's order, two stages a pass. Between passes the
// array holds doubles. Bounds below are in units of p, and 4 is the most that a product takes.
#pragma once

#include "simd/arithmetic.h"
#include "simd/modular.h"

namespace fhekernel::simd {

template <typename Lanes>
class Transform {
 public:
  static void forward(std::uint64_t* values, const Twiddles& twiddles) {
    Transform(values, twiddles.degree, twiddles.modulus, twiddles.forward).run_forward();
  }

  static void inverse(std::uint64_t* values, const Twiddles& twiddles) {
    Transform(values, twiddles.degree, twiddles.modulus, twiddles.inverse)
        .run_inverse(Lanes::all(twiddles.inverse_degree));
  }

 private:
  using Real = typename Lanes::Real;
  using Words = typename Lanes::Words;
  using Mod = Modular<Lanes>;
  static constexpr std::size_t kWidth = Lanes::kWidth;
  static_assert(kWidth == 4, "a wider vector needs more of the last stages inside registers");

  struct Four {
    Real a, b, c, d;
  };

  // The roots of one block, and of its two halves in the stage that has twice the blocks.
  struct Roots {
    Real whole, left, right;
  };

  Transform(std::uint64_t* values, std::size_t degree, std::uint64_t modulus, const double* roots)
      : values_(values), degree_(degree), mod_(modulus), roots_(roots) {}

  // From at most 2.2: the first stage gives 1.3 and 3.0, and the second 1.3 + 0.9.
  static Four split(const Mod& mod, Four x, Roots w) {
    const Real a = mod.reduced(x.a);
    const Real c = mod.times(x.c, w.whole);
    const Real d = mod.times(x.d, w.whole);
    const Real left = mod.times(x.b + d, w.left);
    const Real right = mod.times(x.b - d, w.right);
    return {a + c + left, a + c - left, a - c + right, a - c - right};
  }

  // From at most 1: sums reach 4 before they are reduced or multiplied, which gives 1 again.
  static Four join(const Mod& mod, Four x, Roots w) {
    const Real left = mod.times(x.a - x.b, w.left);
    const Real right = mod.times(x.c - x.d, w.right);
    const Real ab = x.a + x.b;
    const Real cd = x.c + x.d;
    return {mod.reduced(ab + cd), mod.reduced(left + right), mod.times(ab - cd, w.whole),
            mod.times(left - right, w.whole)};
  }

  void run_forward() const {
    const Mod mod = mod_;
    const auto centered = [mod](Words x) { return mod.real(x) - 2 * mod.modulus(); };
    const auto step = [mod](Four x, Roots w) { return split(mod, x, w); };
    std::size_t blocks = 4;
    if (has_odd_stage()) {
      const Real root = Lanes::all(roots_[1]);
      halves([=](Words& a, Words& b) {
        const Real x = mod.reduced(centered(a));
        const Real y = mod.times(centered(b), root);
        a = Words(x + y);
        b = Words(x - y);
      });
      blocks = 2;
    } else {
      pass(1, centered, step, kKeep);
    }
    for (; blocks < degree_ / 4; blocks *= 4) {
      pass(blocks, kKept, step, kKeep);
    }
    finest_pass(kKept, step, [mod](Real x) { return mod.residue(mod.reduced(x)); });
  }

  void run_inverse(Real inverse_degree) const {
    const Mod mod = mod_;
    const auto step = [mod](Four x, Roots w) { return join(mod, x, w); };
    const auto finished = [=](Real x) { return mod.residue(mod.times(x, inverse_degree)); };
    finest_pass([mod](Words x) { return mod.real(x) - mod.modulus(); }, step, kKeep);
    for (std::size_t blocks = degree_ / 16; blocks > 1; blocks /= 4) {
      pass(blocks, kKept, step, kKeep);
    }
    if (has_odd_stage()) {
      const Real root = Lanes::all(roots_[1]);
      halves([=](Words& a, Words& b) {
        const Real difference = Real(a) - Real(b);
        a = finished(Real(a) + Real(b));
        b = finished(mod.times(difference, root));
      });
    } else {
      pass(1, kKept, step, finished);
    }
  }

  bool has_odd_stage() const { return __builtin_ctzll(degree_) % 2 == 1; }

  template <typename Step>
  void halves(Step step) const {
    std::uint64_t* const low = values_;
    const std::size_t half = degree_ / 2;
    for (std::size_t i = 0; i < half; i += kWidth) {
      Words a = Lanes::load(low + i);
      Words b = Lanes::load(low + half + i);
      step(a, b);
      Lanes::store(low + i, a);
      Lanes::store(low + half + i, b);
    }
  }

  template <typename In, typename Step, typename Out>
  void pass(std::size_t blocks, In in, Step step, Out out) const {
    const std::size_t quarter = degree_ / blocks / 4;
    const double* const roots = roots_;
    std::uint64_t* at = values_;
    for (std::size_t k = blocks; k < 2 * blocks; ++k, at += 3 * quarter) {
      const Roots w{Lanes::all(roots[k]), Lanes::all(roots[2 * k]), Lanes::all(roots[2 * k + 1])};
      for (const std::uint64_t* end = at + quarter; at < end; at += kWidth) {
        store(at, quarter, step(load(at, quarter, in), w), out);
      }
    }
  }

  // The blocks of four neighbours: a transposition gives each its own lane.
  template <typename In, typename Step, typename Out>
  void finest_pass(In in, Step step, Out out) const {
    const std::size_t blocks = degree_ / 4;
    const double* const roots = roots_;
    std::uint64_t* at = values_;
    for (std::size_t k = blocks; k < 2 * blocks; k += kWidth, at += 4 * kWidth) {
      Four x = load(at, kWidth, in);
      Lanes::transpose(x.a, x.b, x.c, x.d);
      x = step(x,
               {Lanes::load(roots + k), Lanes::evens(roots + 2 * k), Lanes::odds(roots + 2 * k)});
      Lanes::transpose(x.a, x.b, x.c, x.d);
      store(at, kWidth, x, out);
    }
  }

  template <typename In>
  static Four load(const std::uint64_t* at, std::size_t gap, In in) {
    return {in(Lanes::load(at)), in(Lanes::load(at + gap)), in(Lanes::load(at + 2 * gap)),
            in(Lanes::load(at + 3 * gap))};
  }

  template <typename Out>
  static void store(std::uint64_t* at, std::size_t gap, Four x, Out out) {
    Lanes::store(at, out(x.a));
    Lanes::store(at + gap, out(x.b));
    Lanes::store(at + 2 * gap, out(x.c));
    Lanes::store(at + 3 * gap, out(x.d));
  }

  static constexpr auto kKeep = [](Real x) { return Words(x); };
  static constexpr auto kKept = [](Words x) { return Real(x); };

  std::uint64_t* values_;
  std::size_t degree_;
  Mod mod_;
  const double* roots_;
};

}  // namespace fhekernel::simd
