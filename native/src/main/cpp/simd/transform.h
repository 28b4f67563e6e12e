// Negacyclic number-theoretic transforms in SEAL's order, two stages a pass. Between passes the
// array holds doubles. Bounds below are in units of p, and 4 is the most that a product takes.
#pragma once

#include "simd/arithmetic.h"
#include "simd/modular.h"

namespace fhekernel::simd {

template <typename Lanes>
class Transform {
 public:
  [[gnu::flatten]] static void forward(const std::uint64_t* values, const Twiddles& twiddles,
                                       std::uint64_t* result) {
    Transform(result, twiddles.degree, twiddles.modulus, twiddles.forward).run_forward(values);
  }

  [[gnu::flatten]] static void inverse(const std::uint64_t* values, const Twiddles& twiddles,
                                       std::uint64_t* result) {
    Transform(result, twiddles.degree, twiddles.modulus, twiddles.inverse)
        .run_inverse(values, Lanes::all(twiddles.inverse_degree));
  }

 private:
  using Real = typename Lanes::Real;
  using Words = typename Lanes::Words;
  using Mod = Modular<Lanes>;
  static constexpr std::size_t kWidth = Lanes::kWidth;
  // The last four stages work on blocks of this size, each in four lanes of four registers.
  static constexpr std::size_t kFinest = 16;

  struct Four {
    Real a, b, c, d;
  };

  Transform(std::uint64_t* result, std::size_t degree, std::uint64_t modulus, const double* roots)
      : result_(result), degree_(degree), mod_(modulus), roots_(roots) {}

  // The two stages of a pass. `roots(scale, offset)` gives entry scale·k + offset for block k.
  struct Split {
    // From at most 2.2 to 1.3 and 3.0.
    template <typename Roots>
    static Four first(const Mod& mod, Four x, Roots roots) {
      const Real a = mod.reduced(x.a);
      const Real c = mod.times(x.c, roots(1, 0));
      const Real d = mod.times(x.d, roots(1, 0));
      return {a + c, x.b + d, a - c, x.b - d};
    }

    // Back to 1.3 + 0.9.
    template <typename Roots>
    static Four second(const Mod& mod, Four x, Roots roots) {
      const Real left = mod.times(x.b, roots(2, 0));
      const Real right = mod.times(x.d, roots(2, 1));
      return {x.a + left, x.a - left, x.c + right, x.c - right};
    }
  };

  struct Join {
    // From at most 1 to 2.
    template <typename Roots>
    static Four first(const Mod& mod, Four x, Roots roots) {
      return {x.a + x.b, mod.times(x.a - x.b, roots(2, 0)), x.c + x.d,
              mod.times(x.c - x.d, roots(2, 1))};
    }

    // Sums reach 4 before they are reduced or multiplied, which gives 1 again.
    template <typename Roots>
    static Four second(const Mod& mod, Four x, Roots roots) {
      return {mod.reduced(x.a + x.c), mod.reduced(x.b + x.d), mod.times(x.a - x.c, roots(1, 0)),
              mod.times(x.b - x.d, roots(1, 0))};
    }
  };

  void run_forward(const std::uint64_t* values) const {
    const Mod mod = mod_;
    const auto entered = [mod](Words x) { return mod.reduced(mod.real(x)); };
    const Split step;
    if (has_odd_stage()) {
      const Real root = Lanes::all(roots_[1]);
      halves(values, [=](Words& a, Words& b) {
        const Real x = entered(a);
        const Real y = mod.times(mod.real(b), root);
        a = Words(x + y);
        b = Words(x - y);
      });
    } else {
      pass(values, degree_, 0, degree_, entered, step, kKeep);
    }
    for (std::size_t start = 0; start < degree_; start += kChunk) {
      for (std::size_t size = largest_inner_block(); size > kFinest; size /= 4) {
        const std::size_t span = size > kChunk ? size : kChunk;
        if (start % span == 0) {
          pass(result_, size, start, start + span, kKept, step, kKeep);
        }
      }
      quarters_pass(start, kDealt, step, kSame);
      neighbours_pass(result_, start, kKept, kSame, step, kGathered,
                      [mod](Real x) { return mod.residue(mod.reduced(x)); });
    }
  }

  void run_inverse(const std::uint64_t* values, Real inverse_degree) const {
    const Mod mod = mod_;
    const Join step;
    const auto finished = [=](Real x) { return mod.residue(mod.times(x, inverse_degree)); };
    for (std::size_t end = kChunk; end <= degree_; end += kChunk) {
      neighbours_pass(
          values, end - kChunk, [mod](Words x) { return mod.real(x) - mod.modulus(); }, kDealt,
          step, kSame, kKeep);
      quarters_pass(end - kChunk, kSame, step, kGathered);
      for (std::size_t size = 4 * kFinest; size <= largest_inner_block(); size *= 4) {
        const std::size_t span = size > kChunk ? size : kChunk;
        if (end % span == 0) {
          pass(result_, size, end - span, end, kKept, step, kKeep);
        }
      }
    }
    if (has_odd_stage()) {
      const Real root = Lanes::all(roots_[1]);
      halves(result_, [=](Words& a, Words& b) {
        const Real difference = Real(a) - Real(b);
        a = finished(Real(a) + Real(b));
        b = finished(mod.times(difference, root));
      });
    } else {
      pass(result_, degree_, 0, degree_, kKept, step, finished);
    }
  }

