package dev.fhekernel.processor.program;

import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.Objects;

/** An interval of integers. Nearly all fit longs, and are then computed on longs. */
public final class Range {
  /** Past this, which only a modulus allows, bounds stop growing. They are then symmetric. */
  private static final BigInteger HUGE = BigInteger.ONE.shiftLeft(256);

  private static final BigInteger MINUS_HUGE = HUGE.negate();

  public static final Range ANY = new Range(MINUS_HUGE, HUGE, false);
  public static final Range NON_ZERO = new Range(MINUS_HUGE, HUGE, true);
  public static final Range TRUTH = of(0, 1);

  private record Wide(BigInteger min, BigInteger max) {}

  /** Null exactly if both bounds fit longs. Otherwise the two longs are 0. */
  private final Wide wide;

  private final long low;
  private final long high;
  private final boolean nonZero;

  public Range(BigInteger min, BigInteger max, boolean nonZero) {
    boolean fits = min.bitLength() < Long.SIZE && max.bitLength() < Long.SIZE;
    wide = fits ? null : new Wide(min, max);
    low = fits ? min.longValue() : 0;
    high = fits ? max.longValue() : 0;
    this.nonZero = nonZero;
  }

  private Range(long low, long high, boolean nonZero) {
    wide = null;
    this.low = low;
    this.high = high;
    this.nonZero = nonZero;
  }

  public static Range of(long min, long max) {
    return new Range(min, max, false);
  }

  public static Range of(ScalarType type) {
    return of(type.min(), type.max());
  }

  static Range spanning(BigInteger... values) {
    BigInteger min = Collections.min(Arrays.asList(values));
    BigInteger max = Collections.max(Arrays.asList(values));
    return min.abs().max(max.abs()).compareTo(HUGE) >= 0 ? ANY : new Range(min, max, false);
  }

  private static Range spanning(long a, long b) {
    return of(Math.min(a, b), Math.max(a, b));
  }

  public BigInteger min() {
    return fitsLong() ? BigInteger.valueOf(low) : wide.min();
  }

  public BigInteger max() {
    return fitsLong() ? BigInteger.valueOf(high) : wide.max();
  }

  /** Whether zero is known to be missing from it. */
  public boolean nonZero() {
    return nonZero;
  }

  public long low() {
    return fitsLong() ? low : wide.min().longValueExact();
  }

  public long high() {
    return fitsLong() ? high : wide.max().longValueExact();
  }

  public BigInteger size() {
    return max().subtract(min()).add(BigInteger.ONE);
  }

  public boolean isWithin(Range outer) {
    if (fitsLong() && outer.fitsLong()) {
      return low >= outer.low && high <= outer.high;
    }
    return min().compareTo(outer.min()) >= 0 && max().compareTo(outer.max()) <= 0;
  }

  public boolean fitsLong() {
    return wide == null;
  }

  public boolean mayBeZero() {
    if (nonZero) {
      return false;
    }
    return fitsLong() ? (low <= 0 && high >= 0) : (min().signum() <= 0 && max().signum() >= 0);
  }

  public boolean isSingle() {
    return fitsLong() ? low == high : min().equals(max());
  }

  /** Whether its bounds have stopped growing, so that they bound nothing. */
  public boolean isUnbounded() {
    return !fitsLong() && (max().compareTo(HUGE) >= 0 || min().compareTo(MINUS_HUGE) <= 0);
  }

  /** The value in it that is nearest to the given one. It fits a long. */
  public long clamp(long value) {
    return Math.max(low(), Math.min(high(), value));
  }

  public boolean isNatural() {
    return fitsLong() ? low >= 0 : min().signum() >= 0;
  }

  /** Both bounds are at least -2^bits, and less than 2^bits. */
  private int bits() {
    return fitsLong()
        ? Long.SIZE - Long.numberOfLeadingZeros((low < 0 ? ~low : low) | (high < 0 ? ~high : high))
        : Long.SIZE;
  }

  public Range plus(Range other) {
    if (Math.max(bits(), other.bits()) < Long.SIZE - 1) {
      return spanning(low + other.low, high + other.high);
    }
    return isUnbounded() || other.isUnbounded()
        ? ANY
        : spanning(min().add(other.min()), max().add(other.max()));
  }

  public Range negated() {
    return bits() < Long.SIZE - 1
        ? new Range(-high, -low, nonZero)
        : new Range(max().negate(), min().negate(), nonZero);
  }

  public Range times(Range other) {
    if (bits() + other.bits() < Long.SIZE - 1) {
      Range byLow = spanning(low * other.low, low * other.high);
      Range byHigh = spanning(high * other.low, high * other.high);
      return of(Math.min(byLow.low, byHigh.low), Math.max(byLow.high, byHigh.high));
    }
    return spanning(
        min().multiply(other.min()),
        min().multiply(other.max()),
        max().multiply(other.min()),
        max().multiply(other.max()));
  }

  public Range squared() {
    BigInteger min = min();
    BigInteger max = max();
    BigInteger nearest =
        min.signum() * max.signum() <= 0 ? BigInteger.ZERO : min.abs().min(max.abs());
    return spanning(nearest.pow(2), min.pow(2), max.pow(2));
  }

  public Range union(Range other) {
    boolean withoutZero = !mayBeZero() && !other.mayBeZero();
    return fitsLong() && other.fitsLong()
        ? new Range(Math.min(low, other.low), Math.max(high, other.high), withoutZero)
        : new Range(min().min(other.min()), max().max(other.max()), withoutZero);
  }

  /**
   * The common part. If there is none the path cannot be taken, and this range is as good as any.
   */
  public Range narrowed(Range other) {
    boolean withoutZero = nonZero || other.nonZero;
    if (fitsLong() && other.fitsLong() && !withoutZero) {
      long least = Math.max(low, other.low);
      long most = Math.min(high, other.high);
      return least > most ? this : of(least, most);
    }
    BigInteger from = min().max(other.min());
    BigInteger to = max().min(other.max());
    from = withoutZero && from.signum() == 0 ? BigInteger.ONE : from;
    to = withoutZero && to.signum() == 0 ? BigInteger.ONE.negate() : to;
    return from.compareTo(to) > 0 ? this : new Range(from, to, withoutZero);
  }

  /** Everything that is at least {@code gap} above some value of this range. */
  public Range above(int gap) {
    return new Range(min().add(BigInteger.valueOf(gap)), HUGE, false);
  }

  public Range below(int gap) {
    return negated().above(gap).negated();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Range range
        && low == range.low
        && high == range.high
        && nonZero == range.nonZero
        && Objects.equals(wide, range.wide);
  }

  @Override
  public int hashCode() {
    return fitsLong() ? Long.hashCode(low * 0x9E3779B97F4A7C15L + high) : wide.hashCode();
  }

  @Override
  public String toString() {
    return isUnbounded() ? "of all integers" : "[" + min() + ", " + max() + "]";
  }
}
