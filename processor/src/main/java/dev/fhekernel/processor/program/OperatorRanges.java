package dev.fhekernel.processor.program;

import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.math.BigInteger;
import java.util.LongSummaryStatistics;
import java.util.stream.LongStream;

/** Bounds on division, shifts and bit operations, given those of their operands. */
public final class OperatorRanges {
  private static final Range UNSIGNED_INT = Range.of(0, 0xFFFFFFFFL);

  private OperatorRanges() {}

  /** Takes an opcode that {@link Opcode#isBounded}, and any operands. */
  static Range of(Opcode opcode, ScalarType type, Range a, Range b) {
    return mayWrap(opcode, type, a, b) ? Range.of(type) : unwrapped(opcode, type, a, b);
  }

  /** Whether an operand or the result may be cut to the type. */
  public static boolean mayWrap(Opcode opcode, ScalarType type, Range a, Range b) {
    return !suits(opcode, type, a, b) || !unwrapped(opcode, type, a, b).isWithin(Range.of(type));
  }

  private static Range unwrapped(Opcode opcode, ScalarType type, Range a, Range b) {
    boolean unsigned =
        opcode == Opcode.SHIFT_RIGHT_UNSIGNED && type == ScalarType.INT && !a.isNatural();
    return onLongs(opcode, unsigned ? UNSIGNED_INT : a, b);
  }

  /** Whether the operation on ints gives what it would on longs. */
  static boolean isAlikeOnLongs(Opcode opcode, Range a, Range b) {
    return suits(opcode, ScalarType.INT, a, b)
        && onLongs(opcode, a, b).isWithin(Range.of(ScalarType.INT));
  }

  /** Whether the operation, with this second operand, gives its first. */
  public static boolean leavesUnchanged(Opcode opcode, Range a, long b) {
    return switch (opcode) {
      case DIVIDE, FLOOR_DIVIDE -> b == 1;
      case REMAINDER, FLOOR_MODULO -> b > 0 && a.isWithin(Range.of(0, b - 1));
      case AND -> b == -1 || ((b & (b + 1)) == 0 && a.isWithin(Range.of(0, b)));
      default -> b == 0;
    };
  }

  /** The distances that a shift of this type takes as they are. */
  public static Range distances(ScalarType type) {
    return Range.of(0, (type == ScalarType.INT ? Integer.SIZE : Long.SIZE) - 1);
  }

  private static boolean suits(Opcode opcode, ScalarType type, Range a, Range b) {
    return a.isWithin(Range.of(type))
        && b.isWithin(opcode.isShift() ? distances(type) : Range.of(type));
  }

  private static Range onLongs(Opcode opcode, Range a, Range b) {
    return switch (opcode) {
      case DIVIDE, FLOOR_DIVIDE -> quotient(opcode, a, b);
      case REMAINDER -> {
        BigInteger most = b.min().abs().max(b.max().abs()).subtract(BigInteger.ONE);
        yield a.union(Range.of(0, 0)).narrowed(Range.spanning(most.negate(), most));
      }
      case FLOOR_MODULO -> Range.of(b.low() < 0 ? b.low() + 1 : 0, b.high() > 0 ? b.high() - 1 : 0);
      case AND -> bits(a, b).narrowed(mask(a)).narrowed(mask(b));
      case OR -> bits(a, b).narrowed(a.mayBeZero() && b.mayBeZero() ? Range.ANY : Range.NON_ZERO);
      case XOR -> bits(a, b);
      case SHIFT_LEFT -> a.times(powersOfTwo(b));
      case SHIFT_RIGHT -> corners(opcode, a, LongStream.of(b.low(), b.high()));
      case SHIFT_RIGHT_UNSIGNED ->
          a.isNatural()
              ? onLongs(Opcode.SHIFT_RIGHT, a, b)
              : b.low() > 0 ? Range.of(0, -1L >>> b.low()) : Range.of(ScalarType.LONG);
      case BIT_COUNT -> Range.of(0, a.isNatural() ? a.max().bitLength() : Long.SIZE);
      case LEADING_ZEROS ->
          Range.of(a.isNatural() ? Long.SIZE - a.max().bitLength() : 0, Long.SIZE);
      default -> Range.of(ScalarType.LONG);
    };
  }

  /** The factors that shifts to the left by these distances stand for. */
  private static Range powersOfTwo(Range distances) {
    return Range.spanning(
        BigInteger.ONE.shiftLeft((int) distances.low()),
        BigInteger.ONE.shiftLeft((int) distances.high()));
  }

  private static Range quotient(Opcode opcode, Range a, Range b) {
    if (a.low() == Long.MIN_VALUE && b.low() <= -1 && b.high() >= -1) {
      return Range.of(ScalarType.LONG);
    }
    return corners(
        opcode,
        a,
        LongStream.of(b.low(), b.high(), -1, 0, 1)
            .filter(d -> d >= b.low() && d <= b.high() && (d != 0 || b.mayBeZero())));
  }

  private static Range corners(Opcode opcode, Range a, LongStream rights) {
    LongSummaryStatistics values =
        rights
            .flatMap(
                b ->
                    LongStream.of(a.low(), a.high()).map(x -> opcode.asJava(ScalarType.LONG, x, b)))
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
