package dev.fhekernel.runtime.internal.wire;

import dev.fhekernel.runtime.FheDataException;
import dev.fhekernel.runtime.FheDataException.Reason;
import dev.fhekernel.runtime.internal.plan.Provenance;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/**
 * The fixed start of an envelope. It has a checksum of its own, so that damage is never mistaken
 * for a mismatch.
 *
 * @param kernel a hash of the kernel's name
 * @param binding a hash of what the object needs of a plan: see {@link Bindings}
 * @param length the bytes of the payload
 */
record Header(int format, Label label, long kernel, UUID binding, long length) {
  static final int BYTES = 68;

  private static final byte[] MAGIC = {'F', 'H', 'E', 'K'};

  private static final int CHECKED = BYTES - Integer.BYTES;

  void writeTo(OutputStream out) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(BYTES).order(ByteOrder.LITTLE_ENDIAN);
    bytes.put(MAGIC).putShort((short) format).putShort((short) label.kind().code()).putLong(kernel);
    for (UUID identity : List.of(binding, label.key())) {
      bytes.putLong(identity.getMostSignificantBits()).putLong(identity.getLeastSignificantBits());
    }
    bytes.putInt(label.parameter()).putInt(label.rows()).putLong(length);
    out.write(bytes.putInt(checksum(bytes)).array());
  }

  static Header readFrom(InputStream in) throws IOException {
    byte[] read = in.readNBytes(BYTES);
    int known = Math.min(read.length, MAGIC.length);
    if (!Arrays.equals(read, 0, known, MAGIC, 0, known)) {
      throw new FheDataException(Reason.FOREIGN, "This is foreign data: not fhekernel's.");
    }
    if (read.length < BYTES) {
      throw new FheDataException(
          Reason.TRUNCATED, "The data is truncated: it ends after " + read.length + " bytes.");
    }
    ByteBuffer bytes = ByteBuffer.wrap(read).order(ByteOrder.LITTLE_ENDIAN).position(MAGIC.length);
    if (bytes.getInt(CHECKED) != checksum(bytes)) {
      throw damaged("its header's checksum is wrong");
    }
    int format = Short.toUnsignedInt(bytes.getShort());
    if (format < 1 || format > Provenance.LATEST_FORMAT) {
      throw new FheDataException(
          Reason.OTHER_VERSION,
          "The data has format version " + format + ". Upgrade fhekernel to read it.");
    }
    int code = bytes.getShort();
    Kind kind =
        Stream.of(Kind.values())
            .filter(candidate -> candidate.code() == code)
            .findFirst()
            .orElseThrow(() -> damaged("it is of no known kind"));
    long kernel = bytes.getLong();
    UUID binding = new UUID(bytes.getLong(), bytes.getLong());
    UUID key = new UUID(bytes.getLong(), bytes.getLong());
    Label label = new Label(kind, key, bytes.getInt(), bytes.getInt());
    return new Header(format, label, kernel, binding, bytes.getLong());
  }

  static FheDataException damaged(String why) {
    return new FheDataException(Reason.DAMAGED, "The data is damaged: " + why + ".");
  }

  private static int checksum(ByteBuffer bytes) {
    CRC32C checksum = new CRC32C();
    checksum.update(bytes.slice(0, CHECKED));
    return (int) checksum.getValue();
  }
}
