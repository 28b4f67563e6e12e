// What a generated kernel is, and what it runs on. Only SEAL is needed to use it.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "fhekernel/evaluator.h"

namespace fhekernel {

// Keeps a response from telling more than its result. See guards.h.
class Guards {
 public:
  virtual ~Guards() = default;

  // Adds uniform randomness to every slot but the kept ones. If none is kept, the sum of all
  // slots is.
  virtual void conceal(seal::Ciphertext& value, const std::vector<std::size_t>& kept) const = 0;

  // Adds a fresh public-key encryption of zero.
  virtual void rerandomize(seal::Ciphertext& value) const = 0;
  // Adds uniform noise below 2^bits in magnitude.
  virtual void flood(seal::Ciphertext& value, int bits) const = 0;
};

// One evaluation. Operands are numbered in the order in which the kernel's plan lists them.
struct Frame {
  const Evaluator& evaluator;
  const seal::RelinKeys& relin_keys;
  const seal::GaloisKeys& galois_keys;
  const Guards& guards;
  const std::vector<std::reference_wrapper<const seal::Ciphertext>>& input;
  const std::vector<seal::Plaintext>& constant;
  const std::vector<seal::Plaintext>& plain;
  std::vector<seal::Ciphertext>& value;
  // Numbered along with the values: a number stands for one or the other.
  mutable std::vector<Hoisted> hoisted = {};
};

// The values that a step writes and reads. kNone stands for any other operand.
struct Access {
  static constexpr int kNone = -1;

  int target;
  int left;
  int right;
};

// Changes with the layout of the types here, and with SEAL's.
constexpr int kBinaryVersion = 30000 + 100 * SEAL_VERSION_MAJOR + SEAL_VERSION_MINOR;

struct Circuit {
  int binary_version;
  void (*step)(std::size_t index, const Frame& frame);
  std::vector<Access> accesses;
  std::size_t values;
  std::vector<int> outputs;

  void run_step(std::size_t index, const Frame& frame) const {
    allowing_transparency([&] { step(index, frame); });
  }

  // Runs every step in order. The response is then at `outputs` in the frame's values.
  void run(const Frame& frame) const {
    frame.value.resize(values);
    frame.hoisted.resize(values);
    for (std::size_t index = 0; index < accesses.size(); ++index) {
      run_step(index, frame);
    }
  }
};

}  // namespace fhekernel
