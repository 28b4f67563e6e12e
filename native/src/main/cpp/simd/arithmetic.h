// The polynomial arithmetic that one vector width provides.
#pragma once

#include <cstddef>
#include <cstdint>

namespace fhekernel::simd {

// The products are exact for moduli below this: see modular.h.
constexpr std::uint64_t kModulusLimit = std::uint64_t{1} << 50;

// Counts must be multiples of this.
constexpr std::size_t kBlock = 64;

// Transforms finish so many coefficients at a time, within the first cache. None is shorter.
constexpr std::size_t kChunk = 1024;

constexpr std::size_t kHashBytes = 64;

// The roots of a transform, as residues of least magnitude. Entry m + i serves block i of the stage
// that has m blocks.
struct Twiddles {
  std::size_t degree;
  std::uint64_t modulus;
  const double* forward;
  const double* inverse;
  double inverse_degree;
};

using Transformation = void (*)(const std::uint64_t* values, const Twiddles& twiddles,
                                std::uint64_t* result);

using Elementwise = void (*)(const std::uint64_t* a, const std::uint64_t* b, std::size_t count,
                             std::uint64_t modulus, std::uint64_t* result);

// Values below kModulusLimit, times a weight that is at most the modulus.
struct Weighted {
  const std::uint64_t* values;
  std::uint64_t weight;
};

// Reduced values, to be multiplied.
struct Factors {
  const std::uint64_t* a;
  const std::uint64_t* b;
};

// A transformed digit, and what the two polynomials of a key multiply it by. All are reduced.
struct KeyedDigit {
  const std::uint64_t* values;
  // Half of the digit's own prime.
  std::uint64_t half_prime;
  const std::uint64_t* key[2];
};

// An automorphism of transformed polynomials.
struct Automorphism {
  // Where each value comes from. An aligned run of 2, 4, 8, ... comes from another such run.
  const std::uint64_t* places;
  // The transform of the polynomial whose coefficients are all 1.
  const std::uint64_t* ones;
};

// Values below their denominator, which is below kModulusLimit.
struct Fractions {
  const std::uint64_t* values;
  std::uint64_t denominator;
};

// Every result is in [0, modulus), and may overwrite an operand.
struct Arithmetic {
  int vector_bits;
  // Takes values below 2^52.
  Transformation forward;
  // Takes values below 2 × modulus.
  Transformation inverse;
  // Take reduced values, and any modulus of SEAL's.
  Elementwise add;
  Elementwise subtract;
  // Takes values below 4 × modulus.
  Elementwise multiply;
  // Takes any values. `shifted` is scalar × 2^32, and both are reduced.
  void (*scale)(const std::uint64_t* a, std::uint64_t scalar, std::uint64_t shifted,
                std::size_t count, std::uint64_t modulus, std::uint64_t* result);
  // A sum of products.
  void (*dot)(const Factors* first, const Factors* end, std::size_t count, std::uint64_t modulus,
              std::uint64_t* result);
  // For each polynomial of a key, its sum of products with σ(digit) + half_prime·(ones - σ(ones)).
  // The count is a whole degree, and these results may not overwrite an operand.
  void (*dot_rotated)(const KeyedDigit* first, const KeyedDigit* end, Automorphism sigma,
                      std::size_t count, std::uint64_t modulus, std::uint64_t* const* results);
  // A weighted sum, plus a constant that is at most the modulus.
  void (*combine)(const Weighted* first, const Weighted* end, std::uint64_t constant,
                  std::size_t count, std::uint64_t modulus, std::uint64_t* result);
  // The integer nearest to a sum of up to 64 fractions, unless that is within 2^-40 of a tie.
  void (*round_sum)(const Fractions* first, const Fractions* end, std::size_t count,
                    std::uint64_t* result);

  // BLAKE2Xb's output from its root hash, in a multiple of 8 blocks of kHashBytes.
  void (*expand)(const std::uint64_t* root, std::size_t blocks, unsigned char* out);
};

extern const Arithmetic kAvx2;
extern const Arithmetic kAvx512;
extern const Arithmetic kNeon;

// The same, with its sums of products on integers. Call it only if the CPU has AVX-512 IFMA.
Arithmetic with_ifma(Arithmetic arithmetic);

// What is in use, or null for SEAL's own code.
const Arithmetic* chosen();

}  // namespace fhekernel::simd
