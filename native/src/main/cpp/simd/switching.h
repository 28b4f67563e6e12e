// Key switching and modulus switching from whole-row vector operations. SEAL spends most of theirs
// in inline scalar loops, which the linker cannot replace. Every step is exact modulo its prime,
// so the results are SEAL's, bit for bit.
#pragma once

#include "fhekernel/evaluator.h"
#include "simd/arithmetic.h"

namespace fhekernel::simd {

class SwitchingEvaluator final : public Evaluator {
 public:
  explicit SwitchingEvaluator(const seal::SEALContext& context);

  void relinearize_inplace(seal::Ciphertext& value, const seal::RelinKeys& keys) const override;
  void rotate_rows_inplace(seal::Ciphertext& value, int steps,
                           const seal::GaloisKeys& keys) const override;
  void mod_switch_to_next_inplace(seal::Ciphertext& value) const override;

 private:
  using Row = std::uint64_t*;

  // A prime of the key level, with its transform.
  struct Prime {
    std::uint64_t value;
    const Twiddles* twiddles;
  };

  // Null unless the vector code is on, and takes every modulus.
  const Arithmetic* arithmetic() const { return takes_moduli_ ? chosen() : nullptr; }

  // Adds to both polynomials of the value what the key makes of the target.
  void switch_key(const Arithmetic& vector, const std::uint64_t* target,
                  const std::vector<seal::PublicKey>& key, seal::Ciphertext& value) const;

  // Divides a polynomial by the prime of its last row, which is spent. The rounding keeps the
  // message: to the nearest in BFV, and by a multiple of the plain modulus in BGV.
  void divide(const Arithmetic& vector, const seal::util::RNSTool& inverses, Prime divisor,
              Row rows, std::size_t kept, Row result) const;

  seal::util::Pointer<std::uint64_t> allocate(std::size_t rows) const;

  seal::SEALContext context_;
  std::size_t degree_;
  std::uint64_t plain_modulus_;
  bool bgv_;
  bool takes_moduli_;
  std::vector<Prime> primes_;
};

}  // namespace fhekernel::simd
