package dev.fhekernel.processor.program;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Arithmetic on longs must give what exact arithmetic does, right up to where longs end. */
class RangeTest {
  private static final List<BigInteger> BOUNDS =
      IntStream.of(0, 31, 32, 62, 63)
          .mapToObj(BigInteger.ONE::shiftLeft)
          .flatMap(power -> Stream.of(power, power.subtract(BigInteger.ONE)))
          .flatMap(bound -> Stream.of(bound, bound.negate()))
          .distinct()
          .toList();

  private static final List<Range> RANGES =
      BOUNDS.stream()
          .flatMap(
              min ->
                  BOUNDS.stream()
                      .filter(max -> min.compareTo(max) <= 0)
                      .map(max -> new Range(min, max, false)))
          .toList();

  @Test
  void sumsAndProductsSpanTheirCorners() {
    for (Range a : RANGES) {
      for (Range b : RANGES) {
        assertThat(a.plus(b)).isEqualTo(corners(a, b, BigInteger::add));
        assertThat(a.times(b)).isEqualTo(corners(a, b, BigInteger::multiply));
        assertThat(a.plus(b.negated())).isEqualTo(corners(a, b, BigInteger::subtract));
      }
    }
  }

  @Test
  void inclusionFollowsTheBounds() {
    for (Range a : RANGES) {
      for (Range b : RANGES) {
        BigInteger from = a.min().max(b.min());
        BigInteger to = a.max().min(b.max());
        assertThat(a.isWithin(b)).isEqualTo(from.equals(a.min()) && to.equals(a.max()));
        assertThat(a.narrowed(b))
            .isEqualTo(from.compareTo(to) > 0 ? a : new Range(from, to, false));
        assertThat(a.union(b).min()).isEqualTo(a.min().min(b.min()));
        assertThat(a.union(b).max()).isEqualTo(a.max().max(b.max()));
      }
    }
  }

  @Test
  void onlyFewValuesFitACurve() {
    assertThat(Curve.fits(Range.of(-1, Curve.MOST_ENTRIES - 2))).isTrue();
    assertThat(Curve.fits(Range.of(-1, Curve.MOST_ENTRIES - 1))).isFalse();
    for (Range range : RANGES) {
      assertWithMessage("%s", range)
          .that(Curve.fits(range))
          .isEqualTo(range.fitsLong() && range.size().bitLength() < Byte.SIZE);
    }
  }

  private static Range corners(Range a, Range b, BinaryOperator<BigInteger> operator) {
    List<BigInteger> values = new ArrayList<>();
    for (BigInteger x : List.of(a.min(), a.max())) {
      values.add(operator.apply(x, b.min()));
      values.add(operator.apply(x, b.max()));
    }
    return new Range(Collections.min(values), Collections.max(values), false);
  }
}
