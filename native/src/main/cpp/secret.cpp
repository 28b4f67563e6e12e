// The key holder's side: keys, encryption and decryption.
#include <seal/decryptor.h>
#include <seal/encryptor.h>
#include <seal/keygenerator.h>

#include <algorithm>
#include <cstring>

#include "fhekernel/guards.h"
#include "parts.h"
#include "seeded.h"

namespace fhekernel {
namespace {

// Clears the stack that a scope's calls have used. SEAL passes its generators' seeds there, which
// give the key, and only chance has later calls overwrite them.
class StackWiper {
 public:
  [[gnu::noinline]] ~StackWiper() {
    // Deeper than those calls go, and within the 80 KiB that the JVM keeps for native code.
    unsigned char used[32 * 1024];
    seal::util::seal_memzero(used, sizeof used);
  }
};

std::vector<double> decoded(const Tools& tools, seal::Plaintext& plaintext, double scale) {
  std::vector<double> reals;
  plaintext.scale() = scale;
  tools.reals->decode(plaintext, reals, seal::MemoryPoolHandle::New(true));
  return reals;
}

// A ciphertext that decrypts as the part does at its kept coefficients, and has no noise elsewhere.
// Its first polynomial is c0 + c1·s + ..., which with the part gives the key.
seal::Ciphertext kept_only(const Tools& tools, const seal::SecretKey& key, const Part& part) {
  using namespace seal::util;
  seal::Ciphertext value(part.whole(), seal::MemoryPoolHandle::New(true));
  const auto level = tools.context.get_context_data(value.parms_id());
  const std::size_t degree = value.poly_modulus_degree();
  for (std::size_t row = 0; row < value.coeff_modulus_size(); ++row) {
    const NTTTables& prime = level->small_ntt_tables()[row];
    const auto of = [&](std::size_t power) { return value.data(power) + row * degree; };
    for (std::size_t power = 0; !value.is_ntt_form() && power < value.size(); ++power) {
      ntt_negacyclic_harvey(of(power), prime);
    }
    for (std::size_t power = value.size() - 1; power > 0; --power) {
      dyadic_product_coeffmod(of(power), key.data().data() + row * degree, degree, prime.modulus(),
                              of(power));
      add_poly_coeffmod(of(power - 1), of(power), degree, prime.modulus(), of(power - 1));
    }
    inverse_ntt_negacyclic_harvey(of(0), prime);
    std::copy_n(of(0), degree, of(1));
    std::fill_n(of(0), degree, 0);
    for (int place : part.kept()) {
      of(0)[place] = of(1)[place];
    }
    if (value.is_ntt_form()) {
      ntt_negacyclic_harvey(of(0), prime);
    }
  }
  value.resize(2);
  std::fill_n(value.data(1), value.coeff_modulus_size() * degree, 0);
  return value;
}

}  // namespace

// SEAL keeps each copy of the key here in a pool that it clears on release.
struct Secret {
  Secret(std::shared_ptr<const Tools> shared, const seal::SecretKey& secret_key)
      : tools(std::move(shared)),
        key(secret_key),
        encryptor(tools->context, key),
        decryptor(tools->context, key) {
    // A decryptor races when it first needs a higher power of the key, so that happens here.
    seal::Ciphertext product;
    product.resize(tools->context, tools->context.first_parms_id(), 4);
    product.is_ntt_form() = tools->is_transformed();
    seal::Plaintext unused;
    decryptor.decrypt(product, unused);
  }

