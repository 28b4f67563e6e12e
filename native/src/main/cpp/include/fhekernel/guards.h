// The guards on a response, made of SEAL's own randomness and encryption.
#pragma once

#include <seal/batchencoder.h>
#include <seal/encryptor.h>
#include <seal/randomgen.h>

#include <algorithm>
#include <cstdint>
#include <limits>

#include "fhekernel/circuit.h"

namespace fhekernel {

class ResponseGuards final : public Guards {
 public:
  // A kept slot stands for `rows` slots in a row: one, unless the kernel is batched. The encryptor
  // may be null if the kernel does not rerandomize.
  ResponseGuards(const seal::Evaluator& evaluator, const seal::BatchEncoder& encoder,
                 const seal::Encryptor* encryptor, std::uint64_t plain_modulus, std::size_t rows)
      : evaluator_(evaluator),
        encoder_(encoder),
        encryptor_(encryptor),
        plain_modulus_(plain_modulus),
        rows_(rows) {}

  void conceal(seal::Ciphertext& value, const std::vector<std::size_t>& kept) const override {
    std::vector<std::uint64_t> slots = uniform_slots();
    for (std::size_t slot : kept) {
      std::fill_n(slots.begin() + static_cast<std::ptrdiff_t>(slot), rows_, 0);
    }
    seal::Plaintext cover;
    encoder_.encode(slots, cover);
    evaluator_.add_plain_inplace(value, cover);
  }

  void rerandomize(seal::Ciphertext& value) const override {
    if (encryptor_ == nullptr) {
      throw std::invalid_argument("this kernel needs a public key");
    }
    seal::Ciphertext zero;
    encryptor_->encrypt_zero(value.parms_id(), zero);
    // Zero is zero under any factor, and equal factors spare BGV a noisy correction.
    zero.correction_factor() = value.correction_factor();
    evaluator_.add_inplace(value, zero);
  }

 private:
  std::vector<std::uint64_t> uniform_slots() const {
    auto random = seal::UniformRandomGeneratorFactory::DefaultFactory()->create();
    std::vector<std::uint64_t> slots(encoder_.slot_count());
    random->generate(slots.size() * sizeof(std::uint64_t),
                     reinterpret_cast<seal::seal_byte*>(slots.data()));
    const std::uint64_t unbiased =
        std::numeric_limits<std::uint64_t>::max() / plain_modulus_ * plain_modulus_;
    for (std::uint64_t& slot : slots) {
      while (slot >= unbiased) {
        random->generate(sizeof slot, reinterpret_cast<seal::seal_byte*>(&slot));
      }
      slot %= plain_modulus_;
    }
    return slots;
  }

  const seal::Evaluator& evaluator_;
  const seal::BatchEncoder& encoder_;
  const seal::Encryptor* encryptor_;
  std::uint64_t plain_modulus_;
  std::size_t rows_;
};

}  // namespace fhekernel
