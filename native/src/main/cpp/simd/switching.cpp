#include "simd/switching.h"

#include <algorithm>

#include "simd/twiddles.h"

namespace fhekernel::simd {

SwitchingEvaluator::SwitchingEvaluator(const seal::SEALContext& context)
    : Evaluator(context), context_(context) {
  const seal::SEALContext::ContextData& keys = *context.key_context_data();
  degree_ = keys.parms().poly_modulus_degree();
  plain_modulus_ = keys.parms().plain_modulus().value();
  bgv_ = keys.parms().scheme() == seal::scheme_type::bgv;
  takes_moduli_ = degree_ % kBlock == 0 && plain_modulus_ < kModulusLimit;
  for (const seal::Modulus& prime : keys.parms().coeff_modulus()) {
    takes_moduli_ = takes_moduli_ && prime.value() < kModulusLimit;
    primes_.push_back({prime.value(), takes_moduli_
                                          ? &twiddles_of(keys.small_ntt_tables()[primes_.size()])
                                          : nullptr});
  }
}

void SwitchingEvaluator::relinearize_inplace(seal::Ciphertext& value,
                                             const seal::RelinKeys& keys) const {
  const Arithmetic* vector = arithmetic();
  if (vector == nullptr || value.size() != 3 || !keys.has_key(2)) {
    return Evaluator::relinearize_inplace(value, keys);
  }
  switch_key(*vector, value.data(2), keys.key(2), value);
  value.resize(2);
}

void SwitchingEvaluator::rotate_rows_inplace(seal::Ciphertext& value, int steps,
                                             const seal::GaloisKeys& keys) const {
  const Arithmetic* vector = arithmetic();
  const seal::util::GaloisTool& galois = *context_.key_context_data()->galois_tool();
  const std::uint32_t element = galois.get_elt_from_step(steps);
  if (vector == nullptr || value.size() != 2 || steps == 0 || !keys.has_key(element)) {
    return Evaluator::rotate_rows_inplace(value, steps, keys);
  }
  const std::size_t count = value.coeff_modulus_size();
  auto moved = allocate(2 * count);
  for (std::size_t row = 0; row < 2 * count; ++row) {
    if (bgv_) {
      galois.apply_galois_ntt(value.data() + row * degree_, element, moved.get() + row * degree_);
    } else {
      galois.apply_galois(value.data() + row * degree_, element,
                          context_.key_context_data()->parms().coeff_modulus()[row % count],
                          moved.get() + row * degree_);
    }
  }
  std::copy_n(moved.get(), count * degree_, value.data(0));
  std::fill_n(value.data(1), count * degree_, 0);
  switch_key(*vector, moved.get() + count * degree_, keys.key(element), value);
}

void SwitchingEvaluator::mod_switch_to_next_inplace(seal::Ciphertext& value) const {
  const Arithmetic* vector = arithmetic();
  const auto level = context_.get_context_data(value.parms_id());
  if (vector == nullptr || !level || !level->next_context_data()) {
    return Evaluator::mod_switch_to_next_inplace(value);
  }
  const std::size_t kept = value.coeff_modulus_size() - 1;
  // Each polynomial moves down to where the shorter ciphertext has it.
  for (std::size_t i = 0; i < value.size(); ++i) {
    divide(*vector, *level->rns_tool(), primes_[kept], value.data(i), kept,
           value.data() + i * kept * degree_);
  }
  value.resize(context_, level->next_context_data()->parms_id(), value.size());
  if (bgv_) {
    value.correction_factor() = seal::util::multiply_uint_mod(value.correction_factor(),
                                                              level->rns_tool()->inv_q_last_mod_t(),
                                                              level->parms().plain_modulus());
  }
}

void SwitchingEvaluator::switch_key(const Arithmetic& vector, const std::uint64_t* target,
                                    const std::vector<seal::PublicKey>& key,
                                    seal::Ciphertext& value) const {
  const std::size_t count = value.coeff_modulus_size();
  auto memory = allocate(3 * count + 3);
  const Row digits = memory.get();
  const Row spread = digits + count * degree_;
  const Row sums[] = {spread + degree_, spread + (count + 2) * degree_};
  std::copy_n(target, count * degree_, digits);
  for (std::size_t j = 0; bgv_ && j < count; ++j) {
    vector.inverse(digits + j * degree_, *primes_[j].twiddles);
  }

  for (std::size_t row = 0; row <= count; ++row) {
    const std::size_t index = row < count ? row : primes_.size() - 1;
    const Prime prime = primes_[index];
    for (std::size_t j = 0; j < count; ++j) {
      const bool known = bgv_ && j == row;
      if (!known) {
        const Row digit = digits + j * degree_;
        if (primes_[j].value <= 4 * prime.value) {
          std::copy_n(digit, degree_, spread);
        } else {
          vector.combine(digit, digit, {1, 0, 0}, degree_, prime.value, spread);
        }
        vector.forward(spread, *prime.twiddles);
      }
      for (std::size_t half = 0; half < 2; ++half) {
        (j == 0 ? vector.multiply : vector.multiply_add)(
            known ? target + j * degree_ : spread, key[j].data().data(half) + index * degree_,
            degree_, prime.value, sums[half] + row * degree_);
      }
    }
    for (std::size_t half = 0; !bgv_ && half < 2; ++half) {
      vector.inverse(sums[half] + row * degree_, *prime.twiddles);
    }
  }

  for (std::size_t half = 0; half < 2; ++half) {
    divide(vector, *context_.key_context_data()->rns_tool(), primes_.back(), sums[half], count,
           sums[half]);
    for (std::size_t row = 0; row < count; ++row) {
      const Row own = value.data(half) + row * degree_;
      vector.add(own, sums[half] + row * degree_, degree_, primes_[row].value, own);
    }
  }
}

void SwitchingEvaluator::divide(const Arithmetic& vector, const seal::util::RNSTool& inverses,
                                Prime divisor, Row rows, std::size_t kept, Row result) const {
  auto memory = allocate(2);
  const Row last = rows + kept * degree_;
  const Row multiple = memory.get();
  const Row remainder = multiple + degree_;
  const std::uint64_t half = divisor.value / 2;
  if (bgv_) {
    vector.inverse(last, *divisor.twiddles);
    vector.combine(last, last, {plain_modulus_ - inverses.inv_q_last_mod_t(), 0, 0}, degree_,
                   plain_modulus_, multiple);
  } else {
    vector.combine(last, last, {1, 0, half}, degree_, divisor.value, last);
  }
  for (std::size_t row = 0; row < kept; ++row) {
    const std::uint64_t p = primes_[row].value;
    const std::uint64_t inverse = inverses.inv_q_last_mod_q()[row].operand;
    if (bgv_) {
      vector.combine(last, multiple, {1, divisor.value % p, 0}, degree_, p, remainder);
      vector.forward(remainder, *primes_[row].twiddles);
    } else {
      vector.combine(last, last, {1, 0, p - half % p}, degree_, p, remainder);
    }
    vector.combine(rows + row * degree_, remainder, {inverse, p - inverse, 0}, degree_, p,
                   result + row * degree_);
  }
}

seal::util::Pointer<std::uint64_t> SwitchingEvaluator::allocate(std::size_t rows) const {
  return seal::util::allocate_uint(rows * degree_, seal::MemoryManager::GetPool());
}

}  // namespace fhekernel::simd
