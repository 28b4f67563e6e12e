// Sums of products by AVX-512 IFMA, which adds the low or the high 52 bits of a product to a word.
#include "simd/avx512.h"

namespace fhekernel::simd {
namespace {

using Words = Avx512::Words;
constexpr std::size_t kWidth = Avx512::kWidth;
constexpr std::size_t kSums = 4;

// Factors are below 2^50, so the high halves of so many products and their carries stay below 2^52.
constexpr std::ptrdiff_t kUnreduced = 15;

Words all(std::uint64_t value) { return _mm512_set1_epi64(static_cast<long long>(value)); }

// An exact sum: high·2^52 + low.
struct Sum {
  void add_product(Words a, Words b) {
    low = _mm512_madd52lo_epu64(low, a, b);
    high = _mm512_madd52hi_epu64(high, a, b);
  }

  Words low;
  Words high;
};

class Reducer {
 public:
  explicit Reducer(std::uint64_t modulus)
      : mod_(modulus), unit_(mod_.reduced(Avx512::all(0x1p52))) {}

  // The sum of the two parts is below 2^52 + p, which can still be reduced.
  Words residue(Sum sum) const {
    const auto high = mod_.real(sum.high + (sum.low >> 52));
    const auto low = mod_.real(sum.low & ((1LL << 52) - 1));
    return mod_.residue(mod_.reduced(mod_.times(high, unit_) + low));
  }

 private:
  Modular<Avx512> mod_;
  Avx512::Real unit_;
};

template <typename Term, typename Add>
void sum_modulo(const Term* first, const Term* end, std::uint64_t constant, std::size_t count,
                std::uint64_t modulus, std::uint64_t* result, Add add) {
  const Reducer reducer(modulus);
  for (std::size_t i = 0; i < count; i += kSums * kWidth) {
    Sum sums[kSums];
    for (Sum& sum : sums) {
      sum = {all(constant), all(0)};
    }
    for (const Term* term = first; term < end; ++term) {
      for (std::size_t j = 0; j < kSums; ++j) {
        add(sums[j], *term, i + j * kWidth);
      }
      // The last term is followed by a reduction too.
      if ((end - term) % kUnreduced == 1) {
        for (Sum& sum : sums) {
          sum = {reducer.residue(sum), all(0)};
        }
      }
    }
    for (std::size_t j = 0; j < kSums; ++j) {
      Avx512::store(result + i + j * kWidth, sums[j].low);
    }
  }
}

void dot(const Factors* first, const Factors* end, std::size_t count, std::uint64_t modulus,
         std::uint64_t* result) {
  sum_modulo(first, end, 0, count, modulus, result, [](Sum& sum, Factors term, std::size_t i) {
    sum.add_product(Avx512::load(term.a + i), Avx512::load(term.b + i));
  });
}

void combine(const Weighted* first, const Weighted* end, std::uint64_t constant, std::size_t count,
             std::uint64_t modulus, std::uint64_t* result) {
  sum_modulo(first, end, constant, count, modulus, result,
             [](Sum& sum, Weighted term, std::size_t i) {
               sum.add_product(Avx512::load(term.values + i), all(term.weight));
             });
}

}  // namespace

Arithmetic with_ifma(Arithmetic arithmetic) {
  arithmetic.dot = dot;
  arithmetic.combine = combine;
  return arithmetic;
}

}  // namespace fhekernel::simd
