// SEAL returns seeded objects sealed in Serializable, which can only be saved in SEAL's format.
// Ours must not change with SEAL's, so we take the object out. An explicit instantiation may name a
// private member, and the build fails if that member changes.
#pragma once

#include <seal/galoiskeys.h>
#include <seal/publickey.h>
#include <seal/relinkeys.h>
#include <seal/serializable.h>

namespace fhekernel {

template <typename T, T seal::Serializable<T>::* kObject>
struct Opener {
  friend T seeded(seal::Serializable<T>&& sealed) { return std::move(sealed.*kObject); }
};

seal::Ciphertext seeded(seal::Serializable<seal::Ciphertext>&& sealed);
seal::GaloisKeys seeded(seal::Serializable<seal::GaloisKeys>&& sealed);
seal::PublicKey seeded(seal::Serializable<seal::PublicKey>&& sealed);
seal::RelinKeys seeded(seal::Serializable<seal::RelinKeys>&& sealed);

template struct Opener<seal::Ciphertext, &seal::Serializable<seal::Ciphertext>::obj_>;
template struct Opener<seal::GaloisKeys, &seal::Serializable<seal::GaloisKeys>::obj_>;
template struct Opener<seal::PublicKey, &seal::Serializable<seal::PublicKey>::obj_>;
template struct Opener<seal::RelinKeys, &seal::Serializable<seal::RelinKeys>::obj_>;

}  // namespace fhekernel
