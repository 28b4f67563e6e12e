// Four kernels written against SEAL directly, with layout, scheme and primes tuned for the round
// trip. Each takes the elements of its parameters one after another.
#pragma once

#include <seal/util/rlwe.h>

#include <string>

#include "session.h"

namespace baselines {

class HandWritten {
 public:
  explicit HandWritten(const char* name) : name_(name), session_(setting(name_), steps(name_)) {}

  // Returns the bytes of the request, seeded, and of the response, both packed to their primes.
  long long round_trip(const long long* in, long long* out, int results) {
    bits_ = 0;
    seal::Ciphertext response = name_ == "dot32"      ? dot(in)
                                : name_ == "matMul4"  ? mat_mul(in)
                                : name_ == "roberts5" ? roberts(in)
                                                      : poly_reg(in);
    evaluator_.mod_switch_to_inplace(response, session_.context.last_parms_id());
    count(response, response.size());
    const std::vector<std::uint64_t> slots = session_.decrypt(response);
    std::copy_n(slots.begin(), results, out);
    return static_cast<long long>(bits_ / 8);
  }

 private:
  static seal::EncryptionParameters setting(const std::string& name) {
    if (name == "polyReg32") {
      return parameters(true, 4096, seal::CoeffModulus::Create(4096, {46, 44, 19}));
    }
    return parameters(true, 4096, seal::CoeffModulus::Create(4096, {40, 25, 40}));
  }

  static std::vector<int> steps(const std::string& name) {
    return name == "dot32" ? std::vector{16, 8, 4, 2, 1} : std::vector{32, 16};
  }

  // The server expands the seed of each ciphertext that it receives.
  template <typename Slot>
  seal::Ciphertext send(int count_of_slots, Slot slot) {
    std::vector<std::uint64_t> slots;
    for (int i = 0; i < count_of_slots; ++i) {
      slots.push_back(static_cast<std::uint64_t>(slot(i)));
    }
    seal::Ciphertext ciphertext = session_.encrypt(slots);
    expanded_.resize(ciphertext.poly_modulus_degree() * ciphertext.coeff_modulus_size());
    seal::util::sample_poly_uniform(seal::Blake2xbPRNGFactory().create(),
                                    session_.context.first_context_data()->parms(),
                                    expanded_.data());
    count(ciphertext, 1);
    return ciphertext;
  }

  void count(const seal::Ciphertext& ciphertext, std::size_t polynomials) {
    const auto level = session_.context.get_context_data(ciphertext.parms_id());
    bits_ += polynomials * ciphertext.poly_modulus_degree() *
             static_cast<std::size_t>(level->total_coeff_modulus_bit_count());
  }

  // Rotations are cheapest on the last prime.
  seal::Ciphertext fold(seal::Ciphertext product, std::initializer_list<int> steps) const {
    evaluator_.relinearize_inplace(product, session_.relin_keys);
    evaluator_.mod_switch_to_next_inplace(product);
    seal::Ciphertext rotated;
    for (int step : steps) {
      evaluator_.rotate_rows(product, step, session_.galois_keys, rotated);
      evaluator_.add_inplace(product, rotated);
    }
    return product;
  }

  seal::Ciphertext dot(const long long* in) {
    seal::Ciphertext a = send(32, [&](int i) { return in[i]; });
    evaluator_.multiply_inplace(a, send(32, [&](int i) { return in[32 + i]; }));
    return fold(std::move(a), {16, 8, 4, 2, 1});
  }

  // Slot 16k + 4i + j holds a[i][k] and b[k][j].
  seal::Ciphertext mat_mul(const long long* in) {
    seal::Ciphertext a = send(64, [&](int s) { return in[s / 4 % 4 * 4 + s / 16]; });
    evaluator_.multiply_inplace(a, send(64, [&](int s) { return in[16 + s / 16 * 4 + s % 4]; }));
    return fold(std::move(a), {32, 16});
  }

  // Both differences lie side by side, so two inputs, one square and one rotation do.
  seal::Ciphertext roberts(const long long* in) {
    const auto pixel = [&](int slot, int down, int right) {
      const int row = slot % 32 / 5 + down;
      const int column = slot % 32 % 5 + right;
      return row < 5 && column < 5 ? in[5 * row + column] : 0;
    };
    seal::Ciphertext upper = send(57, [&](int s) { return pixel(s, 0, s / 32); });
    evaluator_.sub_inplace(upper, send(57, [&](int s) { return pixel(s, 1, 1 - s / 32); }));
    evaluator_.square_inplace(upper);
    return fold(std::move(upper), {32});
  }

  // Without any key switch: a·x·x has four polynomials, which the client decrypts as they are.
  seal::Ciphertext poly_reg(const long long* in) {
    const auto parameter = [&](int index) {
      return send(32, [&](int i) { return in[32 * index + i]; });
    };
    const seal::Ciphertext x = parameter(0);
    seal::Ciphertext sum = parameter(2);
    evaluator_.multiply_inplace(sum, x);
    evaluator_.add_inplace(sum, parameter(3));
    evaluator_.multiply_inplace(sum, x);
    evaluator_.add_inplace(sum, parameter(1));
    evaluator_.add_inplace(sum, parameter(4));
    return sum;
  }

  std::string name_;
  Session session_;
  const seal::Evaluator& evaluator_ = session_.evaluator;
  std::vector<std::uint64_t> expanded_;
  std::size_t bits_ = 0;
};

}  // namespace baselines