  std::shared_ptr<const Tools> tools;
  seal::SecretKey key;
  seal::Encryptor encryptor;
  seal::Decryptor decryptor;
};

Secret* new_secret(const Context* context, const Word* coefficients) {
  const StackWiper wiper;
  const seal::SEALContext& seal_context = context->tools->context;
  if (coefficients == nullptr) {
    return new Secret(context->tools, seal::KeyGenerator(seal_context).secret_key());
  }
  const seal::EncryptionParameters& parameters = seal_context.key_context_data()->parms();
  seal::SecretKey key;
  key.data().resize(parameters.poly_modulus_degree() * parameters.coeff_modulus().size());
  std::copy_n(coefficients, key.data().coeff_count(), key.data().data());
  key.parms_id() = seal_context.key_parms_id();
  return new Secret(context->tools, key);
}

void read_secret(const Secret* secret, Word* coefficients) {
  std::copy_n(secret->key.data().data(), secret->key.data().coeff_count(), coefficients);
}

Parts* new_keys(const Secret* secret, bool public_key, bool relin_key, const int* steps,
                int step_count) {
  const StackWiper wiper;
  const seal::SEALContext& context = secret->tools->context;
  seal::KeyGenerator generator(context, secret->key);
  auto parts = std::make_unique<Parts>();
  const auto append = [&](std::vector<seal::PublicKey> keys) {
    for (seal::PublicKey& key : keys) {
      parts->list.push_back(Part::of_seeded(secret->tools, std::move(key.data())));
    }
  };
  if (public_key) {
    append({seeded(generator.create_public_key())});
  }
  if (relin_key) {
    append(std::move(seeded(generator.create_relin_keys()).data(0)));
  }
  for (int i = 0; i < step_count; ++i) {
    const auto element = context.key_context_data()->galois_tool()->get_elt_from_step(steps[i]);
    seal::GaloisKeys keys = seeded(generator.create_galois_keys(std::vector{element}));
    append(std::move(keys.data(seal::GaloisKeys::get_index(element))));
  }
  return parts.release();
}

void encrypt_secret(const Secret* secret, const Word* slots, int length, Parts* parts) {
  const StackWiper wiper;
  const seal::Plaintext plaintext = secret->tools->encode(slots, length);
  parts->list.push_back(
      Part::of_seeded(secret->tools, seeded(secret->encryptor.encrypt_symmetric(plaintext))));
}

void decrypt(Secret* secret, const Parts* parts, int index, double scale, Word* slots, int length) {
  const StackWiper wiper;
  // In CKKS it still has its noise, which with the ciphertext gives the key.
  seal::Plaintext plaintext(seal::MemoryPoolHandle::New(true));
  secret->decryptor.decrypt(parts->at(index).whole(), plaintext);
  if (secret->tools->reals) {
    const std::vector<double> reals = decoded(*secret->tools, plaintext, scale);
    std::memcpy(slots, reals.data(),
                std::min(reals.size(), static_cast<std::size_t>(length)) * sizeof(double));
    return;
  }
  std::vector<std::uint64_t> all;
  if (secret->tools->packs_coefficients) {
    all.assign(plaintext.data(), plaintext.data() + plaintext.coeff_count());
    all.resize(secret->tools->integers->slot_count());
  } else {
    secret->tools->integers->decode(plaintext, all);
  }
  std::copy_n(all.begin(), std::min(all.size(), static_cast<std::size_t>(length)), slots);
}

// The sum follows from the constant coefficient, which is the mean of the transformed ones.
double decrypt_sum(Secret* secret, const Parts* parts, int index, double scale) {
  const StackWiper wiper;
  const Tools& tools = *secret->tools;
  seal::Plaintext plaintext(seal::MemoryPoolHandle::New(true));
  secret->decryptor.decrypt(parts->at(index).whole(), plaintext);
  const auto level = tools.context.get_context_data(plaintext.parms_id());
  const std::size_t degree = level->parms().poly_modulus_degree();
  for (std::size_t row = 0; row < level->parms().coeff_modulus().size(); ++row) {
    const seal::util::NTTTables& prime = level->small_ntt_tables()[row];
    std::uint64_t* first = plaintext.data() + row * degree;
    std::fill_n(first, degree,
                seal::util::multiply_uint_mod(sum_modulo(first, first + degree, prime.modulus()),
                                              prime.inv_degree_modulo(), prime.modulus()));
  }
  return decoded(tools, plaintext, scale).front() * static_cast<double>(tools.reals->slot_count());
}

int noise_budget(Secret* secret, const Parts* parts, int index) {
  const StackWiper wiper;
  const Part& part = parts->at(index);
  return part.kept().empty() ? secret->decryptor.invariant_noise_budget(part.whole())
                             : secret->decryptor.invariant_noise_budget(
                                   kept_only(*secret->tools, secret->key, part));
}

void release(Secret* secret) { delete secret; }

}  // namespace fhekernel
