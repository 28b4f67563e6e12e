// The ciphertexts that requests, responses and evaluation keys consist of.
#pragma once

#include <seal/ciphertext.h>
#include <seal/randomgen.h>

#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "context.h"

namespace fhekernel {

// A ciphertext whose second polynomial may be known by its seed alone, until it is first needed.
class Part {
 public:
  explicit Part(seal::Ciphertext whole, std::vector<int> kept = {})
      : ciphertext_(std::move(whole)), kept_(std::move(kept)) {}
  Part(std::shared_ptr<const Tools> tools, seal::Ciphertext first, seal::prng_seed_type seed)
      : tools_(std::move(tools)), seed_(seed), ciphertext_(std::move(first)) {}

  // Takes a ciphertext in which SEAL has put the seed in place of the second polynomial.
  static std::shared_ptr<const Part> of_seeded(std::shared_ptr<const Tools> tools,
                                               seal::Ciphertext seeded);

  const seal::Ciphertext& whole() const;
  const seal::Ciphertext& first_polynomial_only() const { return ciphertext_; }
  const std::optional<seal::prng_seed_type>& seed() const { return seed_; }
  // Unless this is empty, only these coefficients decrypt to anything.
  const std::vector<int>& kept() const { return kept_; }

 private:
  std::shared_ptr<const Tools> tools_;
  std::optional<seal::prng_seed_type> seed_;
  mutable seal::Ciphertext ciphertext_;
  mutable std::once_flag expanded_;
  std::vector<int> kept_;
};

// With all its coefficients zero. The factor is BGV's correction factor.
seal::Ciphertext blank(const Tools& tools, int primes, int polynomials, Word factor);

struct Parts {
  const Part& at(int index) const { return *list.at(static_cast<std::size_t>(index)); }

  std::vector<std::shared_ptr<const Part>> list;
};

}  // namespace fhekernel
