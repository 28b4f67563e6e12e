// SEAL's evaluator, in which the operations that divide by a prime can be replaced.
#pragma once

#include <seal/evaluator.h>

#include <memory>

namespace fhekernel {

class Evaluator : public seal::Evaluator {
 public:
  explicit Evaluator(const seal::SEALContext& context) : seal::Evaluator(context) {}
  virtual ~Evaluator() = default;

  virtual void relinearize_inplace(seal::Ciphertext& value, const seal::RelinKeys& keys) const {
    seal::Evaluator::relinearize_inplace(value, keys);
  }

  virtual void rotate_rows_inplace(seal::Ciphertext& value, int steps,
                                   const seal::GaloisKeys& keys) const {
    seal::Evaluator::rotate_rows_inplace(value, steps, keys);
  }

  virtual void mod_switch_to_next_inplace(seal::Ciphertext& value) const {
    seal::Evaluator::mod_switch_to_next_inplace(value);
  }

  void relinearize(const seal::Ciphertext& value, const seal::RelinKeys& keys,
                   seal::Ciphertext& result) const {
    relinearize_inplace(result = value, keys);
  }

  void rotate_rows(const seal::Ciphertext& value, int steps, const seal::GaloisKeys& keys,
                   seal::Ciphertext& result) const {
    rotate_rows_inplace(result = value, steps, keys);
  }

  void mod_switch_to_next(const seal::Ciphertext& value, seal::Ciphertext& result) const {
    mod_switch_to_next_inplace(result = value);
  }
};

// One that gives the same bits with the vector code, while that is on. It needs libfhekernel.
std::unique_ptr<Evaluator> fastest_evaluator(const seal::SEALContext& context);

}  // namespace fhekernel
