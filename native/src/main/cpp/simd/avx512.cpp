#include "simd/avx512.h"

namespace fhekernel::simd {

const Arithmetic kAvx512 = arithmetic_of<Avx512>();

}  // namespace fhekernel::simd