  bool has_odd_stage() const { return __builtin_ctzll(degree_) % 2 == 1; }

  std::size_t largest_inner_block() const { return degree_ / (has_odd_stage() ? 2 : 4); }

  template <typename Step>
  void halves(const std::uint64_t* from, Step step) const {
    std::uint64_t* const to = result_;
    const std::size_t half = degree_ / 2;
    for (std::size_t i = 0; i < half; i += kWidth) {
      Words a = Lanes::load(from + i);
      Words b = Lanes::load(from + half + i);
      step(a, b);
      Lanes::store(to + i, a);
      Lanes::store(to + half + i, b);
    }
  }

  // Starts each set of four vectors before it finishes the last, which hides their latency.
  template <typename Step, typename Read, typename RootsAt, typename Write>
  void pipeline(std::size_t start, std::size_t end, Step, Read read, RootsAt roots_at,
                Write write) const {
    const Mod mod = mod_;
    Four begun = Step::first(mod, read(start), roots_at(start));
    for (std::size_t i = start; i + kWidth < end; i += kWidth) {
      const Four next = Step::first(mod, read(i + kWidth), roots_at(i + kWidth));
      write(i, Step::second(mod, begun, roots_at(i)));
      begun = next;
    }
    write(end - kWidth, Step::second(mod, begun, roots_at(end - kWidth)));
  }

  // The blocks of one size between two positions.
  template <typename In, typename Step, typename Out>
  void pass(const std::uint64_t* from, std::size_t size, std::size_t start, std::size_t end, In in,
            Step step, Out out) const {
    std::uint64_t* const to = result_;
    const double* const roots = roots_;
    const std::size_t quarter = size / 4;
    const std::size_t blocks = degree_ / size;
    const int shift = __builtin_ctzll(quarter);
    const auto position = [quarter](std::size_t i) { return i + 3 * (i & -quarter); };
    pipeline(
        start / 4, end / 4, step,
        [=](std::size_t i) { return load(from + position(i), quarter, in); },
        [=](std::size_t i) {
          return [=](int scale, int offset) {
            return Lanes::all(roots[scale * (blocks + (i >> shift)) + offset]);
          };
        },
        [=](std::size_t i, Four x) { store(to + position(i), quarter, x, out); });
  }

  // The finest blocks of a chunk. Until the next pass, they stay dealt out by quarters.
  template <typename Before, typename Step, typename After>
  void quarters_pass(std::size_t start, Before before, Step step, After after) const {
    std::uint64_t* const to = result_;
    const double* const roots = roots_;
    const std::size_t blocks = degree_ / kFinest;
    pipeline(
        start / 4, (start + kChunk) / 4, step,
        [=](std::size_t i) { return before(load(to + 4 * i, kWidth, kKept)); },
        [=](std::size_t i) {
          return [=](int scale, int offset) {
            return Lanes::fourfold(roots + scale * (blocks + i / 4) + offset, scale);
          };
        },
        [=](std::size_t i, Four x) { store(to + 4 * i, kWidth, after(x), kKeep); });
  }

  // The blocks of four neighbours in a chunk: a transposition gives each its own lane.
  template <typename In, typename Before, typename Step, typename After, typename Out>
  void neighbours_pass(const std::uint64_t* from, std::size_t start, In in, Before before,
                       Step step, After after, Out out) const {
    std::uint64_t* const to = result_;
    const double* const roots = roots_;
    const std::size_t blocks = degree_ / 4;
    pipeline(
        start / 4, (start + kChunk) / 4, step,
        [=](std::size_t i) { return transposed(before(load(from + 4 * i, kWidth, in))); },
        [=](std::size_t i) {
          return [=](int scale, int offset) {
            const double* const at = roots + scale * (blocks + i);
            return scale == 1 ? Lanes::load(at) : offset == 0 ? Lanes::evens(at) : Lanes::odds(at);
          };
        },
        [=](std::size_t i, Four x) { store(to + 4 * i, kWidth, after(transposed(x)), out); });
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

  static Four transposed(Four x) {
    Lanes::transpose(x.a, x.b, x.c, x.d);
    return x;
  }

  static constexpr auto kDealt = [](Four x) {
    Lanes::deal(x.a, x.b, x.c, x.d);
    return x;
  };
  static constexpr auto kGathered = [](Four x) {
    Lanes::gather(x.a, x.b, x.c, x.d);
    return x;
  };
  static constexpr auto kSame = [](Four x) { return x; };
  static constexpr auto kKeep = [](Real x) { return Words(x); };
  static constexpr auto kKept = [](Words x) { return Real(x); };

  std::uint64_t* result_;
  std::size_t degree_;
  Mod mod_;
  const double* roots_;
};

}  // namespace fhekernel::simd
