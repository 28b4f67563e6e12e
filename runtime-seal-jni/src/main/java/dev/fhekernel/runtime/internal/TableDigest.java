package dev.fhekernel.runtime.internal;

import dev.fhekernel.runtime.internal.plan.ScalarType;
import dev.fhekernel.runtime.internal.wire.Sha256;
import java.io.ByteArrayOutputStream;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;

/** A SHA-256 of a table's shape and values, which is the same for the compiler's model of it. */
public final class TableDigest {
  private enum Tag {
    NULL,
    SEQUENCE,
    INTEGER,
    REAL,
    OTHER
  }

  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final Function<Record, Object[]> components;
  private final ByteBuffer item = ByteBuffer.allocate(Character.BYTES + Long.BYTES);

  private TableDigest(Function<Record, Object[]> components) {
    this.components = components;
  }

  /** Takes nested arrays of primitives or their boxes. */
  public static String of(Object table) {
    return of(
        table,
        record -> {
          throw new IllegalArgumentException("Give " + record + " as an array of its components");
        });
  }

  /** Takes records too, each of which counts as an array of its components. */
  static String of(Object table, Function<Record, Object[]> components) {
    TableDigest digest = new TableDigest(components);
    digest.add(table);
    return HexFormat.of().formatHex(Sha256.of(List.of(digest.bytes.toByteArray())));
  }

  private void add(Object value) {
    if (value == null) {
      add(Tag.NULL, 0);
    } else if (value instanceof Record record) {
      add(components.apply(record));
    } else if (value.getClass().isArray()) {
      int length = Array.getLength(value);
      add(Tag.SEQUENCE, length);
      for (int i = 0; i < length; i++) {
        add(Array.get(value, i));
      }
    } else if (value instanceof Double || value instanceof Float) {
      add(Tag.REAL, Double.doubleToLongBits(((Number) value).doubleValue()));
    } else if (value instanceof Number || value instanceof Character || value instanceof Boolean) {
      add(Tag.INTEGER, ScalarType.unbox(value));
    } else {
      add(Tag.OTHER, 0);
    }
  }

  private void add(Tag tag, long value) {
    bytes.writeBytes(item.clear().putChar(tag.name().charAt(0)).putLong(value).array());
  }
}
