package dev.fhekernel.processor.capture.graph;

import com.sun.source.util.TreePath;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.runtime.internal.plan.ClearProgram.Operator;
import java.util.List;

/**
 * An integer that depends on inputs. {@link Graph} makes each once, so they compare by identity.
 */
public final class Node {
  /** What a node computes from its operands. */
  public sealed interface Function {}

  /** A row-major element of a parameter. */
  public record Input(int parameter, int index, boolean secret) implements Function {}

  /** A constant. */
  public record Literal(long value) implements Function {}

  /** Arithmetic on unbounded integers, of which only the residue modulo t is ever computed. */
  public record Ring(Term.Kind kind) implements Function {}

  /** The operand modulo the kernel's modulus: another integer, but the same residue. */
  public record Reduction() implements Function {}

  /** An operator on longs, which the server computes in the clear. */
  public record Clear(Operator operator) implements Function {}

  /** A table, indexed from {@code from} by the operand. */
  public record Lookup(long from, List<Long> values) implements Function {}

  private final int id;
  private final Function function;
  private final List<Node> operands;
  private final TreePath site;
  private final int levels;

  Node(int id, Function function, List<Node> operands, TreePath site) {
    this.id = id;
    this.function = function;
    this.operands = operands;
    this.site = site;
    levels = operands.stream().mapToInt(Node::levels).max().orElse(0) + ownLevels();
  }

  private int ownLevels() {
    if (function instanceof Lookup table) {
      return Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(0, table.values().size() - 2));
    }
    return is(Term.Kind.MULTIPLY)
            && operands.stream().noneMatch(operand -> operand.function instanceof Literal)
        ? 1
        : 0;
  }

  /** About how many levels of products it takes. */
  int levels() {
    return levels;
  }

  /** Greater than that of any operand. */
  public int id() {
    return id;
  }

  public Function function() {
    return function;
  }

  public List<Node> operands() {
    return operands;
  }

  /** The expression that first computed it. */
  public TreePath site() {
    return site;
  }

  boolean is(Term.Kind kind) {
    return function instanceof Ring ring && ring.kind() == kind;
  }

  boolean is(long value) {
    return function instanceof Literal literal && literal.value() == value;
  }

  @Override
  public boolean equals(Object other) {
    return this == other;
  }

  @Override
  public int hashCode() {
    return (id * 0x9E3779B1) >>> 4;
  }
}
