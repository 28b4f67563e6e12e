package dev.fhekernel.runtime.internal;

/** The Java types that kernels compute with. Every value travels as a long; true is 1. */
public enum ScalarType {
  BOOLEAN(boolean.class, 0, 1),
  BYTE(byte.class, Byte.MIN_VALUE, Byte.MAX_VALUE),
  SHORT(short.class, Short.MIN_VALUE, Short.MAX_VALUE),
  CHAR(char.class, Character.MIN_VALUE, Character.MAX_VALUE),
  INT(int.class, Integer.MIN_VALUE, Integer.MAX_VALUE),
  LONG(long.class, Long.MIN_VALUE, Long.MAX_VALUE);

  private final Class<?> primitive;
  private final long min;
  private final long max;

  ScalarType(Class<?> primitive, long min, long max) {
    this.primitive = primitive;
    this.min = min;
    this.max = max;
  }

  public Class<?> primitive() {
    return primitive;
  }

  public long min() {
    return min;
  }

  public long max() {
    return max;
  }
}
