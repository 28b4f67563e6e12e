package dev.fhekernel.endtoend;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import java.util.zip.CRC32C;

/** Objects as they travel, by the offsets of docs/wire-format.md. */
final class Bytes {
  static final int HEADER = 68;
  static final int VERSION_AT = 4;
  static final int PLAN_AT = 16;
  static final int ROWS_AT = 52;
  static final int LENGTH_AT = 56;

  interface Writer {
    void writeTo(OutputStream out) throws IOException;
  }

  private Bytes() {}

  static byte[] of(Writer writer) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      writer.writeTo(out);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return out.toByteArray();
  }

  static InputStream sent(Writer writer) {
    return new ByteArrayInputStream(of(writer));
  }

  /** A changed copy whose checksums are right, as an attacker would send it. */
  static InputStream forged(byte[] object, Consumer<ByteBuffer> change) {
    ByteBuffer bytes = ByteBuffer.wrap(object.clone()).order(ByteOrder.LITTLE_ENDIAN);
    change.accept(bytes);
    seal(bytes, 0, HEADER - Integer.BYTES);
    seal(bytes, HEADER, object.length - Integer.BYTES);
    return new ByteArrayInputStream(bytes.array());
  }

  private static void seal(ByteBuffer bytes, int from, int to) {
    CRC32C checksum = new CRC32C();
    checksum.update(bytes.slice(from, to - from));
    bytes.putInt(to, (int) checksum.getValue());
  }
}
