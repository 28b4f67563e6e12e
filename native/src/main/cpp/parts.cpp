#include "parts.h"

#include <seal/util/rlwe.h>

#include <algorithm>
#include <stdexcept>

namespace fhekernel {
namespace {

std::size_t words_in(const seal::Ciphertext& ciphertext, int polynomials) {
  return static_cast<std::size_t>(polynomials) * ciphertext.poly_modulus_degree() *
         ciphertext.coeff_modulus_size();
}

}  // namespace

std::shared_ptr<const Part> Part::of_seeded(std::shared_ptr<const Tools> tools,
                                            seal::Ciphertext seeded) {
  using Info = seal::UniformRandomGeneratorInfo;
  if (seeded.data(1)[0] != ~std::uint64_t{0}) {
    throw std::logic_error("SEAL did not keep the seed of a ciphertext");
  }
  Info info;
  info.load(reinterpret_cast<const seal::seal_byte*>(seeded.data(1) + 1),
            static_cast<std::size_t>(Info::SaveSize(seal::compr_mode_type::none)));
  if (info.type() != seal::prng_type::blake2xb) {
    throw std::logic_error("the wire format needs a SEAL whose default generator is Blake2xb");
  }
  return std::make_shared<Part>(std::move(tools), std::move(seeded), info.seed());
}

const seal::Ciphertext& Part::whole() const {
  if (seed_) {
    std::call_once(expanded_, [this] {
      const auto level = tools_->context.get_context_data(ciphertext_.parms_id());
      seal::util::sample_poly_uniform(std::make_shared<seal::Blake2xbPRNG>(*seed_), level->parms(),
                                      ciphertext_.data(1));
    });
  }
  return ciphertext_;
}

Parts* new_parts() { return new Parts; }

void append_seeded(const Context* context, Parts* parts, bool key, const Word* first,
                   const Word* seed) {
  const seal::SEALContext& seal_context = context->tools->context;
  seal::Ciphertext ciphertext;
  ciphertext.resize(seal_context, key ? seal_context.key_parms_id() : seal_context.first_parms_id(),
                    2);
  ciphertext.is_ntt_form() = key || context->tools->is_transformed();
  std::copy_n(first, words_in(ciphertext, 1), ciphertext.data());
  seal::prng_seed_type words;
  std::copy_n(seed, words.size(), words.begin());
  parts->list.push_back(std::make_shared<Part>(context->tools, std::move(ciphertext), words));
}

seal::Ciphertext blank(const Tools& tools, int primes, int polynomials, Word factor) {
  seal::Ciphertext ciphertext;
  ciphertext.resize(tools.context, tools.level(primes), static_cast<std::size_t>(polynomials));
  ciphertext.is_ntt_form() = tools.is_transformed();
  ciphertext.correction_factor() = static_cast<std::uint64_t>(factor);
  return ciphertext;
}

void append_whole(const Context* context, Parts* parts, int primes, int polynomials, Word factor,
                  const Word* coefficients) {
  seal::Ciphertext ciphertext = blank(*context->tools, primes, polynomials, factor);
  std::copy_n(coefficients, words_in(ciphertext, polynomials), ciphertext.data());
  parts->list.push_back(std::make_shared<Part>(std::move(ciphertext)));
}

void append_shared(Parts* parts, const Parts* source, int index) {
  parts->list.push_back(source->list.at(static_cast<std::size_t>(index)));
}

bool read_seed(const Parts* parts, int index, Word* seed) {
  const auto& words = parts->at(index).seed();
  if (words) {
    std::copy(words->begin(), words->end(), seed);
  }
  return words.has_value();
}

Word read_part(const Parts* parts, int index, int polynomials, Word* coefficients) {
  const Part& part = parts->at(index);
  const seal::Ciphertext& ciphertext =
      polynomials == 1 ? part.first_polynomial_only() : part.whole();
  if (static_cast<std::size_t>(polynomials) > ciphertext.size()) {
    throw std::out_of_range("the ciphertext has fewer polynomials than its plan says");
  }
  std::copy_n(ciphertext.data(), words_in(ciphertext, polynomials), coefficients);
  return static_cast<Word>(ciphertext.correction_factor());
}

void release(Parts* parts) { delete parts; }

}  // namespace fhekernel
