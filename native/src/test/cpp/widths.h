// The vector widths that a test can try on this CPU.
#pragma once

#include <vector>

#include "bridge.h"
#include "simd/arithmetic.h"

// The status by which CTest knows that there are none.
constexpr int kSkipped = 77;

inline std::vector<int> supported_widths() {
  std::vector<int> widths;
  for (int bits : {256, 512}) {
    if (fhekernel::use_vector_code(bits) == bits) {
      widths.push_back(bits);
    }
  }
  // Beyond 512 bits, IFMA is allowed too.
  const fhekernel::simd::Arithmetic* without_ifma = fhekernel::simd::chosen();
  fhekernel::use_vector_code(1024);
  if (fhekernel::simd::chosen() != without_ifma) {
    widths.push_back(1024);
  }
  return widths;
}
