package dev.fhekernel.processor.check;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.random.RandomGenerator;

/**
 * Draws the points at which two sides are compared. They are fresh in each build and cannot be
 * foreseen, so no plan can be made to pass them. They decide nothing else.
 */
final class Chance implements RandomGenerator {
  private final SecureRandom source = new SecureRandom();
  private final ByteBuffer drawn = ByteBuffer.allocate(1024).limit(0);

  @Override
  public long nextLong() {
    if (!drawn.hasRemaining()) {
      source.nextBytes(drawn.clear().array());
    }
    return drawn.getLong();
  }

  BigInteger number(int bits) {
    return new BigInteger(bits, source);
  }

  BigInteger prime(int bits) {
    return BigInteger.probablePrime(bits, source);
  }
}
