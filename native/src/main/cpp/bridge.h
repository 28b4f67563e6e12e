// What Java calls. Seal.java documents each function, and its callers have checked every count,
// size and range against the plan.
#pragma once

namespace fhekernel {

struct Circuit;
struct Context;
struct Parts;
struct Plains;
struct PublicKey;
struct Secret;
struct Server;

using Word = long long;

int use_vector_code(int most_bits);

Context* new_context(const char* scheme, int degree, const Word* primes, int prime_count,
                     Word plain_modulus, Word scale, int security, bool packs_coefficients);
Plains* encode(const Context* context, int count, const int* lengths, const int* ntt_primes,
               const double* scales, const Word* values);

Parts* new_parts();
void append_seeded(const Context* context, Parts* parts, bool key, const Word* first,
                   const Word* seed);
void append_whole(const Context* context, Parts* parts, int primes, int polynomials, Word factor,
                  const Word* coefficients);
void append_shared(Parts* parts, const Parts* source, int index);
bool read_seed(const Parts* parts, int index, Word* seed);
Word read_part(const Parts* parts, int index, int polynomials, Word* coefficients);
Word read_rounded(const Context* context, const Parts* parts, int index, const int* widths,
                  const int* kept, int kept_count, Word* words);
void append_rounded(const Context* context, Parts* parts, int primes, int polynomials, Word factor,
                    const int* widths, const int* kept, int kept_count, const Word* words);

Secret* new_secret(const Context* context, const Word* coefficients);
void read_secret(const Secret* secret, Word* coefficients);
Parts* new_keys(const Secret* secret, bool public_key, bool relin_key, const int* steps,
                int step_count);
void encrypt_secret(const Secret* secret, const Word* slots, int length, Parts* parts);
void decrypt(Secret* secret, const Parts* parts, int index, double scale, Word* slots, int length);
double decrypt_sum(Secret* secret, const Parts* parts, int index, double scale);
int noise_budget(Secret* secret, const Parts* parts, int index);

PublicKey* new_public_key(const Context* context, const Parts* keys);
void encrypt_public(const PublicKey* key, const Word* slots, int length, Parts* parts);

bool can_run(const Circuit* circuit);
Server* new_server(const Context* context, const Circuit* circuit, const Parts* keys,
                   bool public_key, bool relin_key, const int* steps, int step_count,
                   const Plains* constants);
Server* new_server_like(const Server* other, const Circuit* circuit, const Plains* constants);
Parts* evaluate(const Server* server, const Parts* request, const Plains* plains, int rows,
                int threads);

void random_words(Word* words, int count);
void blind(const Server* server, const Parts* values, int index, const Word* factors,
           const Word* terms, int primes, int flood_bits, Parts* response);
Parts* add(const Context* context, const Parts* a, const Parts* b);
void sum_slots(const Server* server, const Parts* values, int index, int only_slot,
               const double* scales, Parts* parts);
void trim_memory();

void release(Context* context);
void release(Parts* parts);
void release(Plains* plains);
void release(PublicKey* key);
void release(Secret* secret);
void release(Server* server);

}  // namespace fhekernel
