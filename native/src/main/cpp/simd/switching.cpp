#include "simd/switching.h"

#include <numeric>

#include "simd/residues.h"

namespace fhekernel::simd {

Switching::Switching(Rows rows, const seal::SEALContext& context,
                     const std::vector<const Twiddles*>& primes)
    : rows_(rows),
      context_(context),
      keys_(*context.key_context_data()),
      primes_(primes),
      bgv_(keys_.parms().scheme() == seal::scheme_type::bgv),
      transformed_(keys_.parms().scheme() != seal::scheme_type::bfv) {}

void Switching::relinearize(seal::Ciphertext& value,
                            const std::vector<seal::PublicKey>& key) const {
  switch_key(value.data(2), key, {value.data(0), value.data(1)}, value);
  value.resize(2);
}

void Switching::rotate(seal::Ciphertext& value, std::uint32_t element,
                       const std::vector<seal::PublicKey>& key) const {
  const std::size_t count = value.coeff_modulus_size();
  const Scratch moved(rows_, 2 * count);
  permute(value, element, 2 * count, moved[0]);
  switch_key(moved[count], key, {moved[0], nullptr}, value);
}

Hoisted Switching::hoist(const seal::Ciphertext& value) const {
  const std::size_t count = value.coeff_modulus_size();
  auto hoisted = std::make_shared<Decomposition>(Decomposition{{rows_, count * (count + 1)}});
  for (std::size_t j = 0; j < count; ++j) {
    const std::uint64_t* digit = value.data(1) + j * rows_.length;
    if (transformed_) {
      // A transformed value has this row itself, so its place is free.
      const Row own = hoisted->digits[j * count + j];
      rows_.vector.inverse(digit, *primes_[j], own);
      digit = own;
    }
    if (std::find(digit, digit + rows_.length, 0) != digit + rows_.length) {
      return nullptr;
    }
    for (std::size_t row = 0; row <= count; ++row) {
      if (!transformed_ || j != row) {
        rows_.vector.forward(digit, *primes_[prime_of(row, count)],
                             hoisted->digits[row * count + j]);
      }
    }
  }
  return hoisted;
}

void Switching::rotate(seal::Ciphertext& value, std::uint32_t element,
                       const std::vector<seal::PublicKey>& key, const Decomposition& hoisted,
                       const std::uint64_t* ones) const {
  const std::size_t count = value.coeff_modulus_size();
  const std::size_t length = rows_.length;
  const Scratch moved(rows_, count);
  const Scratch places(rows_, 1);
  const Scratch sums[] = {{rows_, count + 1}, {rows_, count + 1}};
  std::iota(moved[0], moved[1], 0);
  keys_.galois_tool()->apply_galois_ntt(moved[0], element, places[0]);
  for (std::size_t row = 0; row <= count; ++row) {
    const std::size_t offset = prime_of(row, count) * length;
    const seal::Modulus& prime = keys_.parms().coeff_modulus()[prime_of(row, count)];
    std::vector<KeyedDigit> terms;
    for (std::size_t j = 0; j < count; ++j) {
      terms.push_back(
          {transformed_ && j == row ? value.data(1) + j * length : hoisted.digits[row * count + j],
           times(primes_[j]->modulus, prime.value() / 2 + 1, prime),
           {key[j].data().data(0) + offset, key[j].data().data(1) + offset}});
    }
    const Row results[] = {sums[0][row], sums[1][row]};
    rows_.vector.dot_rotated(terms.data(), terms.data() + count, {places[0], ones + offset}, length,
                             prime.value(), results);
  }
  permute(value, element, count, moved[0]);
  finish(sums, {moved[0], nullptr}, value);
}

void Switching::permute(const seal::Ciphertext& value, std::uint32_t element, std::size_t rows,
                        Row result) const {
  for (std::size_t row = 0; row < rows; ++row) {
    const std::uint64_t* from = value.data() + row * rows_.length;
    const Row to = result + row * rows_.length;
    if (transformed_) {
      keys_.galois_tool()->apply_galois_ntt(from, element, to);
    } else {
      keys_.galois_tool()->apply_galois(
          from, element, keys_.parms().coeff_modulus()[row % value.coeff_modulus_size()], to);
    }
  }
}

std::size_t Switching::prime_of(std::size_t row, std::size_t count) const {
  return row < count ? row : primes_.size() - 1;
}

void Switching::drop_prime(seal::Ciphertext& value) const {
  const auto level = context_.get_context_data(value.parms_id());
  const std::size_t kept = value.coeff_modulus_size() - 1;
  // Each polynomial moves down to where the shorter ciphertext has it.
  for (std::size_t i = 0; i < value.size(); ++i) {
    divide(*level->rns_tool(), *primes_[kept], value.data(i), kept, nullptr,
           value.data() + i * kept * rows_.length);
  }
  value.resize(context_, level->next_context_data()->parms_id(), value.size());
  if (bgv_) {
    value.correction_factor() =
        times(value.correction_factor(), level->rns_tool()->inv_q_last_mod_t(),
              level->parms().plain_modulus());
  }
}

void Switching::switch_key(const std::uint64_t* target, const std::vector<seal::PublicKey>& key,
                           std::array<const std::uint64_t*, 2> addends,
                           seal::Ciphertext& value) const {
  const std::size_t count = value.coeff_modulus_size();
  const std::size_t length = rows_.length;
  const Scratch digits(rows_, count);
  const Scratch spread(rows_, count);
  const Scratch sums[] = {{rows_, count + 1}, {rows_, count + 1}};
  for (std::size_t j = 0; transformed_ && j < count; ++j) {
    rows_.vector.inverse(target + j * length, *primes_[j], digits[j]);
  }
  for (std::size_t row = 0; row <= count; ++row) {
    const std::size_t index = prime_of(row, count);
    const Twiddles& prime = *primes_[index];
    std::vector<Factors> products[2];
    for (std::size_t j = 0; j < count; ++j) {
      const std::uint64_t* digit = target + j * length;
      if (!transformed_ || j != row) {
        rows_.vector.forward(transformed_ ? digits[j] : digit, prime, spread[j]);
        digit = spread[j];
      }
      for (std::size_t half = 0; half < 2; ++half) {
        products[half].push_back({digit, key[j].data().data(half) + index * length});
      }
    }
    for (std::size_t half = 0; half < 2; ++half) {
      rows_.dot(products[half], prime.modulus, sums[half][row]);
    }
  }
  finish(sums, addends, value);
}

void Switching::finish(const Scratch (&sums)[2], std::array<const std::uint64_t*, 2> addends,
                       seal::Ciphertext& value) const {
  const std::size_t count = value.coeff_modulus_size();
  for (std::size_t half = 0; half < 2; ++half) {
    for (std::size_t row = 0; !transformed_ && row <= count; ++row) {
      rows_.vector.inverse(sums[half][row], *primes_[prime_of(row, count)], sums[half][row]);
    }
    divide(*keys_.rns_tool(), *primes_.back(), sums[half][0], count, addends[half],
           value.data(half));
  }
}

void Switching::divide(const seal::util::RNSTool& inverses, const Twiddles& divisor, Row polynomial,
                       std::size_t kept, const std::uint64_t* addend, Row result) const {
  const std::size_t length = rows_.length;
  const std::uint64_t t = inverses.t().value();
  const std::uint64_t half = divisor.modulus / 2;
  const Row last = polynomial + kept * length;
  const Scratch scratch(rows_, 2);
  const Row multiple = scratch[0];
  const Row remainder = transformed_ ? scratch[1] : last;
  if (transformed_) {
    rows_.vector.inverse(last, divisor, last);
  }
  if (bgv_) {
    rows_.combine({{last, t - inverses.inv_q_last_mod_t()}}, 0, t, multiple);
  } else {
    rows_.combine({{last, 1}}, half, divisor.modulus, last);
  }
  for (std::size_t row = 0; row < kept; ++row) {
    const seal::Modulus& modulus = keys_.parms().coeff_modulus()[row];
    const std::uint64_t p = modulus.value();
    const std::uint64_t inverse = inverses.inv_q_last_mod_q()[row].operand;
    if (bgv_) {
      rows_.combine({{last, 1}, {multiple, divisor.modulus % p}}, 0, p, remainder);
    } else if (transformed_) {
      rows_.combine({{last, 1}}, p - half % p, p, remainder);
    }
    if (transformed_) {
      rows_.vector.forward(remainder, *primes_[row], remainder);
    }
    std::vector<Weighted> terms{{polynomial + row * length, inverse}, {remainder, p - inverse}};
    if (addend != nullptr) {
      terms.push_back({addend + row * length, 1});
    }
    rows_.combine(terms, transformed_ ? 0 : times(half, inverse, modulus), p,
                  result + row * length);
  }
}

}  // namespace fhekernel::simd
