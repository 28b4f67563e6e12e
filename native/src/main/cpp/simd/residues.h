// Single residues, from which the weights of whole rows are made.
#pragma once

#include <seal/util/uintarithsmallmod.h>

#include <stdexcept>

namespace fhekernel::simd {

inline std::uint64_t times(std::uint64_t a, std::uint64_t b, const seal::Modulus& modulus) {
  return seal::util::multiply_uint_mod(a, b, modulus);
}

inline std::uint64_t inverse_of(std::uint64_t value, const seal::Modulus& modulus) {
  std::uint64_t inverse = 0;
  if (!seal::util::try_invert_uint_mod(modulus.reduce(value), modulus, inverse)) {
    throw std::logic_error("the moduli have a common factor");
  }
  return inverse;
}

}  // namespace fhekernel::simd
