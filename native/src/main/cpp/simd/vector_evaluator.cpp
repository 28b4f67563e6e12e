#include "simd/vector_evaluator.h"

#include "simd/residues.h"
#include "simd/twiddles.h"

namespace fhekernel::simd {

VectorEvaluator::VectorEvaluator(const seal::SEALContext& context)
    : Evaluator(context),
      context_(context),
      levels_(context.key_context_data()->parms().coeff_modulus().size() + 1) {
  const seal::SEALContext::ContextData& keys = *context.key_context_data();
  if (takes_all(*keys.rns_tool()) && keys.parms().poly_modulus_degree() >= kChunk) {
    for (std::size_t i = 0; i < keys.parms().coeff_modulus().size(); ++i) {
      primes_.push_back(&twiddles_of(keys.small_ntt_tables()[i]));
    }
  }
}

void VectorEvaluator::multiply_inplace(seal::Ciphertext& value,
                                       const seal::Ciphertext& factor) const {
  if (!multiply_bfv(value, factor) && !multiply_long_bgv(value, factor)) {
    Evaluator::multiply_inplace(value, factor);
  }
}

void VectorEvaluator::square_inplace(seal::Ciphertext& value) const {
  if (!multiply_bfv(value, value)) {
    Evaluator::square_inplace(value);
  }
}

void VectorEvaluator::relinearize_inplace(seal::Ciphertext& value,
                                          const seal::RelinKeys& keys) const {
  const std::optional<Rows> rows = vector_rows();
  if (!rows || value.size() != 3 || !keys.has_key(2)) {
    return Evaluator::relinearize_inplace(value, keys);
  }
  Switching(*rows, context_, primes_).relinearize(value, keys.key(2));
}

void VectorEvaluator::rotate_rows_inplace(seal::Ciphertext& value, int steps,
                                          const seal::GaloisKeys& keys) const {
  if (!rotate(value, steps, keys, nullptr)) {
    Evaluator::rotate_rows_inplace(value, steps, keys);
  }
}

void VectorEvaluator::rotate_vector_inplace(seal::Ciphertext& value, int steps,
                                            const seal::GaloisKeys& keys) const {
  if (!rotate(value, steps, keys, nullptr)) {
    Evaluator::rotate_vector_inplace(value, steps, keys);
  }
}

Hoisted VectorEvaluator::hoist(const seal::Ciphertext& value) const {
  const std::optional<Rows> rows = vector_rows();
  return rows && value.size() == 2 ? Switching(*rows, context_, primes_).hoist(value) : nullptr;
}

void VectorEvaluator::rotate_rows_inplace(seal::Ciphertext& value, int steps,
                                          const seal::GaloisKeys& keys,
                                          const Hoisted& hoisted) const {
  if (!rotate(value, steps, keys, hoisted)) {
    rotate_rows_inplace(value, steps, keys);
  }
}

void VectorEvaluator::rotate_vector_inplace(seal::Ciphertext& value, int steps,
                                            const seal::GaloisKeys& keys,
                                            const Hoisted& hoisted) const {
  if (!rotate(value, steps, keys, hoisted)) {
    rotate_vector_inplace(value, steps, keys);
  }
}

// CKKS only leaves the prime out.
void VectorEvaluator::mod_switch_to_next_inplace(seal::Ciphertext& value) const {
  if (context_.key_context_data()->parms().scheme() == seal::scheme_type::ckks ||
      !divide_by_last_prime(value)) {
    Evaluator::mod_switch_to_next_inplace(value);
  }
}

void VectorEvaluator::rescale_to_next_inplace(seal::Ciphertext& value) const {
  if (!divide_by_last_prime(value)) {
    Evaluator::rescale_to_next_inplace(value);
  }
}

bool VectorEvaluator::rotate(seal::Ciphertext& value, int steps, const seal::GaloisKeys& keys,
                             const Hoisted& hoisted) const {
  const std::optional<Rows> rows = vector_rows();
  const std::uint32_t element =
      context_.key_context_data()->galois_tool()->get_elt_from_step(steps);
  // CKKS has no second row to swap with.
  const bool stays =
      steps == 0 && context_.key_context_data()->parms().scheme() == seal::scheme_type::ckks;
  if (!rows || value.size() != 2 || stays || !keys.has_key(element)) {
    return false;
  }
  const Switching switching(*rows, context_, primes_);
  if (hoisted) {
    switching.rotate(value, element, keys.key(element), *hoisted, ones(*rows));
  } else {
    switching.rotate(value, element, keys.key(element));
  }
  return true;
}

const std::uint64_t* VectorEvaluator::ones(const Rows& rows) const {
  std::call_once(ones_made_, [&] {
    ones_.assign(primes_.size() * rows.length, 1);
    for (std::size_t i = 0; i < primes_.size(); ++i) {
      rows.vector.forward(&ones_[i * rows.length], *primes_[i], &ones_[i * rows.length]);
    }
  });
  return ones_.data();
}

bool VectorEvaluator::divide_by_last_prime(seal::Ciphertext& value) const {
  const std::optional<Rows> rows = vector_rows();
  const auto level = context_.get_context_data(value.parms_id());
  if (!rows || !level || !level->next_context_data()) {
    return false;
  }
  Switching(*rows, context_, primes_).drop_prime(value);
  return true;
}

std::optional<Rows> VectorEvaluator::vector_rows() const {
  const Arithmetic* vector = chosen();
  if (vector == nullptr || primes_.empty()) {
    return std::nullopt;
  }
  return Rows{*vector, primes_.front()->degree};
}

bool VectorEvaluator::multiply_bfv(seal::Ciphertext& value, const seal::Ciphertext& factor) const {
  const std::optional<Rows> rows = vector_rows();
  const auto data = context_.get_context_data(value.parms_id());
  if (!rows || !data || data->parms().scheme() != seal::scheme_type::bfv ||
      value.parms_id() != factor.parms_id() || value.size() != 2 || factor.size() != 2 ||
      value.is_ntt_form() || factor.is_ntt_form()) {
    return false;
  }
  Level& level = levels_[value.coeff_modulus_size()];
  std::call_once(level.made, [&] { level.product.emplace(*data); });
  level.product->multiply(*rows, value, factor);
  return true;
}

// SEAL has a fast way only for two polynomials by two.
bool VectorEvaluator::multiply_long_bgv(seal::Ciphertext& value,
                                        const seal::Ciphertext& factor) const {
  const std::optional<Rows> rows = vector_rows();
  const seal::EncryptionParameters& parameters = context_.key_context_data()->parms();
  if (!rows || parameters.scheme() != seal::scheme_type::bgv ||
      value.parms_id() != factor.parms_id() || value.size() + factor.size() != 5 ||
      !value.is_ntt_form() || !factor.is_ntt_form()) {
    return false;
  }
  const std::size_t size = value.size();
  value.resize(4);
  // From the highest power down, each polynomial is overwritten after its last use.
  for (std::size_t power = value.size(); power-- > 0;) {
    for (std::size_t row = 0; row < value.coeff_modulus_size(); ++row) {
      const std::size_t offset = row * rows->length;
      std::vector<Factors> terms;
      for (std::size_t own = 0; own < size && own <= power; ++own) {
        if (power - own < factor.size()) {
          terms.push_back({value.data(own) + offset, factor.data(power - own) + offset});
        }
      }
      rows->dot(terms, primes_[row]->modulus, value.data(power) + offset);
    }
  }
  value.correction_factor() =
      times(value.correction_factor(), factor.correction_factor(), parameters.plain_modulus());
  return true;
}

}  // namespace fhekernel::simd
