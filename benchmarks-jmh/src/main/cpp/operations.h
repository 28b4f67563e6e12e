// One SEAL operation at a time, for the calibration and the replay.
#pragma once

#include <seal/util/rlwe.h>

#include <functional>
#include <map>
#include <numeric>
#include <string>

#include "session.h"

namespace baselines {

class Operations {
 public:
  // With no primes, it takes SEAL's default ones. Timing needs no security.
  Operations(bool bgv, int degree, int primes, int bits)
      : session_(parameters(bgv, static_cast<std::size_t>(degree), modulus(degree, primes, bits)),
                 {1}, seal::sec_level_type::none),
        slots_(static_cast<std::size_t>(degree)),
        scalar_("5") {
    std::iota(slots_.begin(), slots_.end(), 1);
    a_ = session_.encrypt(slots_);
    b_ = session_.encrypt(slots_);
    session_.evaluator.multiply(a_, b_, product_);
    session_.encoder.encode(slots_, vector_);
    session_.evaluator.transform_to_ntt(vector_, a_.parms_id(), transformed_);
    if (bgv) {
      session_.evaluator.transform_to_ntt_inplace(scalar_, a_.parms_id());
    }
    seal::PublicKey key;
    session_.generator.create_public_key(key);
    session_.encryptor.set_public_key(key);
    out_ = a_;
  }

  void run(const char* name) { actions_.at(name)(); }

 private:
  static std::vector<seal::Modulus> modulus(int degree, int primes, int bits) {
    const auto n = static_cast<std::size_t>(degree);
    return primes == 0 ? seal::CoeffModulus::BFVDefault(n)
                       : seal::CoeffModulus::Create(
                             n, std::vector<int>(static_cast<std::size_t>(primes) + 1, bits));
  }

  void encode() {
    seal::Plaintext plaintext;
    session_.encoder.encode(slots_, plaintext);
    session_.evaluator.transform_to_ntt_inplace(plaintext, a_.parms_id());
  }

  const fhekernel::Hoisted& hoisted() {
    if (!hoisted_) {
      hoisted_ = evaluator_.hoist(a_);
    }
    return hoisted_;
  }

  // The server expands the seed again.
  void encrypt_seeded() {
    out_ = session_.encrypt(slots_);
    seal::util::sample_poly_uniform(seal::Blake2xbPRNGFactory().create(),
                                    session_.context.first_context_data()->parms(), out_.data(1));
  }

  // Forward and back by turns, on each prime of both polynomials.
  void transform() {
    out_.is_ntt_form() ? evaluator_.transform_from_ntt_inplace(out_)
                       : evaluator_.transform_to_ntt_inplace(out_);
  }

  Session session_;
  const fhekernel::Evaluator& evaluator_ = session_.evaluator;
  std::vector<std::uint64_t> slots_;
  seal::Plaintext scalar_, vector_, transformed_;
  seal::Ciphertext a_, b_, product_, out_;
  fhekernel::Hoisted hoisted_;
  const std::map<std::string, std::function<void()>> actions_{
      {"ADD", [this] { evaluator_.add(a_, b_, out_); }},
      {"ADD_PLAIN", [this] { evaluator_.add_plain(a_, vector_, out_); }},
      {"MULTIPLY", [this] { evaluator_.multiply(a_, b_, out_); }},
      {"SQUARE", [this] { evaluator_.square(a_, out_); }},
      {"MULTIPLY_PLAIN", [this] { evaluator_.multiply_plain(a_, transformed_, out_); }},
      {"MULTIPLY_UNPREPARED", [this] { evaluator_.multiply_plain(a_, vector_, out_); }},
      {"MULTIPLY_SCALAR", [this] { evaluator_.multiply_plain(a_, scalar_, out_); }},
      {"RELINEARIZE", [this] { evaluator_.relinearize(product_, session_.relin_keys, out_); }},
      {"ROTATE", [this] { evaluator_.rotate_rows(a_, 1, session_.galois_keys, out_); }},
      {"ROTATE_HOISTED",
       [this] { evaluator_.rotate_rows(a_, 1, session_.galois_keys, hoisted(), out_); }},
      {"SWITCH_MODULUS", [this] { evaluator_.mod_switch_to_next(a_, out_); }},
      {"ENCODE", [this] { encode(); }},
      {"ENCRYPT", [this] { encrypt_seeded(); }},
      {"ENCRYPT_PUBLIC", [this] { session_.encryptor.encrypt(vector_, out_); }},
      {"DECRYPT", [this] { session_.decrypt(a_); }},
      {"ENCRYPT_DECRYPT", [this] { session_.decrypt(session_.encrypt(slots_)); }},
      {"TRANSFORM", [this] { transform(); }},
  };
};

}  // namespace baselines
