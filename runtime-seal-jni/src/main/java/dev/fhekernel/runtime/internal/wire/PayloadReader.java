package dev.fhekernel.runtime.internal.wire;

import dev.fhekernel.runtime.FheDataException;
import dev.fhekernel.runtime.FheDataException.Reason;
import dev.fhekernel.runtime.internal.plan.Form;
import dev.fhekernel.runtime.internal.plan.Parameters;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;

/** Reads an envelope's payload and checksum, and not a byte more. */
final class PayloadReader {
  /** A polynomial of the highest degree, modulo the widest prime, fits. */
  private static final int BUFFER_BYTES = 32768 * Long.BYTES;

  private final InputStream in;
  private final CRC32C checksum = new CRC32C();
  private final ByteBuffer buffer;
  private long left;

  PayloadReader(InputStream in, long length) {
    this.in = in;
    this.left = length;
    int capacity = (int) Math.max(Long.BYTES, Math.min(length, BUFFER_BYTES));
    buffer = ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN);
  }

  long left() {
    return left;
  }

  long word() throws IOException {
    return next(Long.BYTES).getLong();
  }

  /** Fills what remains of the buffer. */
  void words(LongBuffer into) throws IOException {
    while (into.hasRemaining()) {
      int count = Math.min(into.remaining(), buffer.capacity() / Long.BYTES);
      into.put(next(count * Long.BYTES).asLongBuffer());
    }
  }

  /** Passes bytes on as they arrive, so that a false length allocates nothing. */
  void transfer(long count, OutputStream to) throws IOException {
    for (long rest = count; rest > 0; rest -= buffer.limit()) {
      next((int) Math.min(rest, buffer.capacity()));
      to.write(buffer.array(), 0, buffer.limit());
    }
  }

  void coefficients(LongBuffer into, Form form, Parameters parameters) throws IOException {
    int count = PayloadWriter.coefficientsAtOnce(into, parameters);
    for (int row = 0; row < form.polynomials() * form.primes(); row++) {
      for (int done = 0; done < parameters.degree(); done += count) {
        unpack(into, count, parameters.primes().get(row % form.primes()));
      }
    }
  }

  private void unpack(LongBuffer into, int count, long prime) throws IOException {
    int width = Parameters.bitLength(prime);
    long mask = (1L << width) - 1;
    next(count / Byte.SIZE * width);
    long word = 0;
    int available = 0;
    long negativeIfAllInRange = -1;
    for (int i = 0; i < count; i++) {
      long bits = word;
      if (available < width) {
        long fresh = buffer.getLong();
        bits |= fresh << available;
        word = fresh >>> (width - available);
        available += Long.SIZE;
      } else {
        word >>>= width;
      }
      available -= width;
      negativeIfAllInRange &= (bits & mask) - prime;
      into.put(bits & mask);
    }
    if (negativeIfAllInRange >= 0) {
      throw Header.damaged("a coefficient is not below its prime");
    }
  }

  void finish() throws IOException {
    if (left != 0) {
      throw Header.damaged("it is longer than its content");
    }
    int expected = (int) checksum.getValue();
    if (fill(Integer.BYTES).getInt() != expected) {
      throw Header.damaged("its checksum is wrong");
    }
  }

  /** The buffer may hold the last piece of a secret key. */
  void wipe() {
    Arrays.fill(buffer.array(), (byte) 0);
  }

  private ByteBuffer next(int count) throws IOException {
    if (count > left) {
      throw Header.damaged("it is shorter than its content");
    }
    fill(count);
    left -= count;
    checksum.update(buffer.array(), 0, count);
    return buffer;
  }

  private ByteBuffer fill(int count) throws IOException {
    if (in.readNBytes(buffer.array(), 0, count) < count) {
      throw new FheDataException(
          Reason.TRUNCATED, "The data is truncated: it ends before the length that it gives.");
    }
    return buffer.clear().limit(count);
  }
}
