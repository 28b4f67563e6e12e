package dev.fhekernel.runtime.internal.plan;

import dev.fhekernel.Scheme;
import java.util.List;

/**
 * SEAL's encryption parameters.
 *
 * @param scheme never {@code AUTO}
 * @param primes the coefficient modulus in SEAL's order. If there are several, the last is the
 *     special prime, which only keys have.
 */
public record Parameters(
    Scheme scheme, int degree, List<Long> primes, long plainModulus, int security) {
  public Parameters {
    primes = List.copyOf(primes);
  }

  public int rowSlots() {
    return degree / 2;
  }

  public static int bitLength(long modulus) {
    return Long.SIZE - Long.numberOfLeadingZeros(modulus);
  }

  /** The total length of the first primes, in bits. */
  public int bits(int count) {
    int bits = 0;
    for (int i = 0; i < count; i++) {
      bits += bitLength(primes.get(i));
    }
    return bits;
  }

  /** The number of primes that a fresh ciphertext has. */
  public int dataPrimes() {
    return Math.max(1, primes.size() - 1);
  }
}
