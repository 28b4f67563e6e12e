package dev.fhekernel.processor.program;

import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.math.BigInteger;
import java.util.List;

/**
 * That a value is {@code residue} plus a multiple of {@code stride}, as {@code 2 * x + 1} is odd.
 */
public record Congruence(BigInteger stride, BigInteger residue) {
  private static final Congruence ANY = new Congruence(BigInteger.ONE, BigInteger.ZERO);
  private static final Congruence ODD = new Congruence(BigInteger.TWO, BigInteger.ONE);
  private static final int MOST_DEPTH = 8;

  public static boolean excludesZero(Node node) {
    return !of(node, MOST_DEPTH).includesZero();
  }

  private boolean includesZero() {
    return residue.gcd(stride).equals(stride);
  }

  private static Congruence of(Node node, int depth) {
    if (node.isConstant()) {
      return new Congruence(BigInteger.ZERO, BigInteger.valueOf(node.constant()));
    }
    if (depth == 0 || node.operands().isEmpty() || node.opcode() == Opcode.ONE_OF) {
      return ANY;
    }
    if (node.isAlias()) {
      return of(node.aliased(), depth);
    }
    List<Node> sources = node.operands();
    Congruence a = of(sources.get(Math.max(0, sources.size() - 2)), depth - 1);
    Congruence b = sources.size() == 1 ? a : of(sources.get(sources.size() - 1), depth - 1);
    return switch (node.opcode()) {
      case ADD -> new Congruence(a.stride.gcd(b.stride), a.residue.add(b.residue));
      case SUBTRACT -> new Congruence(a.stride.gcd(b.stride), a.residue.subtract(b.residue));
      case MULTIPLY -> a.times(b);
      case SHIFT_LEFT ->
          node.operand(1).range().isWithin(OperatorRanges.distances(node.type()))
              ? a.times(multipleOf(BigInteger.ONE.shiftLeft((int) node.operand(1).range().low())))
                  .wrapped(node.type())
              : ANY;
      case SELECT ->
          new Congruence(a.stride.gcd(b.stride).gcd(a.residue.subtract(b.residue)), a.residue);
      case WRAP -> a.wrapped(node.type());

      case OR -> a.isOdd() || b.isOdd() ? ODD : ANY;
      default -> ANY;
    };
  }

  private static Congruence multipleOf(BigInteger stride) {
    return new Congruence(stride, BigInteger.ZERO);
  }

  private Congruence times(Congruence other) {
    return new Congruence(
        stride
            .multiply(other.stride)
            .gcd(stride.multiply(other.residue))
            .gcd(other.stride.multiply(residue)),
        residue.multiply(other.residue));
  }

  private Congruence wrapped(ScalarType type) {
    return new Congruence(stride.gcd(Range.of(type).size()), residue);
  }

  private boolean isOdd() {
    return !stride.testBit(0) && residue.testBit(0);
  }
}
