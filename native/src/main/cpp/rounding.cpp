// A response without the bits that decryption does not need: see docs/wire-format.md.
//
// A coefficient x modulo q travels as y = round(x·2^w / q) modulo 2^w, and comes back as
// round(y·q / 2^w). BGV's is divided by t before and multiplied by t after, so that what the
// rounding adds is a multiple of t, like all its noise. Since w <= 56 and 2^w <= q/2, rounding what
// came back gives y again.
#include <seal/util/ntt.h>

#include <algorithm>
#include <vector>

#include "parts.h"
#include "simd/residues.h"

namespace fhekernel {
namespace {

__extension__ using Wide = unsigned __int128;
using Level = seal::SEALContext::ContextData;

std::uint64_t unit_of_noise(const Level& level) {
  const seal::EncryptionParameters& parameters = level.parms();
  return parameters.scheme() == seal::scheme_type::bgv ? parameters.plain_modulus().value() : 1;
}

// What each prime's residue adds to x/q modulo 1, in 128 binary places. The primes of a secure
// modulus add up to less than 2^64, so the first 64 places of the sum are off by at most one.
std::vector<Wide> fractions_of(const Level& level) {
  const seal::util::RNSBase& base = *level.rns_tool()->base_q();
  std::vector<Wide> fractions;
  for (std::size_t i = 0; i < base.size(); ++i) {
    const std::uint64_t p = base[i].value();
    const Wide shifted = Wide{simd::times(base.inv_punctured_prod_mod_base_array()[i].operand,
                                          simd::inverse_of(unit_of_noise(level), base[i]), base[i])}
                         << 64;
    fractions.push_back(((shifted / p) << 64) + ((shifted % p) << 64) / p);
  }
  return fractions;
}

// The coefficients that travel of one polynomial.
struct Selection {
  std::size_t operator[](std::size_t i) const {
    return places == nullptr ? i : static_cast<std::size_t>(places[i]);
  }

  const int* places;
  std::size_t count;
};

Selection selection_of(std::size_t polynomial, const int* kept, int kept_count,
                       std::size_t degree) {
  return polynomial == 0 && kept_count > 0 ? Selection{kept, static_cast<std::size_t>(kept_count)}
                                           : Selection{nullptr, degree};
}

// Lowest bit first, up to a whole word. Returns the end.
Word* pack(const std::vector<std::uint64_t>& values, int width, Word* words) {
  std::uint64_t word = 0;
  int filled = 0;
  for (std::uint64_t value : values) {
    word |= value << filled;
    filled += width;
    if (filled >= 64) {
      *words++ = static_cast<Word>(word);
      filled -= 64;
      word = value >> (width - filled);
    }
  }
  if (filled > 0) {
    *words++ = static_cast<Word>(word);
  }
  return words;
}

// Each value has the bits of the next ones above its own. Returns the end.
const Word* unpack(const Word* words, int width, std::vector<std::uint64_t>& values) {
  std::uint64_t word = 0;
  int available = 0;
  for (std::uint64_t& value : values) {
    value = word;
    if (available < width) {
      const auto fresh = static_cast<std::uint64_t>(*words++);
      value |= fresh << available;
      word = fresh >> (width - available);
      available += 64;
    } else {
      word >>= width;
    }
    available -= width;
  }
  return words;
}

// y·q = x·2^w + r, where r is the residue of least magnitude modulo 2^w. So x = -r / 2^w modulo
// each prime of q. `offsets` has r + 2^(w-1), which is not negative.
void restore(const Level& level, const std::vector<std::uint64_t>& offsets, int width,
             Selection selection, std::uint64_t* row) {
  using namespace seal::util;
  for (const seal::Modulus prime : level.parms().coeff_modulus()) {
    MultiplyUIntModOperand factor;
    factor.set(simd::times(unit_of_noise(level), simd::inverse_of(1ULL << width, prime), prime),
               prime);
    const std::uint64_t middle = multiply_uint_mod(1ULL << (width - 1), factor, prime);
    for (std::size_t i = 0; i < selection.count; ++i) {
      row[selection[i]] = sub_uint_mod(middle, multiply_uint_mod(offsets[i], factor, prime), prime);
    }
    row += level.parms().poly_modulus_degree();
  }
}

}  // namespace

Word read_rounded(const Context* context, const Parts* parts, int index, const int* widths,
                  const int* kept, int kept_count, Word* words) {
  const seal::Ciphertext& ciphertext = parts->at(index).whole();
  const Level& level = *context->tools->context.get_context_data(ciphertext.parms_id());
  const std::vector<Wide> fractions = fractions_of(level);
  const std::size_t degree = ciphertext.poly_modulus_degree();
  std::vector<std::uint64_t> untransformed;
  std::vector<std::uint64_t> values;
  for (std::size_t polynomial = 0; polynomial < ciphertext.size(); ++polynomial) {
    const std::uint64_t* rows = ciphertext.data(polynomial);
    if (ciphertext.is_ntt_form()) {
      untransformed.assign(rows, rows + fractions.size() * degree);
      for (std::size_t row = 0; row < fractions.size(); ++row) {
        seal::util::inverse_ntt_negacyclic_harvey(&untransformed[row * degree],
                                                  level.small_ntt_tables()[row]);
      }
      rows = untransformed.data();
    }
    const int width = widths[polynomial];
    const Selection selection = selection_of(polynomial, kept, kept_count, degree);
    values.resize(selection.count);
    for (std::size_t i = 0; i < selection.count; ++i) {
      Wide sum = 0;
      for (std::size_t row = 0; row < fractions.size(); ++row) {
        sum += rows[row * degree + selection[i]] * fractions[row];
      }
      values[i] = (static_cast<std::uint64_t>(sum >> 64) + (1ULL << (63 - width))) >> (64 - width);
    }
    words = pack(values, width, words);
  }
  return static_cast<Word>(ciphertext.correction_factor());
}

void append_rounded(const Context* context, Parts* parts, int primes, int polynomials, Word factor,
                    const int* widths, const int* kept, int kept_count, const Word* words) {
  seal::Ciphertext ciphertext = blank(*context->tools, primes, polynomials, factor);
  const Level& level = *context->tools->context.get_context_data(ciphertext.parms_id());
  const std::size_t degree = ciphertext.poly_modulus_degree();
  const std::uint64_t low_word = *level.total_coeff_modulus();
  std::vector<std::uint64_t> values;
  for (std::size_t polynomial = 0; polynomial < ciphertext.size(); ++polynomial) {
    const int width = widths[polynomial];
    const Selection selection = selection_of(polynomial, kept, kept_count, degree);
    values.resize(selection.count);
    words = unpack(words, width, values);
    for (std::uint64_t& value : values) {
      value = (value * low_word + (1ULL << (width - 1))) & ((1ULL << width) - 1);
    }
    restore(level, values, width, selection, ciphertext.data(polynomial));
    for (int row = 0; ciphertext.is_ntt_form() && row < primes; ++row) {
      seal::util::ntt_negacyclic_harvey(ciphertext.data(polynomial) + row * degree,
                                        level.small_ntt_tables()[row]);
    }
  }
  parts->list.push_back(
      std::make_shared<Part>(std::move(ciphertext), std::vector<int>(kept, kept + kept_count)));
}

}  // namespace fhekernel
