package dev.fhekernel;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Helpers for kernels. They are ordinary Java that changes no argument. Those on whole arrays are
 * no faster than the loops that they stand for. Steps and exponents must be known at compile time.
 */
public final class Fhe {
  private Fhe() {}

  /**
   * Returns the value, which is from {@code min} to {@code max}. In a kernel this narrows the
   * value's range at no cost. The server cannot check a secret, so where this would throw, the
   * whole response is unspecified. On plain values alone, {@code evaluate} throws too.
   *
   * @throws IllegalArgumentException if the value is outside
   */
  public static int within(int value, int min, int max) {
    return (int) within((long) value, min, max);
  }

  /**
   * Returns the value, as {@link #within(int, int, int)} does.
   *
   * @throws IllegalArgumentException if the value is outside
   */
  public static long within(long value, long min, long max) {
    if (value < min || value > max) {
      throw outside(value, min, max);
    }
    return value;
  }

  /**
   * Returns the value, as {@link #within(int, int, int)} does.
   *
   * @throws IllegalArgumentException if the value is outside, or is not a number
   */
  public static double within(double value, double min, double max) {
    if (value >= min && value <= max) {
      return value;
    }
    throw outside(value, min, max);
  }

  private static IllegalArgumentException outside(Number value, Number min, Number max) {
    return new IllegalArgumentException(value + " is not within [" + min + ", " + max + "]");
  }

  /** Returns a copy in which each element has moved towards the start, and round to the end. */
  public static int[] rotateLeft(int[] values, int steps) {
    return IntStream.range(0, values.length)
        .map(i -> values[Math.floorMod((long) i + steps, values.length)])
        .toArray();
  }

  /** Returns a copy in which each element has moved towards the start, and round to the end. */
  public static long[] rotateLeft(long[] values, int steps) {
    return IntStream.range(0, values.length)
        .mapToLong(i -> values[Math.floorMod((long) i + steps, values.length)])
        .toArray();
  }

  /** Returns a copy in which each element has moved towards the end, and round to the start. */
  public static int[] rotateRight(int[] values, int steps) {
    return rotateLeft(values, -Math.floorMod(steps, Math.max(1, values.length)));
  }

  /** Returns a copy in which each element has moved towards the end, and round to the start. */
  public static long[] rotateRight(long[] values, int steps) {
    return rotateLeft(values, -Math.floorMod(steps, Math.max(1, values.length)));
  }

  /** Returns the sum of the elements. */
  public static int sum(int[] values) {
    return Arrays.stream(values).sum();
  }

  /** Returns the sum of the elements. */
  public static long sum(long[] values) {
    return Arrays.stream(values).sum();
  }

  /** Returns the product of the elements. */
  public static int product(int[] values) {
    return Arrays.stream(values).reduce(1, (a, b) -> a * b);
  }

  /** Returns the product of the elements. */
  public static long product(long[] values) {
    return Arrays.stream(values).reduce(1, (a, b) -> a * b);
  }

  /** Returns the square. */
  public static int square(int value) {
    return value * value;
  }

  /** Returns the square. */
  public static long square(long value) {
    return value * value;
  }

  /** Returns the square of each element. */
  public static int[] square(int[] values) {
    return power(values, 2);
  }

  /** Returns the square of each element. */
  public static long[] square(long[] values) {
    return power(values, 2);
  }

  /** Returns a power, whose exponent must not be negative. */
  public static int power(int value, int exponent) {
    if (exponent < 0) {
      throw new IllegalArgumentException("the exponent is negative: " + exponent);
    }
    return exponent == 0 ? 1 : power(value * value, exponent / 2) * (exponent % 2 == 0 ? 1 : value);
  }

  /** Returns a power, whose exponent must not be negative. */
  public static long power(long value, int exponent) {
    if (exponent < 0) {
      throw new IllegalArgumentException("the exponent is negative: " + exponent);
    }
    return exponent == 0 ? 1 : power(value * value, exponent / 2) * (exponent % 2 == 0 ? 1 : value);
  }

  /** Returns a power of each element. */
  public static int[] power(int[] values, int exponent) {
    return Arrays.stream(values).map(value -> power(value, exponent)).toArray();
  }

  /** Returns a power of each element. */
  public static long[] power(long[] values, int exponent) {
    return Arrays.stream(values).map(value -> power(value, exponent)).toArray();
  }

  /** Returns the sums of two arrays of one length, element by element. */
  public static int[] add(int[] a, int[] b) {
    return indices(a.length, b.length).map(i -> a[i] + b[i]).toArray();
  }

  /** Returns the sums of two arrays of one length, element by element. */
  public static long[] add(long[] a, long[] b) {
    return indices(a.length, b.length).mapToLong(i -> a[i] + b[i]).toArray();
  }

  /** Returns the differences of two arrays of one length, element by element. */
  public static int[] subtract(int[] a, int[] b) {
    return indices(a.length, b.length).map(i -> a[i] - b[i]).toArray();
  }

  /** Returns the differences of two arrays of one length, element by element. */
  public static long[] subtract(long[] a, long[] b) {
    return indices(a.length, b.length).mapToLong(i -> a[i] - b[i]).toArray();
  }

  /** Returns the products of two arrays of one length, element by element. */
  public static int[] multiply(int[] a, int[] b) {
    return indices(a.length, b.length).map(i -> a[i] * b[i]).toArray();
  }

  /** Returns the products of two arrays of one length, element by element. */
  public static long[] multiply(long[] a, long[] b) {
    return indices(a.length, b.length).mapToLong(i -> a[i] * b[i]).toArray();
  }

  private static IntStream indices(int length, int otherLength) {
    if (length != otherLength) {
      throw new IllegalArgumentException("the lengths differ: " + length + " and " + otherLength);
    }
    return IntStream.range(0, length);
  }
}
