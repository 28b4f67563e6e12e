// Runs a generated circuit from C++, to show what calling it from Java adds.
#pragma once

#include "fhekernel/guards.h"
#include "session.h"

namespace baselines {

// The circuit must have no plain operands.
class Direct {
 public:
  Direct(const void* circuit, bool bgv, int degree, const long long* primes, int prime_count,
         const int* steps, int step_count, int inputs)
      : circuit_(*static_cast<const fhekernel::Circuit*>(circuit)),
        session_(parameters(bgv, static_cast<std::size_t>(degree), {primes, primes + prime_count}),
                 {steps, steps + step_count}) {
    for (int i = 0; i < inputs; ++i) {
      inputs_.push_back(session_.encrypt({1, 2, 3}));
    }
  }

  void evaluate() const {
    const fhekernel::ResponseGuards guards(session_.evaluator, session_.encoder, nullptr,
                                           kPlainModulus, 1);
    std::vector<seal::Ciphertext> values;
    circuit_.run({session_.evaluator,
                  session_.relin_keys,
                  session_.galois_keys,
                  guards,
                  {inputs_.begin(), inputs_.end()},
                  {},
                  {},
                  values});
  }

 private:
  const fhekernel::Circuit& circuit_;
  Session session_;
  std::vector<seal::Ciphertext> inputs_;
};

}  // namespace baselines
