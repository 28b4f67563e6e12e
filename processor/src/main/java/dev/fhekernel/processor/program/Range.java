package dev.fhekernel.processor.program;

import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;

/**
 * An interval of integers.
 *
 * @param nonZero whether zero is known to be missing from it
 */
public record Range(BigInteger min, BigInteger max, boolean nonZero) {
  /** Past this, which only a modulus allows, bounds stop growing. They are then symmetric. */
  private static final BigInteger HUGE = BigInteger.ONE.shiftLeft(256);

  public static final Range ANY = new Range(HUGE.negate(), HUGE, false);
  public static final Range NON_ZERO = new Range(ANY.min, ANY.max, true);
  public static final Range TRUTH = of(0, 1);

  public static Range of(long min, long max) {
    return new Range(BigInteger.valueOf(min), BigInteger.valueOf(max), false);
  }

  public static Range of(ScalarType type) {
    return of(type.min(), type.max());
  }

  static Range spanning(BigInteger... values) {
    BigInteger min = Collections.min(Arrays.asList(values));
    BigInteger max = Collections.max(Arrays.asList(values));
    return min.abs().max(max.abs()).compareTo(HUGE) >= 0 ? ANY : new Range(min, max, false);
  }

  public long low() {
    return min.longValueExact();
  }

  public long high() {
    return max.longValueExact();
  }

  public BigInteger size() {
    return max.subtract(min).add(BigInteger.ONE);
  }

  public boolean isWithin(Range outer) {
    return min.compareTo(outer.min) >= 0 && max.compareTo(outer.max) <= 0;
  }

  public boolean fitsLong() {
    return min.bitLength() < Long.SIZE && max.bitLength() < Long.SIZE;
  }

  public boolean mayBeZero() {
    return !nonZero && min.signum() <= 0 && max.signum() >= 0;
  }

  public boolean isSingle() {
    return min.equals(max);
  }

  /** Whether its bounds have stopped growing, so that they bound nothing. */
  public boolean isUnbounded() {
    return max.compareTo(HUGE) >= 0 || min.compareTo(ANY.min) <= 0;
  }

  /** The value in it that is nearest to the given one. It fits a long. */
  public long clamp(long value) {
    return Math.max(low(), Math.min(high(), value));
  }

  public boolean isNatural() {
    return min.signum() >= 0;
  }

  public Range plus(Range other) {
    return isUnbounded() || other.isUnbounded()
        ? ANY
        : spanning(min.add(other.min), max.add(other.max));
  }

  public Range negated() {
    return new Range(max.negate(), min.negate(), nonZero);
  }

  public Range times(Range other) {
    return spanning(
        min.multiply(other.min),
        min.multiply(other.max),
        max.multiply(other.min),
        max.multiply(other.max));
  }

  public Range squared() {
    BigInteger nearest =
        min.signum() * max.signum() <= 0 ? BigInteger.ZERO : min.abs().min(max.abs());
    return spanning(nearest.pow(2), min.pow(2), max.pow(2));
  }

  public Range union(Range other) {
    return new Range(min.min(other.min), max.max(other.max), !mayBeZero() && !other.mayBeZero());
  }

  /**
   * The common part. If there is none the path cannot be taken, and this range is as good as any.
   */
  public Range narrowed(Range other) {
    BigInteger low = min.max(other.min);
    BigInteger high = max.min(other.max);
    boolean withoutZero = nonZero || other.nonZero;
    low = withoutZero && low.signum() == 0 ? BigInteger.ONE : low;
    high = withoutZero && high.signum() == 0 ? BigInteger.ONE.negate() : high;
    return low.compareTo(high) > 0 ? this : new Range(low, high, withoutZero);
  }

  /** Everything that is at least {@code gap} above some value of this range. */
  public Range above(int gap) {
    return new Range(min.add(BigInteger.valueOf(gap)), HUGE, false);
  }

  public Range below(int gap) {
    return negated().above(gap).negated();
  }

  @Override
  public String toString() {
    return isUnbounded() ? "of all integers" : "[" + min + ", " + max + "]";
  }
}
