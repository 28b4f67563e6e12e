// Brings a message from the plain modulus to a ciphertext's and back, by whole rows. The results
// are SEAL's, unless the noise is within 2^-40 of the point where decryption fails.
#pragma once

#include <seal/context.h>
#include <seal/plaintext.h>

#include "simd/rows.h"

namespace fhekernel::simd {

// BFV: adds round(q·m / t) to a polynomial.
void add_scaled(const Rows& rows, const seal::Plaintext& message,
                const seal::SEALContext::ContextData& level, seal::util::RNSIter polynomial);

// BFV: round(t·x / q) modulo t.
void scale_and_round(const Rows& rows, const seal::util::RNSTool& level,
                     seal::util::ConstRNSIter polynomial, Row message,
                     const seal::MemoryPoolHandle& pool);

// BGV: the polynomial's coefficients of least magnitude, modulo t.
void reduce_centered(const Rows& rows, const seal::util::RNSTool& level,
                     seal::util::ConstRNSIter polynomial, Row message,
                     const seal::MemoryPoolHandle& pool);

}  // namespace fhekernel::simd
