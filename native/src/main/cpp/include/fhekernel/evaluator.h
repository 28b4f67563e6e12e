// SEAL's evaluator, in which the costly operations can be replaced.
#pragma once

#include <seal/evaluator.h>

#include <memory>
#include <stdexcept>
#include <string>

namespace fhekernel {

// SEAL objects to a result that hides nothing, which comes of all-zero weights or of terms that
// cancel. It does so last, when the result is complete and right, in every operation that a kernel
// uses but one: see multiply_plain_inplace.
template <typename Operation>
void allowing_transparency(Operation operation) {
  try {
    operation();
  } catch (const std::logic_error& error) {
    if (std::string(error.what()) != "result ciphertext is transparent") {
      throw;
    }
  }
}

// The plan knows the scale of each value in CKKS, and SEAL is left with this for all.
constexpr double kUntrackedScale = 1;

// The work that all rotations of one ciphertext have in common. If it is null, each does its own.
using Hoisted = std::shared_ptr<const struct Decomposition>;

class Evaluator : public seal::Evaluator {
 public:
  explicit Evaluator(const seal::SEALContext& context) : seal::Evaluator(context) {}
  virtual ~Evaluator() = default;

  virtual void multiply_inplace(seal::Ciphertext& value, const seal::Ciphertext& factor) const {
    seal::Evaluator::multiply_inplace(value, factor);
  }

  virtual void square_inplace(seal::Ciphertext& value) const {
    seal::Evaluator::square_inplace(value);
  }

  virtual void relinearize_inplace(seal::Ciphertext& value, const seal::RelinKeys& keys) const {
    seal::Evaluator::relinearize_inplace(value, keys);
  }

  // No steps swap the two rows, as SEAL's key for no steps does.
  virtual void rotate_rows_inplace(seal::Ciphertext& value, int steps,
                                   const seal::GaloisKeys& keys) const {
    steps == 0 ? rotate_columns_inplace(value, keys)
               : seal::Evaluator::rotate_rows_inplace(value, steps, keys);
  }

  virtual void mod_switch_to_next_inplace(seal::Ciphertext& value) const {
    seal::Evaluator::mod_switch_to_next_inplace(value);
  }

  virtual void rotate_vector_inplace(seal::Ciphertext& value, int steps,
                                     const seal::GaloisKeys& keys) const {
    seal::Evaluator::rotate_vector_inplace(value, steps, keys);
  }

  virtual Hoisted hoist(const seal::Ciphertext&) const { return nullptr; }

  // These two take what was hoisted from this very value.
  virtual void rotate_rows_inplace(seal::Ciphertext& value, int steps, const seal::GaloisKeys& keys,
                                   const Hoisted&) const {
    rotate_rows_inplace(value, steps, keys);
  }

  virtual void rotate_vector_inplace(seal::Ciphertext& value, int steps,
                                     const seal::GaloisKeys& keys, const Hoisted&) const {
    rotate_vector_inplace(value, steps, keys);
  }

  virtual void rescale_to_next_inplace(seal::Ciphertext& value) const {
    allowing_transparency([&] { seal::Evaluator::rescale_to_next_inplace(value); });
    value.scale() = kUntrackedScale;
  }

  // SEAL's own would stop after transforming a transparent operand, and leave it unmultiplied.
  void multiply_plain_inplace(seal::Ciphertext& value, const seal::Plaintext& factor) const {
    if (value.is_ntt_form() || !factor.is_ntt_form()) {
      return seal::Evaluator::multiply_plain_inplace(value, factor);
    }
    allowing_transparency([&] { transform_to_ntt_inplace(value); });
    allowing_transparency([&] { seal::Evaluator::multiply_plain_inplace(value, factor); });
    transform_from_ntt_inplace(value);
  }

  void multiply(const seal::Ciphertext& value, const seal::Ciphertext& factor,
                seal::Ciphertext& result) const {
    multiply_inplace(result = value, factor);
  }

  void square(const seal::Ciphertext& value, seal::Ciphertext& result) const {
    square_inplace(result = value);
  }

  void multiply_plain(const seal::Ciphertext& value, const seal::Plaintext& factor,
                      seal::Ciphertext& result) const {
    multiply_plain_inplace(result = value, factor);
  }

  void relinearize(const seal::Ciphertext& value, const seal::RelinKeys& keys,
                   seal::Ciphertext& result) const {
    relinearize_inplace(result = value, keys);
  }

  void rotate_rows(const seal::Ciphertext& value, int steps, const seal::GaloisKeys& keys,
                   seal::Ciphertext& result) const {
    rotate_rows_inplace(result = value, steps, keys);
  }

  void rotate_vector(const seal::Ciphertext& value, int steps, const seal::GaloisKeys& keys,
                     seal::Ciphertext& result) const {
    rotate_vector_inplace(result = value, steps, keys);
  }

  void rotate_rows(const seal::Ciphertext& value, int steps, const seal::GaloisKeys& keys,
                   const Hoisted& hoisted, seal::Ciphertext& result) const {
    rotate_rows_inplace(result = value, steps, keys, hoisted);
  }

  void rotate_vector(const seal::Ciphertext& value, int steps, const seal::GaloisKeys& keys,
                     const Hoisted& hoisted, seal::Ciphertext& result) const {
    rotate_vector_inplace(result = value, steps, keys, hoisted);
  }

  void rescale_to_next(const seal::Ciphertext& value, seal::Ciphertext& result) const {
    rescale_to_next_inplace(result = value);
  }

  void mod_switch_to_next(const seal::Ciphertext& value, seal::Ciphertext& result) const {
    mod_switch_to_next_inplace(result = value);
  }
};

// One that gives the same bits with the vector code, while that is on. It needs libfhekernel.
std::unique_ptr<Evaluator> fastest_evaluator(const seal::SEALContext& context);

}  // namespace fhekernel
