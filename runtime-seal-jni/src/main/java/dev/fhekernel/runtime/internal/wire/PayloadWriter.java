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
    for (long word : words) {
      buffer.putLong(word);
    }
    drain();
  }

  /** Packs polynomials, each coefficient to the width of its prime, lowest bit first. */
  void coefficients(LongBuffer coefficients, Form form) throws IOException {
    for (int row = 0; row < form.polynomials() * form.primes(); row++) {
      long prime = parameters.primes().get(row % form.primes());
      int width = Parameters.bitLength(prime);
      long word = 0;
      int filled = 0;
      for (int i = 0; i < parameters.degree(); i++) {
        long coefficient = coefficients.get();
        word |= coefficient << filled;
        filled += width;
        if (filled >= Long.SIZE) {
          buffer.putLong(word);
          filled -= Long.SIZE;
          word = coefficient >>> (width - filled);
        }
      }
      drain();
    }
  }

  void finish() throws IOException {
    buffer.putInt((int) checksum.getValue());
    drain();
  }

  /** The buffer may have held a secret key. */
  void wipe() {
    Arrays.fill(buffer.array(), (byte) 0);
  }

  private void drain() throws IOException {
    checksum.update(buffer.array(), 0, buffer.position());
    out.write(buffer.array(), 0, buffer.position());
    buffer.clear();
  }
}
