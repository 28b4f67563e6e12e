// BFV's product of two ciphertexts at one level, by the method of Bajard, Eynard, Hasan and Zucca.
//
// Each step's result is an integer that depends only on q, t and the Montgomery factor 2^32. The
// auxiliary primes just hold those integers, so ours, which the vector code takes, give the same
// bits as SEAL's 61-bit ones.
#pragma once

#include <seal/ciphertext.h>

#include "simd/rows.h"

namespace fhekernel::simd {

class BfvProduct {
 public:
  explicit BfvProduct(const seal::SEALContext::ContextData& level);

  // Both have two polynomials, and may be one object. The value gets a third.
  void multiply(const Rows& rows, seal::Ciphertext& value, const seal::Ciphertext& factor) const;

 private:
  // Lifts a polynomial to integers of about half of q at most, and transforms it modulo all primes.
  void extend(const Rows& rows, const std::uint64_t* polynomial, Row result) const;

  // Scales coefficients modulo all primes, which are spent, by t/q. The result is modulo q.
  void scale_down(const Rows& rows, Row polynomial, Row result) const;

  std::uint64_t t_;
  // The primes of q, then the auxiliary ones, whose product is called b.
  std::vector<seal::Modulus> primes_;
  std::vector<const Twiddles*> twiddles_;
  std::size_t own_;
  // Modulo each prime: the inverse of the product of the others of its kind.
  std::vector<std::uint64_t> others_inverse_;
  // Modulo each prime: the product of the other kind, and the inverse of each prime of it.
  std::vector<std::uint64_t> foreign_product_;
  std::vector<std::vector<std::uint64_t>> foreign_inverses_;
};

}  // namespace fhekernel::simd
