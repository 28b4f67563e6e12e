// Hands the operations that SEAL spends in inline scalar loops, which the linker cannot replace, to
// the vector code. Every step is exact, so the results are SEAL's, bit for bit.
#pragma once

#include <mutex>
#include <optional>

#include "fhekernel/evaluator.h"
#include "simd/bfv_product.h"
#include "simd/switching.h"

namespace fhekernel::simd {

class VectorEvaluator final : public Evaluator {
 public:
  explicit VectorEvaluator(const seal::SEALContext& context);

  void multiply_inplace(seal::Ciphertext& value, const seal::Ciphertext& factor) const override;
  void square_inplace(seal::Ciphertext& value) const override;
  void relinearize_inplace(seal::Ciphertext& value, const seal::RelinKeys& keys) const override;
  void rotate_rows_inplace(seal::Ciphertext& value, int steps,
                           const seal::GaloisKeys& keys) const override;
  void mod_switch_to_next_inplace(seal::Ciphertext& value) const override;
  void rotate_vector_inplace(seal::Ciphertext& value, int steps,
                             const seal::GaloisKeys& keys) const override;
  Hoisted hoist(const seal::Ciphertext& value) const override;
  void rotate_rows_inplace(seal::Ciphertext& value, int steps, const seal::GaloisKeys& keys,
                           const Hoisted& hoisted) const override;
  void rotate_vector_inplace(seal::Ciphertext& value, int steps, const seal::GaloisKeys& keys,
                             const Hoisted& hoisted) const override;
  void rescale_to_next_inplace(seal::Ciphertext& value) const override;

 private:
  struct Level {
    std::once_flag made;
    std::optional<BfvProduct> product;
  };

  // Empty unless the vector code is on, and takes every modulus.
  std::optional<Rows> vector_rows() const;

  // For each prime, the transform of the polynomial whose coefficients are all 1.
  const std::uint64_t* ones(const Rows& rows) const;

  // Each returns whether it took the operation.
  bool rotate(seal::Ciphertext& value, int steps, const seal::GaloisKeys& keys,
              const Hoisted& hoisted) const;
  bool divide_by_last_prime(seal::Ciphertext& value) const;
  bool multiply_bfv(seal::Ciphertext& value, const seal::Ciphertext& factor) const;
  bool multiply_long_bgv(seal::Ciphertext& value, const seal::Ciphertext& factor) const;

  seal::SEALContext context_;
  // Those of the keys, or none if one is too large.
  std::vector<const Twiddles*> primes_;
  // By the number of primes. A client never multiplies, so each is made on first use.
  mutable std::vector<Level> levels_;
  mutable std::once_flag ones_made_;
  mutable std::vector<std::uint64_t> ones_;
};

}  // namespace fhekernel::simd
