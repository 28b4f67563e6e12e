// A kernel's encryption parameters, and the encoding of slots under them.
#pragma once

#include <seal/batchencoder.h>
#include <seal/context.h>

#include <memory>
#include <vector>

#include "bridge.h"
#include "fhekernel/evaluator.h"

namespace fhekernel {

struct Tools {
  Tools(const seal::EncryptionParameters& parameters, seal::sec_level_type security);

  seal::Plaintext encode(const Word* slots, int length) const;
  seal::parms_id_type level(int primes) const;
  bool is_bgv() const;

  seal::SEALContext context;
  seal::BatchEncoder encoder;
  std::unique_ptr<const Evaluator> evaluator;
};

// Whatever is made from a context shares its tools, and may outlive it.
struct Context {
  std::shared_ptr<const Tools> tools;
};

struct Plains {
  std::shared_ptr<const std::vector<seal::Plaintext>> plaintexts;
};

}  // namespace fhekernel
