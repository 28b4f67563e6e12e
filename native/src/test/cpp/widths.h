// The vector widths that a test can try on this CPU.
#pragma once

#include <vector>

#include "bridge.h"

// The status by which CTest knows that there are none.
constexpr int kSkipped = 77;

inline std::vector<int> supported_widths() {
  std::vector<int> widths;
  for (int bits : {256, 512}) {
    if (fhekernel::use_vector_code(bits) == bits) {
      widths.push_back(bits);
    }
  }
  return widths;
}
