#include "simd/messages.h"

#include "simd/residues.h"

namespace fhekernel::simd {
namespace {

namespace util = seal::util;

// The Chinese remainder sum of y ≡ before·x exceeds its value of least magnitude by a multiple of
// q, which a sum of fractions gives. The message is after·y/q modulo t.
void lower(const Rows& rows, const util::RNSTool& level, util::ConstRNSIter polynomial,
           std::uint64_t before, std::uint64_t after, Row message,
           const seal::MemoryPoolHandle& pool) {
  const util::RNSBase& base = *level.base_q();
  const seal::Modulus& t = level.t();
  const Scratch digits(rows, base.size(), pool);
  std::vector<Fractions> fractions;
  std::vector<Weighted> terms{{message, t.value() - after}};
  for (std::size_t i = 0; i < base.size(); ++i) {
    const std::uint64_t p = base[i].value();
    const std::uint64_t others_inverse = base.inv_punctured_prod_mod_base_array()[i].operand;
    rows.combine({{polynomial[i], times(before, others_inverse, base[i])}}, 0, p, digits[i]);
    fractions.push_back({digits[i], p});
    terms.push_back({digits[i], times(after, inverse_of(p, t), t)});
  }
  rows.round_sum(fractions, message);
  rows.combine(terms, 0, t.value(), message);
}

}  // namespace

// With r = q mod t, the rounded part is the exact quotient (r·m + half - remainder) / t.
void add_scaled(const Rows& rows, const seal::Plaintext& message,
                const seal::SEALContext::ContextData& level, util::RNSIter polynomial) {
  const std::uint64_t t = level.parms().plain_modulus().value();
  const std::uint64_t r = level.coeff_modulus_mod_plain_modulus();
  const std::uint64_t half = level.plain_upper_half_threshold();
  const Scratch remainder(rows, 1);
  rows.combine({{message.data(), r}}, half, t, remainder[0]);
  for (std::size_t i = 0; i < level.parms().coeff_modulus().size(); ++i) {
    const seal::Modulus& p = level.parms().coeff_modulus()[i];
    const std::uint64_t inverse = inverse_of(t, p);
    const std::uint64_t weight =
        util::multiply_add_uint_mod(r, inverse, level.coeff_div_plain_modulus()[i].operand, p);
    rows.combine(
        {{message.data(), weight}, {remainder[0], p.value() - inverse}, {polynomial[i], 1}},
        times(half, inverse, p), p.value(), polynomial[i]);
  }
}

// t·x is q times the rounded quotient, plus y.
void scale_and_round(const Rows& rows, const util::RNSTool& level, util::ConstRNSIter polynomial,
                     Row message, const seal::MemoryPoolHandle& pool) {
  lower(rows, level, polynomial, level.t().value(), level.t().value() - 1, message, pool);
}

void reduce_centered(const Rows& rows, const util::RNSTool& level, util::ConstRNSIter polynomial,
                     Row message, const seal::MemoryPoolHandle& pool) {
  const util::RNSBase& base = *level.base_q();
  lower(rows, level, polynomial, 1, util::modulo_uint(base.base_prod(), base.size(), level.t()),
        message, pool);
}

}  // namespace fhekernel::simd
