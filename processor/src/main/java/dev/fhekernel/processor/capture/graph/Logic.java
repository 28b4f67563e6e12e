package dev.fhekernel.processor.capture.graph;

import dev.fhekernel.processor.capture.graph.Scalar.Known;
import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Opcode;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;

/** Comparisons, boolean operators and selection. */
public final class Logic {
  /** How far a sum is searched for the value that it adds to. */
  private static final int MOST_SUMMANDS = 8;

  private final Graph graph;

  Logic(Graph graph) {
    this.graph = graph;
  }

  /** Those of code that always runs. */
  public Premises always() {
    return Premises.none(graph);
  }

  public Scalar less(Scalar a, Scalar b) {
    if (a instanceof Known x && b instanceof Known y) {
      return x.value() < y.value() ? Scalar.TRUE : Scalar.FALSE;
    }
    return graph.apply(ScalarType.BOOLEAN, Opcode.LESS, a, b);
  }

  public Scalar equal(Scalar a, Scalar b) {
    if (a instanceof Known x && b instanceof Known y) {
      return x.value() == y.value() ? Scalar.TRUE : Scalar.FALSE;
    }
    return a.type() == ScalarType.BOOLEAN
        ? select(a, b, not(b))
        : graph.apply(ScalarType.BOOLEAN, Opcode.EQUAL, a, b);
  }

  public Scalar not(Scalar condition) {
    if (condition instanceof Known known) {
      return known.value() == 0 ? Scalar.TRUE : Scalar.FALSE;
    }
    return graph.apply(ScalarType.BOOLEAN, Opcode.NOT, condition);
  }

  public Scalar and(Scalar a, Scalar b) {
    return select(a, b, Scalar.FALSE);
  }

  public Scalar or(Scalar a, Scalar b) {
    return select(a, Scalar.TRUE, b);
  }

  /** By halves, which takes logarithmic depth. */
  public Scalar all(List<Scalar> conditions) {
    int half = conditions.size() / 2;
    if (half == 0) {
      return conditions.isEmpty() ? Scalar.TRUE : conditions.get(0);
    }
    return and(all(conditions.subList(0, half)), all(conditions.subList(half, conditions.size())));
  }

  public Scalar any(List<Scalar> conditions) {
    return not(all(conditions.stream().map(this::not).toList()));
  }

  public Scalar atMost(Scalar a, Scalar b) {
    return not(less(b, a));
  }

  /** Either of two conditions that exclude each other. */
  public Scalar either(Scalar a, Scalar b) {
    return graph.apply(ScalarType.BOOLEAN, Opcode.EITHER, a, b);
  }

  /** Each side need only be right where it is selected. */
  public Scalar select(Scalar condition, Scalar a, Scalar b) {
    if (condition instanceof Known || a.equals(b)) {
      return condition.equals(Scalar.FALSE) ? b : a;
    }
    return graph.apply(a.type(), Opcode.SELECT, condition, a, b);
  }

  /** The one value whose condition holds. */
  public Scalar oneOf(List<Scalar> conditions, List<Scalar> values) {
    List<Scalar> operands = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      operands.addAll(List.of(conditions.get(i), values.get(i)));
    }
    Scalar result = values.get(0);
    if (values.size() > 2 && operands.stream().anyMatch(Scalar::isSecret)) {
      return graph.apply(result.type(), Opcode.ONE_OF, operands.toArray(Scalar[]::new));
    }
    for (int i = 1; i < values.size(); i++) {
      result = select(conditions.get(i), values.get(i), result);
    }
    return result;
  }

  /**
   * What each of several places holds after the one whose condition holds is set to a value. If the
   * value is the old one plus something, as in a histogram, each place just gains that.
   */
  public BinaryOperator<Scalar> update(Scalar value, Scalar old) {
    Optional<Scalar> gain =
        value.isSecret()
            ? gain(value.node(graph), old.node(graph).value(), MOST_SUMMANDS)
            : Optional.empty();
    return (condition, place) ->
        gain.map(
                found ->
                    graph.apply(
                        place.type(),
                        Opcode.ADD,
                        place,
                        graph.apply(ScalarType.LONG, Opcode.MULTIPLY, condition, found)))
            .filter(sum -> sum.range().isWithin(place.range().union(value.range())))
            .orElseGet(() -> select(condition, value, place));
  }

  /** {@code sum - old}, if the sum has the old value among its summands. */
  private Optional<Scalar> gain(Node sum, Node old, int depth) {
    if (sum.value().equals(old)) {
      return Optional.of(new Known(ScalarType.LONG, 0));
    }
    if (sum.opcode() == Opcode.GIVEN) {
      return gain(sum.operand(0), old, depth);
    }
    if (depth == 0 || (sum.opcode() != Opcode.ADD && sum.opcode() != Opcode.SUBTRACT)) {
      return Optional.empty();
    }
    for (int side = 0; side < (sum.opcode() == Opcode.ADD ? 2 : 1); side++) {
      Optional<Scalar> part = gain(sum.operand(side), old, depth - 1);
      if (part.isPresent()) {
        Scalar rest = Scalar.of(ScalarType.LONG, sum.operand(1 - side));
        return Optional.of(graph.apply(ScalarType.LONG, sum.opcode(), part.get(), rest));
      }
    }
    return Optional.empty();
  }
}
