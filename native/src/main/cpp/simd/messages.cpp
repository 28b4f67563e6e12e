#include "simd/messages.h"

#include <seal/util/uintarithsmallmod.h>

namespace fhekernel::simd {

namespace util = seal::util;

// With r = q mod t, the rounded part is the exact quotient (r·m + half - remainder) / t.
void add_scaled(const Arithmetic& vector, const seal::Plaintext& message,
                const seal::SEALContext::ContextData& level, util::RNSIter rows) {
  const std::size_t count = message.coeff_count();
  const std::uint64_t t = level.parms().plain_modulus().value();
  const std::uint64_t r = level.coeff_modulus_mod_plain_modulus();
  const std::uint64_t half = level.plain_upper_half_threshold();
  auto memory = util::allocate_uint(2 * count, seal::MemoryManager::GetPool());
  std::uint64_t* const remainder = memory.get();
  std::uint64_t* const scaled = remainder + count;
  vector.combine(message.data(), message.data(), {r, 0, half}, count, t, remainder);
  for (std::size_t i = 0; i < level.parms().coeff_modulus().size(); ++i) {
    const seal::Modulus& p = level.parms().coeff_modulus()[i];
    std::uint64_t inverse = 0;
    util::try_invert_uint_mod(t % p.value(), p, inverse);
    const Weights weights{
        util::multiply_add_uint_mod(r, inverse, level.coeff_div_plain_modulus()[i].operand, p),
        p.value() - inverse, util::multiply_uint_mod(half, inverse, p)};
    vector.combine(message.data(), remainder, weights, count, p.value(), scaled);
    vector.add(rows[i], scaled, count, p.value(), rows[i]);
  }
}

// The Chinese remainder sum exceeds the value by a multiple of q, which a sum of fractions gives.
void reduce_centered(const Arithmetic& vector, const util::RNSTool& level, util::RNSIter rows,
                     std::uint64_t* message, const seal::MemoryPoolHandle& pool) {
  const std::size_t count = rows.poly_modulus_degree();
  const util::RNSBase& base = *level.base_q();
  const seal::Modulus& t = level.t();
  auto row = util::allocate_uint(count, pool);
  auto fractions = util::allocate<double>(count, pool);
  std::fill_n(fractions.get(), count, 0);
  std::fill_n(message, count, 0);
  for (std::size_t i = 0; i < base.size(); ++i) {
    vector.combine(rows[i], rows[i], {base.inv_punctured_prod_mod_base_array()[i].operand, 0, 0},
                   count, base[i].value(), row.get());
    const auto p = static_cast<double>(base[i].value());
    for (std::size_t j = 0; j < count; ++j) {
      fractions[j] += static_cast<double>(static_cast<std::int64_t>(row[j])) / p;
    }
    const std::uint64_t others =
        util::modulo_uint(base.punctured_prod_array() + i * base.size(), base.size(), t);
    vector.combine(message, row.get(), {1, others, 0}, count, t.value(), message);
  }
  for (std::size_t j = 0; j < count; ++j) {
    row[j] = static_cast<std::uint64_t>(static_cast<std::int64_t>(fractions[j] + 0.5));
  }
  vector.combine(message, row.get(),
                 {1, t.value() - util::modulo_uint(base.base_prod(), base.size(), t), 0}, count,
                 t.value(), message);
}

}  // namespace fhekernel::simd
