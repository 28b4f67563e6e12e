package dev.fhekernel.processor.capture.graph;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;

/**
 * A value tabulated over the few values of one secret. Operators on curves of the same base make
 * one table, which gives exact ranges and a single polynomial.
 */
public final class Curve {
  /** A table of n entries takes log2(n) levels of products. */
  static final int MOST_ENTRIES = 4096;

  private final Node base;
  private final long from;
  private final long[] values;
  private final boolean arithmetic;

  private Curve(Node base, long from, long[] values, boolean arithmetic) {
    this.base = base;
    this.from = from;
    this.values = values;
    this.arithmetic = arithmetic;
  }

  /** The value's own curve; or else, if it is a secret of few values, the identity on it. */
  static Optional<Curve> of(Scalar scalar) {
    if (!(scalar instanceof Scalar.Unknown unknown) || scalar.level() != Scalar.Level.NOBODY) {
      return Optional.empty();
    }
    return unknown.curve().or(() -> identity(unknown.node(), unknown.range()));
  }

  static Optional<Curve> identity(Node base, Range domain) {
    if (!domain.fitsLong() || domain.size().compareTo(BigInteger.valueOf(MOST_ENTRIES)) > 0) {
      return Optional.empty();
    }
    return Optional.of(
        new Curve(
            base,
            domain.low(),
            LongStream.rangeClosed(domain.low(), domain.high()).toArray(),
            true));
  }

  /** The node that a value's curve has as its base, without making the curve. */
  static Node baseOf(Scalar.Unknown value) {
    return value.curve().map(Curve::base).orElse(value.node());
  }

  Node base() {
    return base;
  }

  long from() {
    return from;
  }

  long[] values() {
    return values;
  }

  /** Whether only {@code + - *} made it, so that it needs no table. */
  boolean isArithmetic() {
    return arithmetic;
  }

  Range domain() {
    return Range.of(from, last());
  }

  Range range() {
    LongSummaryStatistics extremes = LongStream.of(values).summaryStatistics();
    return Range.of(extremes.getMin(), extremes.getMax());
  }

  /** Outside the domain the value is never used, so that at the nearest end will do. */
  long at(long point) {
    return values[(int) (Math.max(from, Math.min(last(), point)) - from)];
  }

  /** Another function of the base, over the same domain. */
  Curve with(LongUnaryOperator function, boolean stillArithmetic) {
    long[] others = new long[values.length];
    Arrays.setAll(others, i -> function.applyAsLong(from + i));
    return new Curve(base, from, others, arithmetic && stillArithmetic);
  }

  Curve restricted(Range bounds) {
    Range domain = domain().narrowed(bounds);
    long[] kept =
        Arrays.copyOfRange(values, (int) (domain.low() - from), (int) (domain.high() - from) + 1);
    return new Curve(base, domain.low(), kept, arithmetic);
  }

  /** The least interval of the base that has every point with this value. */
  Range where(long value) {
    LongSummaryStatistics points =
        LongStream.rangeClosed(from, last()).filter(x -> at(x) == value).summaryStatistics();
    return points.getCount() == 0 ? domain() : Range.of(points.getMin(), points.getMax());
  }

  private long last() {
    return from + (values.length - 1);
  }
}
