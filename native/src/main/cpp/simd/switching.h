// Key switching and modulus switching from whole-row vector operations.
#pragma once

#include <seal/publickey.h>

#include <array>

#include "fhekernel/evaluator.h"
#include "simd/rows.h"

namespace fhekernel {

// The digits of a second polynomial, each transformed for each prime and for the special one.
struct Decomposition {
  simd::Scratch digits;
};

}  // namespace fhekernel

namespace fhekernel::simd {

class Switching {
 public:
  // The primes are those of the context's keys.
  Switching(Rows rows, const seal::SEALContext& context,
            const std::vector<const Twiddles*>& primes);

  void relinearize(seal::Ciphertext& value, const std::vector<seal::PublicKey>& key) const;

  void rotate(seal::Ciphertext& value, std::uint32_t element,
              const std::vector<seal::PublicKey>& key) const;

  // Null if a coefficient of a digit is zero: see the next function.
  Hoisted hoist(const seal::Ciphertext& value) const;

  // SEAL rotates first, and negates a digit's coefficient d to q - d, where q is its prime. So its
  // digit is σ(digit) + q·m, with m marking the coefficients that σ negates, unless one of those is
  // zero. And m is (ones - σ(ones)) / 2. `ones` has that polynomial's transform for each prime.
  void rotate(seal::Ciphertext& value, std::uint32_t element,
              const std::vector<seal::PublicKey>& key, const Decomposition& hoisted,
              const std::uint64_t* ones) const;

  void drop_prime(seal::Ciphertext& value) const;

 private:
  // Applies the automorphism to the value's first rows.
  void permute(const seal::Ciphertext& value, std::uint32_t element, std::size_t rows,
               Row result) const;

  // Among the keys' primes, that of a row. The special prime follows a value's own.
  std::size_t prime_of(std::size_t row, std::size_t count) const;

  // Writes into the value's two polynomials what the key makes of the target, plus the addends,
  // which may be null.
  void switch_key(const std::uint64_t* target, const std::vector<seal::PublicKey>& key,
                  std::array<const std::uint64_t*, 2> addends, seal::Ciphertext& value) const;

  // Writes into the value its addends, plus two transformed sums divided by the special prime.
  void finish(const Scratch (&sums)[2], std::array<const std::uint64_t*, 2> addends,
              seal::Ciphertext& value) const;

  // Divides a polynomial by the prime of its last row, which is spent. The rounding keeps the
  // message: to the nearest in BFV and CKKS, and by a multiple of the plain modulus in BGV.
  void divide(const seal::util::RNSTool& inverses, const Twiddles& divisor, Row polynomial,
              std::size_t kept, const std::uint64_t* addend, Row result) const;

  Rows rows_;
  const seal::SEALContext& context_;
  const seal::SEALContext::ContextData& keys_;
  const std::vector<const Twiddles*>& primes_;
  bool bgv_;
  // Whether ciphertexts are in NTT form.
  bool transformed_;
};

}  // namespace fhekernel::simd
