// A response without the bits that decryption does not need: see docs/wire-format.md.
//
// A coefficient x modulo q travels as y = round(x·2^w / q) modulo 2^w, and comes back as
// round(y·q / 2^w). BGV's is divided by t before and multiplied by t after, so that what the
// rounding adds is a multiple of t, like all its noise. Since w <= 56 and 2^w <= q/2, rounding what
// came back gives y again.
#include <seal/util/ntt.h>
#include <seal/util/polyarithsmallmod.h>

#include <algorithm>
#include <iterator>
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

// From the x to the y. There is a row for each prime, as long as the values.
void round(const std::uint64_t* rows, const std::vector<Wide>& fractions, int width,
           std::vector<std::uint64_t>& values) {
  const std::size_t count = values.size();
  const auto rounded = [width](Wide sum) {
    return (static_cast<std::uint64_t>(sum >> 64) + (1ULL << (63 - width))) >> (64 - width);
  };
  // Nearly all responses have one prime or two, which are faster without an inner loop.
  const Wide first = fractions.front();
  const Wide last = fractions.back();
  if (fractions.size() == 1) {
    std::transform(rows, rows + count, values.begin(),
                   [=](std::uint64_t a) { return rounded(a * first); });
  } else if (fractions.size() == 2) {
    std::transform(rows, rows + count, rows + count, values.begin(),
                   [=](std::uint64_t a, std::uint64_t b) { return rounded(a * first + b * last); });
  } else {
    for (std::size_t i = 0; i < count; ++i) {
      Wide sum = 0;
      for (std::size_t row = 0; row < fractions.size(); ++row) {
        sum += rows[row * count + i] * fractions[row];
      }
      values[i] = rounded(sum);
    }
  }
}

// The way back, which spends the values. y·q = x·2^w + r, where r is the residue of least magnitude
// modulo 2^w. So x = -r / 2^w modulo each prime of q.
void restore(const Level& level, std::vector<std::uint64_t>& values, int width,
             std::uint64_t* row) {
  const std::uint64_t half = 1ULL << (width - 1);
  const std::uint64_t low_word = *level.total_coeff_modulus();
  for (std::uint64_t& value : values) {
    value = half - ((value * low_word + half) & (2 * half - 1));
  }
  for (const seal::Modulus& prime : level.parms().coeff_modulus()) {
    const std::uint64_t positive = (half / prime.value() + 1) * prime.value();
    std::transform(values.begin(), values.end(), row,
                   [positive](std::uint64_t value) { return value + positive; });
    seal::util::multiply_poly_scalar_coeffmod(
        row, values.size(),
        simd::times(unit_of_noise(level), simd::inverse_of(2 * half, prime), prime), prime, row);
    row += values.size();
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
  std::vector<std::uint64_t> few;
  std::vector<std::uint64_t> values;
  for (std::size_t power = 0; power < ciphertext.size(); ++power) {
    const std::uint64_t* rows = ciphertext.data(power);
    if (ciphertext.is_ntt_form()) {
      untransformed.assign(rows, rows + fractions.size() * degree);
      for (std::size_t row = 0; row < fractions.size(); ++row) {
        seal::util::inverse_ntt_negacyclic_harvey(&untransformed[row * degree],
                                                  level.small_ntt_tables()[row]);
      }
      rows = untransformed.data();
    }
    const bool is_sparse = power == 0 && kept_count > 0;
    for (std::size_t row = 0; is_sparse && row < fractions.size(); ++row) {
      std::transform(kept, kept + kept_count, std::back_inserter(few),
                     [own = rows + row * degree](int place) { return own[place]; });
    }
    values.resize(is_sparse ? static_cast<std::size_t>(kept_count) : degree);
    round(is_sparse ? few.data() : rows, fractions, widths[power], values);
    words = pack(values, widths[power], words);
  }
  return static_cast<Word>(ciphertext.correction_factor());
}

void append_rounded(const Context* context, Parts* parts, int primes, int polynomials, Word factor,
                    const int* widths, const int* kept, int kept_count, const Word* words) {
  seal::Ciphertext ciphertext = blank(*context->tools, primes, polynomials, factor);
  const Level& level = *context->tools->context.get_context_data(ciphertext.parms_id());
  const std::size_t degree = ciphertext.poly_modulus_degree();
  std::vector<int> places(kept, kept + kept_count);
  std::vector<std::uint64_t> few(places.size() * ciphertext.coeff_modulus_size());
  std::vector<std::uint64_t> values;
  for (std::size_t power = 0; power < ciphertext.size(); ++power) {
    std::uint64_t* rows = ciphertext.data(power);
    const bool is_sparse = power == 0 && kept_count > 0;
    values.resize(is_sparse ? places.size() : degree);
    words = unpack(words, widths[power], values);
    restore(level, values, widths[power], is_sparse ? few.data() : rows);
    for (std::size_t row = 0; row < ciphertext.coeff_modulus_size(); ++row, rows += degree) {
      for (std::size_t i = 0; is_sparse && i < places.size(); ++i) {
        rows[places[i]] = few[row * places.size() + i];
      }
      if (ciphertext.is_ntt_form()) {
        seal::util::ntt_negacyclic_harvey(rows, level.small_ntt_tables()[row]);
      }
    }
  }
  parts->list.push_back(std::make_shared<Part>(std::move(ciphertext), std::move(places)));
}

}  // namespace fhekernel
