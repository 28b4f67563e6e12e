#pragma once

#include <seal/util/ntt.h>

#include "simd/arithmetic.h"

namespace fhekernel::simd {

// SEAL's roots as doubles. They are made once for each prime and degree, and kept.
const Twiddles& twiddles_of(const seal::util::NTTTables& tables);
const Twiddles& twiddles_of(int log_degree, const seal::Modulus& prime);

}  // namespace fhekernel::simd
