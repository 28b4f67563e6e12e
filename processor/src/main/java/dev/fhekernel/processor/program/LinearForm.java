package dev.fhekernel.processor.program;

import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.Map;

/**
 * The last few sums, differences and multiples that made a value, multiplied out. A term that comes
 * in twice then cancels, as p does in {@code p - (p - 1)}.
 */
final class LinearForm {
  private static final int MOST_DEPTH = 4;

  private record Multiple(BigInteger factor, Node node) {}

  /** By the {@link Node#value} that each multiplies. */
  private final Map<Node, Multiple> terms = new HashMap<>();

  /** The form is right modulo the size of this range, or exactly if it is unbounded. */
  private final Range period;

  private LinearForm(Range period) {
    this.period = period;
  }

  /**
   * The range of a sum or a difference, given the one that its operands' ranges show. A range that
   * a table can cover stays unless it shrinks to one value: a plan that stores no program is proved
   * by having today's polynomials, and those depend on the tables' domains.
   */
  static Range cancelled(Opcode opcode, Node a, Node b, Range range) {
    boolean subtracts = opcode == Opcode.SUBTRACT;
    if (!(subtracts || (opcode == Opcode.ADD && (negates(a) || negates(b))))
        || a.isConstant()
        || b.isConstant()) {
      return range;
    }
    LinearForm form = new LinearForm(Range.ANY);
    form.add(a, BigInteger.ONE, MOST_DEPTH);
    form.add(b, BigInteger.valueOf(subtracts ? -1 : 1), MOST_DEPTH);
    Range tighter = range.narrowed(form.range());
    return tighter.isSingle() || !Curve.fits(range) ? tighter : range;
  }

  /** The range of a cast. Casts before it that keep as many bits make no difference. */
  static Range ofCast(Node value, ScalarType type) {
    LinearForm form = new LinearForm(Range.of(type));
    form.add(value, BigInteger.ONE, 2 * MOST_DEPTH);
    Range range = form.range();
    return range.isSingle() && range.isWithin(form.period) ? range : form.period;
  }

  /** The same value without the terms that cancel, and so with the range that they hid. */
  static Node rebuilt(Node value, ProgramBuilder builder) {
    LinearForm form = new LinearForm(Range.ANY);
    form.add(value, BigInteger.ONE, MOST_DEPTH + 1);
    Node sum = builder.constant(0);
    for (Multiple term : form.terms.values()) {
      if (term.factor().bitLength() >= Long.SIZE) {
        return value;
      }
      sum =
          builder.apply(
              Opcode.ADD,
              sum,
              builder.apply(
                  Opcode.MULTIPLY, term.node(), builder.constant(term.factor().longValue())));
    }
    return sum;
  }

  private static boolean negates(Node node) {
    return switch (node.opcode()) {
      case GIVEN -> negates(node.operand(0));
      case SUBTRACT -> true;
      case MULTIPLY ->
          node.operands().stream().anyMatch(factor -> factor.isConstant() && factor.constant() < 0);
      default -> false;
    };
  }

  private void add(Node node, BigInteger factor, int depth) {
    if (depth == 0 || !expands(node, factor, depth - 1)) {
      terms.merge(
          node.value(),
          new Multiple(factor, node),
          (x, y) -> new Multiple(x.factor().add(y.factor()), x.node()));
    }
  }

  /** Adds the node's operands in its place, if it is linear in them. */
  private boolean expands(Node node, BigInteger factor, int depth) {
    Opcode opcode = node.opcode();
    if (opcode == Opcode.GIVEN) {
      return expands(node.operand(0), factor, depth);
    }
    if (opcode == Opcode.ADD || opcode == Opcode.SUBTRACT) {
      add(node.operand(0), factor, depth);
      add(node.operand(1), opcode == Opcode.ADD ? factor : factor.negate(), depth);
    } else if (opcode == Opcode.MULTIPLY && node.operands().stream().anyMatch(Node::isConstant)) {
      int constant = node.operand(0).isConstant() ? 0 : 1;
      add(node.operand(1 - constant), factor.multiply(node.operand(constant).range().min()), depth);
    } else if (opcode == Opcode.WRAP
        && Range.of(node.type()).size().compareTo(period.size()) >= 0) {
      add(node.operand(0), factor, depth);
    } else {
      return false;
    }
    return true;
  }

  private Range range() {
    Range sum = Range.of(0, 0);
    for (Multiple term : terms.values()) {
      sum = sum.plus(term.node().range().times(Range.spanning(term.factor())));
    }
    return sum;
  }
}
