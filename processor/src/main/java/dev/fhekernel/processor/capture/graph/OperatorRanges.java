package dev.fhekernel.processor.capture.graph;

import dev.fhekernel.runtime.internal.plan.ClearProgram.Operator;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.math.BigInteger;
import java.util.LongSummaryStatistics;
import java.util.stream.LongStream;

/** Bounds on division, shifts and bit operations, given those of their operands. */
final class OperatorRanges {
  private OperatorRanges() {}

  /** The operands fit a long, a divisor is not zero, and a distance is within the type's width. */
  static Range of(Operator operator, Range a, Range b) {
    return switch (operator) {
      case DIVIDE, FLOOR_DIVIDE -> quotient(operator, a, b);
      case REMAINDER -> {
        BigInteger most = b.min().abs().max(b.max().abs()).subtract(BigInteger.ONE);
        yield a.union(Range.of(0, 0)).narrowed(Range.spanning(most.negate(), most));
      }
      case FLOOR_MODULO -> Range.of(b.low() < 0 ? b.low() + 1 : 0, b.high() > 0 ? b.high() - 1 : 0);
      case AND -> bits(a, b).narrowed(mask(a)).narrowed(mask(b));
      case OR -> bits(a, b).narrowed(a.mayBeZero() && b.mayBeZero() ? Range.ANY : Range.NON_ZERO);
      case XOR -> bits(a, b);
      case SHIFT_LEFT ->
          a.times(
              Range.spanning(
                  BigInteger.ONE.shiftLeft((int) b.low()),
                  BigInteger.ONE.shiftLeft((int) b.high())));
      case SHIFT_RIGHT -> corners(operator, a, LongStream.of(b.low(), b.high()));
      case SHIFT_RIGHT_UNSIGNED ->
          a.isNatural()
              ? of(Operator.SHIFT_RIGHT, a, b)
              : b.low() > 0 ? Range.of(0, -1L >>> b.low()) : Range.of(ScalarType.LONG);
      default -> throw new IllegalArgumentException(operator + " has exact ranges");
    };
  }

  private static Range quotient(Operator operator, Range a, Range b) {
    if (a.low() == Long.MIN_VALUE && b.low() <= -1 && b.high() >= -1) {
      return Range.of(ScalarType.LONG);
    }
    return corners(
        operator,
        a,
        LongStream.of(b.low(), b.high(), -1, 1)
            .filter(d -> d != 0 && d >= b.low() && d <= b.high()));
  }

  private static Range corners(Operator operator, Range a, LongStream rights) {
    LongSummaryStatistics values =
        rights
            .flatMap(b -> LongStream.of(a.low(), a.high()).map(x -> operator.apply(x, b, 0)))
            .summaryStatistics();
    return Range.of(values.getMin(), values.getMax());
  }

  private static Range bits(Range a, Range b) {
    Range both = a.union(b);
    BigInteger limit =
        BigInteger.ONE.shiftLeft(Math.max(both.min().bitLength(), both.max().bitLength()));
    return Range.spanning(
        both.isNatural() ? BigInteger.ZERO : limit.negate(), limit.subtract(BigInteger.ONE));
  }

  private static Range mask(Range operand) {
    return operand.isNatural() ? Range.of(0, operand.high()) : Range.ANY;
  }
}
