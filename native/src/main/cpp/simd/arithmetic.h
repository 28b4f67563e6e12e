// The polynomial arithmetic that one vector width provides.
#pragma once

#include <cstddef>
#include <cstdint>

namespace fhekernel::simd {

// The products are exact for moduli below this: see modular.h.
constexpr std::uint64_t kModulusLimit = std::uint64_t{1} << 50;

// Counts must be multiples of this, and transforms at least this long.
constexpr std::size_t kBlock = 64;

// The roots of a transform, as residues of least magnitude. Entry m + i serves block i of the stage
// that has m blocks.
struct Twiddles {
  std::size_t degree;
  std::uint64_t modulus;
  const double* forward;
  const double* inverse;
  double inverse_degree;
};

using Elementwise = void (*)(const std::uint64_t* a, const std::uint64_t* b, std::size_t count,
                             std::uint64_t modulus, std::uint64_t* result);

// Of a·x + b·y + c. None is above the modulus.
struct Weights {
  std::uint64_t a;
  std::uint64_t b;
  std::uint64_t c;
};

// Every result is in [0, modulus), and may overwrite an operand.
struct Arithmetic {
  // Takes values below 4 × modulus.
  void (*forward)(std::uint64_t* values, const Twiddles& twiddles);
  // Takes values below 2 × modulus.
  void (*inverse)(std::uint64_t* values, const Twiddles& twiddles);
  // Take reduced values, and any modulus of SEAL's.
  Elementwise add;
  Elementwise subtract;
  // Takes values below 4 × modulus.
  Elementwise multiply;
  // Takes any values. `shifted` is scalar × 2^32, and both are reduced.
  void (*scale)(const std::uint64_t* a, std::uint64_t scalar, std::uint64_t shifted,
                std::size_t count, std::uint64_t modulus, std::uint64_t* result);
  // Takes reduced values, and adds their product to the result.
  Elementwise multiply_add;
  // Takes values below kModulusLimit.
  void (*combine)(const std::uint64_t* x, const std::uint64_t* y, Weights weights,
                  std::size_t count, std::uint64_t modulus, std::uint64_t* result);
};

extern const Arithmetic kAvx2;

// What is in use, or null for SEAL's own code.
const Arithmetic* chosen();

}  // namespace fhekernel::simd
