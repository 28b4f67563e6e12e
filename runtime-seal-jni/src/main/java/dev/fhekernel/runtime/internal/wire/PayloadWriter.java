package dev.fhekernel.runtime.internal.wire;

import dev.fhekernel.runtime.internal.plan.Form;
import dev.fhekernel.runtime.internal.plan.Parameters;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;

/** Writes an envelope's payload, then its checksum. */
final class PayloadWriter {
  private final OutputStream out;
  private final Parameters parameters;
  private final CRC32C checksum = new CRC32C();
  private final ByteBuffer buffer;

  PayloadWriter(OutputStream out, Parameters parameters) {
    this.out = out;
    this.parameters = parameters;
    buffer = ByteBuffer.allocate(parameters.degree() * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
  }

  void bytes(byte[] bytes) throws IOException {
    checksum.update(bytes);
    out.write(bytes);
  }

  void words(long... words) throws IOException {
    for (int done = 0; done < words.length; done += parameters.degree()) {
      int count = Math.min(words.length - done, parameters.degree());
      buffer.asLongBuffer().put(words, done, count);
      buffer.position(count * Long.BYTES);
      drain();
    }
  }

  /**
   * How many coefficients pass through the heap together. Those that are kept off it are a secret
   * key's. A stream takes only arrays, and the collector leaves a copy of one that it moves, so a
   * key goes in the smallest pieces that fill whole words.
   */
  static int coefficientsAtOnce(LongBuffer coefficients, Parameters parameters) {
    return coefficients.isDirect() ? Long.SIZE : parameters.degree();
  }

  /** Packs polynomials, each coefficient to the width of its prime, lowest bit first. */
  void coefficients(LongBuffer coefficients, Form form) throws IOException {
    int count = coefficientsAtOnce(coefficients, parameters);
    for (int row = 0; row < form.polynomials() * form.primes(); row++) {
      int width = Parameters.bitLength(parameters.primes().get(row % form.primes()));
      for (int done = 0; done < parameters.degree(); done += count) {
        pack(coefficients, count, width);
        drain();
      }
    }
  }

  private void pack(LongBuffer coefficients, int count, int width) {
    long word = 0;
    int filled = 0;
    for (int i = 0; i < count; i++) {
      long coefficient = coefficients.get();
      word |= coefficient << filled;
      filled += width;
      if (filled >= Long.SIZE) {
        buffer.putLong(word);
        filled -= Long.SIZE;
        word = coefficient >>> (width - filled);
      }
    }
  }

  void finish() throws IOException {
    buffer.putInt((int) checksum.getValue());
    drain();
  }

  /** The buffer may hold the last piece of a secret key. */
  void wipe() {
    Arrays.fill(buffer.array(), (byte) 0);
  }

  private void drain() throws IOException {
    checksum.update(buffer.array(), 0, buffer.position());
    out.write(buffer.array(), 0, buffer.position());
    buffer.clear();
  }
}
