package dev.fhekernel.runtime.internal.plan;

import java.util.List;
import java.util.stream.LongStream;

/**
 * A digit of an integer in two's complement: {@code x >> shift & mask}. The highest one is not
 * masked, so it has the sign. Thus all integers have their digits in the same places, whatever
 * their bounds.
 *
 * @param mask one less than a power of two, or {@link #HIGHEST}
 */
public record Digit(int shift, int mask) {
  public static final int HIGHEST = -1;

  /** The most values that a digit may have. */
  public static final int MOST_VALUES = 1024;

  /** What the client sends of a digit. An indicator is 1 or 0. */
  public enum Form {
    VALUE,
    EQUALS,
    EXCEEDS
  }

  /** A digit in some form. Only an indicator has a threshold, and else that is 0. */
  public record View(Digit digit, Form form, long threshold) {
    @Override
    public int hashCode() {
      return ((digit.shift * 2053 + digit.mask) * 3 + form.ordinal()) * 2053
          + Long.hashCode(threshold);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof View view
          && digit.equals(view.digit)
          && form == view.form
          && threshold == view.threshold;
    }

    public long of(long x) {
      long value = digit.of(x);
      return switch (form) {
        case VALUE -> value;
        case EQUALS -> value == threshold ? 1 : 0;
        case EXCEEDS -> value > threshold ? 1 : 0;
      };
    }

    /**
     * The views of this digit and form for every threshold, which a client sends all or none of.
     */
    public List<View> family(KernelParameter parameter) {
      if (form == Form.VALUE) {
        return List.of(this);
      }
      long[] values = digit.values(parameter.min(), parameter.max());
      // Nothing exceeds the greatest.
      return LongStream.of(values)
          .limit(values.length - (form == Form.EXCEEDS ? 1 : 0))
          .mapToObj(value -> new View(digit, form, value))
          .toList();
    }
  }

  public long of(long x) {
    return (x >> shift) & mask;
  }

  /** Whether it has few enough values for integers within these bounds. */
  public boolean suits(long min, long max) {
    if (mask != HIGHEST) {
      return mask > 0 && mask < MOST_VALUES && Integer.bitCount(mask + 1) == 1;
    }
    return Long.compareUnsigned((max >> shift) - (min >> shift), MOST_VALUES) < 0;
  }

  /** Its values, ascending, for integers within bounds that it {@link #suits}. */
  public long[] values(long min, long max) {
    long span = (max >> shift) - (min >> shift);
    long last = mask != HIGHEST && Long.compareUnsigned(span, mask) > 0 ? mask : span;
    return LongStream.rangeClosed(0, last).map(i -> ((min >> shift) + i) & mask).sorted().toArray();
  }
}
