package dev.fhekernel.processor.ir;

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

  /** The number of primes that a fresh ciphertext has. */
  public int dataPrimes() {
    return Math.max(1, primes.size() - 1);
  }
}
