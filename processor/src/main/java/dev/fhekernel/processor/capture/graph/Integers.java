package dev.fhekernel.processor.capture.graph;

import dev.fhekernel.processor.capture.graph.Scalar.Known;
import dev.fhekernel.processor.capture.graph.Scalar.Level;
import dev.fhekernel.processor.capture.graph.Scalar.Unknown;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.runtime.internal.plan.ClearProgram.Operator;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.Optional;
import java.util.function.BinaryOperator;

/**
 * Sums and products of unbounded integers. Whether Java would overflow is for the caller to ask.
 */
final class Integers {
  private final Graph graph;
  private final Tables tables;

  Integers(Graph graph, Tables tables) {
    this.graph = graph;
    this.tables = tables;
  }

  Scalar add(Scalar a, Scalar b) {
    return make(a, b, a.range().plus(b.range()), Operator.ADD, graph::add);
  }

  Scalar subtract(Scalar a, Scalar b) {
    Range range = isSame(a, b) ? Range.of(0, 0) : a.range().plus(b.range().negated());
    Scalar difference = make(a, b, range, Operator.SUBTRACT, graph::subtract);
    if (difference instanceof Unknown unknown
        && unknown.level() == Level.NOBODY
        && unknown.curve().isEmpty()
        && unknown.node().is(Term.Kind.NEGATE)) {
      Optional<Curve> mirrored =
          Curve.identity(unknown.node().operands().get(0), range.negated())
              .filter(unused -> range.fitsLong())
              .map(curve -> curve.with(x -> -x, true));
      return Unknown.of(a.type(), unknown.node(), range, Level.NOBODY, mirrored);
    }
    return difference;
  }

  Scalar multiply(Scalar a, Scalar b) {
    Range range =
        isSame(a, b) ? a.range().narrowed(b.range()).squared() : a.range().times(b.range());
    return make(a, b, range, Operator.MULTIPLY, graph::multiply);
  }

  static boolean isSame(Scalar a, Scalar b) {
    return a instanceof Unknown x && b instanceof Unknown y && x.node().equals(y.node());
  }

  private Scalar make(
      Scalar a, Scalar b, Range range, Operator operator, BinaryOperator<Node> ring) {
    ScalarType type = a.type();
    Level level = a.level().and(b.level());
    boolean fits = range.fitsLong() && a.range().fitsLong() && b.range().fitsLong();
    if (level == Level.COMPILER && fits) {
      return new Known(type, range.low());
    }
    if (level == Level.SERVER && fits) {
      Node node = graph.node(new Node.Clear(operator), a.node(graph), b.node(graph));
      return Unknown.of(type, node, range, level, Optional.empty());
    }
    // Entries outside the operands' ranges could wrap, but are never looked up.
    Optional<Curve> curve =
        fits && level == Level.NOBODY
            ? Tables.combine(a, b, (x, y) -> operator.apply(x, y, 0), true)
            : Optional.empty();
    boolean fuses = a instanceof Unknown && b instanceof Unknown && operator == Operator.MULTIPLY;
    if (fuses && curve.isPresent() && !curve.get().isArithmetic()) {
      return tables.lookup(type, curve.get()).within(range);
    }
    Node node = ring.apply(a.node(graph), b.node(graph));
    return Unknown.of(type, node, range, level.and(Level.SERVER_RESIDUE), curve);
  }
}
