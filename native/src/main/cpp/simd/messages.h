// Brings a message from the plain modulus to a ciphertext's and back, by whole rows. The results
// are SEAL's. Every modulus must be below kModulusLimit.
#pragma once

#include <seal/context.h>
#include <seal/plaintext.h>

#include "simd/arithmetic.h"

namespace fhekernel::simd {

// BFV: adds round(q·m / t) to a polynomial.
void add_scaled(const Arithmetic& vector, const seal::Plaintext& message,
                const seal::SEALContext::ContextData& level, seal::util::RNSIter rows);

// BGV: the polynomial's coefficients of least magnitude, modulo t.
void reduce_centered(const Arithmetic& vector, const seal::util::RNSTool& level,
                     seal::util::RNSIter rows, std::uint64_t* message,
                     const seal::MemoryPoolHandle& pool);

}  // namespace fhekernel::simd
