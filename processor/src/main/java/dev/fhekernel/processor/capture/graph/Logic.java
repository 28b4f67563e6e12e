package dev.fhekernel.processor.capture.graph;

import dev.fhekernel.processor.capture.graph.Scalar.Known;
import dev.fhekernel.processor.capture.graph.Scalar.Level;
import dev.fhekernel.processor.capture.graph.Scalar.Unknown;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.runtime.internal.plan.ClearProgram.Operator;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Comparisons, boolean operators and selection. */
public final class Logic {
  private static final Known ZERO = Known.ofInt(0);

  private final Graph graph;
  private final Tables tables;
  private final Integers integers;
  private final Extrema extrema;

  Logic(Graph graph, Tables tables, Integers integers) {
    this.graph = graph;
    this.tables = tables;
    this.integers = integers;
    extrema = new Extrema(graph, this);
  }

  public Scalar less(Scalar a, Scalar b) {
    if (a instanceof Known x && b instanceof Known y) {
      return x.value() < y.value() ? Scalar.TRUE : Scalar.FALSE;
    }
    Scalar difference = integers.subtract(a.as(ScalarType.LONG), b);
    Range range = difference.range();
    if (range.isNatural() || range.max().signum() < 0) {
      return range.isNatural() ? Scalar.FALSE : Scalar.TRUE;
    }
    Scalar opposite = integers.subtract(b.as(ScalarType.LONG), a);
    BiFunction<Scalar, Scalar, Facts> ordered =
        (low, high) -> {
          int gap = low.equals(a) ? 1 : 0;
          return Facts.NONE
              .with(low, high.range().below(gap))
              .with(high, low.range().above(gap))
              .with(gap == 1 ? difference : opposite, ZERO.range().below(gap))
              .with(gap == 1 ? opposite : difference, ZERO.range().above(gap));
        };
    return implying(
            compare(Operator.LESS, a, b, difference), ordered.apply(a, b), ordered.apply(b, a))
        .from(new Origin.Ordering(a, b));
  }

  public Scalar equal(Scalar a, Scalar b) {
    if (a instanceof Known x && b instanceof Known y) {
      return x.value() == y.value() ? Scalar.TRUE : Scalar.FALSE;
    }
    if (a.type() == ScalarType.BOOLEAN) {
      return select(a, b, not(b));
    }
    Scalar difference = integers.subtract(a.as(ScalarType.LONG), b);
    if (!difference.range().mayBeZero() || difference instanceof Known) {
      return difference.range().mayBeZero() ? Scalar.TRUE : Scalar.FALSE;
    }
    return implying(
        compare(Operator.EQUAL, a, b, difference),
        Facts.NONE.with(a, b.range()).with(b, a.range()),
        Facts.NONE.with(a, without(a, b)).with(b, without(b, a)).with(difference, Range.NON_ZERO));
  }

  private static Range without(Scalar value, Scalar other) {
    Range excluded = other.range();
    if (!(other instanceof Known known)) {
      return Range.ANY;
    }
    if (value.range().min().equals(excluded.min())) {
      return excluded.above(1);
    }
    if (value.range().max().equals(excluded.max())) {
      return excluded.below(1);
    }
    return known.value() == 0 ? Range.NON_ZERO : Range.ANY;
  }

  private Scalar compare(Operator operator, Scalar a, Scalar b, Scalar difference) {
    if (difference.level() == Level.NOBODY) {
      return tables.apply(
          ScalarType.BOOLEAN, difference, d -> operator.apply(d, 0, 0), "comparison");
    }
    Node node = graph.node(new Node.Clear(operator), exact(a), exact(b));
    return Unknown.of(ScalarType.BOOLEAN, node, Range.TRUTH, Level.SERVER, Optional.empty());
  }

  /** The node of a value that the server must know exactly. */
  Node exact(Scalar value) {
    if (value.level() == Level.SERVER_RESIDUE) {
      throw Problem.RESIDUE.fault(value.range());
    }
    return value.node(graph);
  }

  public Scalar not(Scalar condition) {
    if (!(condition instanceof Unknown unknown)) {
      return condition.equals(Scalar.FALSE) ? Scalar.TRUE : Scalar.FALSE;
    }
    Scalar opposite = integers.subtract(Scalar.TRUE, condition);
    if (opposite instanceof Unknown result && result.level() == Level.NOBODY) {
      Node node = graph.complement(unknown.node());
      opposite = Unknown.of(ScalarType.BOOLEAN, node, Range.TRUTH, Level.NOBODY, result.curve());
    }
    return implying(opposite, Facts.of(condition, false), Facts.of(condition, true))
        .from(unknown.origin() instanceof Origin.Ordering order ? order.reversed() : Origin.OTHER);
  }

  public Scalar and(Scalar a, Scalar b) {
    return select(a, b, Scalar.FALSE);
  }

  public Scalar or(Scalar a, Scalar b) {
    return select(a, Scalar.TRUE, b);
  }

  /**
   * Either of two conditions that exclude each other. A loop that may leave early asks for {@code a
   * + (1 - a) * c}. As {@code 1 - (1 - a) * (1 - c)}, all its turns make one product of like
   * factors.
   */
  public Scalar either(Scalar a, Scalar b) {
    Scalar sum = integers.add(a, b).within(Range.TRUTH);
    if (!(sum instanceof Unknown unknown)
        || unknown.curve().isPresent()
        || sum.level() != Level.NOBODY) {
      return sum;
    }
    Node notA = graph.complement(a.node(graph));
    return graph
        .quotient(b.node(graph), notA)
        .map(c -> graph.complement(graph.multiply(notA, graph.complement(c))))
        .map(node -> Unknown.of(sum.type(), node, Range.TRUTH, Level.NOBODY, Optional.empty()))
        .orElse(sum);
  }

  /** Each side need only be right where it is selected. */
  public Scalar select(Scalar condition, Scalar a, Scalar b) {
    Scalar result = selection(condition, a, b);
    if (!(condition instanceof Unknown test) || a.equals(b)) {
      return result;
    }
    if (a.type() != ScalarType.BOOLEAN) {
      return result.level() == Level.NOBODY ? extrema.regrouped(test, a, b, result) : result;
    }
    return implying(result, implied(test, a, b, true), implied(test, a, b, false));
  }

  /** If one side cannot have the outcome, the other was selected and has it. */
  private static Facts implied(Scalar condition, Scalar a, Scalar b, boolean outcome) {
    Scalar opposite = outcome ? Scalar.FALSE : Scalar.TRUE;
    if (a.equals(opposite) || b.equals(opposite)) {
      boolean first = b.equals(opposite);
      return Facts.of(condition, first).and(Facts.of(first ? a : b, outcome));
    }
    return Facts.NONE;
  }

  /** The value of {@link #select}, as it is written. */
  Scalar selection(Scalar condition, Scalar a, Scalar b) {
    if (condition instanceof Known || a.equals(b)) {
      return condition.equals(Scalar.FALSE) ? b : a;
    }
    ScalarType type = a.type();
    Range range = a.range().union(b.range());
    Level level = a.level().and(b.level());
    if (Integers.isSame(a, b)) {
      return Unknown.of(type, a.node(graph), range, level, Optional.empty());
    }
    level = level.and(condition.level());
    if (level != Level.NOBODY) {
      Node node =
          graph.node(
              new Node.Clear(Operator.SELECT), exact(condition), a.node(graph), b.node(graph));
      return Unknown.of(type, node, range, level, Optional.empty());
    }
    Optional<Curve> test = Curve.of(condition);
    Optional<Curve> curve = test.flatMap(found -> selectedCurve(found, a, b));
    if (curve.isPresent() && !(a instanceof Known && b instanceof Known)) {
      return tables.lookup(type, curve.get()).within(range);
    }
    // Starting from the constant side keeps a chain of these a plain product, which can be
    // balanced.
    Node node = a instanceof Known ? offset(not(condition), b, a) : offset(condition, a, b);
    return Unknown.of(type, node, range, level, curve);
  }

  private static Optional<Curve> selectedCurve(Curve test, Scalar a, Scalar b) {
    Function<Scalar, Optional<LongUnaryOperator>> onBase =
        side ->
            side instanceof Known known
                ? Optional.of(x -> known.value())
                : Optional.of((Unknown) side)
                    .filter(unknown -> Curve.baseOf(unknown).equals(test.base()))
                    .flatMap(Curve::of)
                    .map(curve -> curve::at);
    return onBase
        .apply(a)
        .flatMap(
            first ->
                onBase
                    .apply(b)
                    .map(
                        second ->
                            test.with(
                                x -> (test.at(x) != 0 ? first : second).applyAsLong(x), false)));
  }

  /** {@code b + condition * (a - b)}. */
  private Node offset(Scalar condition, Scalar a, Scalar b) {
    Node difference = graph.subtract(a.node(graph), b.node(graph));
    Optional<Node> fused = fused(condition, difference);
    Node change = graph.cancelled(a.node(graph), b.node(graph)).orElse(difference);
    Supplier<Node> product =
        () -> graph.add(b.node(graph), graph.multiply(condition.node(graph), change));
    // The complement of 1 - c * (1 - a) is a plain product, so a chain of || is one too.
    Supplier<Node> complemented =
        () ->
            graph.complement(
                graph.multiply(condition.node(graph), graph.complement(a.node(graph))));
    return fused
        .or(() -> fused(condition, change))
        .map(table -> graph.add(b.node(graph), table))
        .orElseGet(b.node(graph).is(1) ? complemented : product);
  }

  /** In {@code a > b ? a : b} the condition is a function of the very difference that it scales. */
  private Optional<Node> fused(Scalar condition, Node difference) {
    boolean negated = difference.is(Term.Kind.NEGATE);
    Node magnitude = negated ? difference.operands().get(0) : difference;
    return Curve.of(condition)
        .filter(test -> test.base().equals(magnitude))
        .map(
            test ->
                tables
                    .lookup(ScalarType.LONG, test.with(x -> test.at(x) != 0 ? x : 0, false))
                    .node(graph))
        .map(node -> negated ? graph.negate(node) : node);
  }

  /** The one value whose condition holds. */
  public Scalar oneOf(List<Scalar> conditions, List<Scalar> values) {
    Scalar first = values.get(0);
    Range range = values.stream().map(Scalar::range).reduce(Range::union).orElseThrow();
    Level level =
        Stream.concat(conditions.stream(), values.stream())
            .map(Scalar::level)
            .reduce(Level::and)
            .orElseThrow();
    if (level != Level.NOBODY || values.size() <= 2) {
      Scalar result = first;
      for (int i = 1; i < values.size(); i++) {
        result = select(conditions.get(i), values.get(i), result);
      }
      return result;
    }
    Node sum = graph.literal(0);
    for (int i = 0; i < values.size(); i++) {
      sum =
          graph.add(sum, graph.multiply(conditions.get(i).node(graph), values.get(i).node(graph)));
    }
    return Unknown.of(first.type(), sum, range, level, Optional.empty());
  }

  /**
   * What each of several places holds after the one whose condition holds is set to a value. If the
   * value is the old one plus something, as in a histogram, each place just gains that.
   */
  public BinaryOperator<Scalar> update(Scalar value, Scalar old) {
    Optional<Node> gain =
        value.level() == Level.NOBODY
            ? graph.cancelled(value.node(graph), old.node(graph))
            : Optional.empty();
    if (gain.isEmpty()) {
      return (condition, place) -> select(condition, value, place);
    }
    return (condition, place) ->
        Unknown.of(
            place.type(),
            graph.add(place.node(graph), graph.multiply(condition.node(graph), gain.get())),
            place.range().union(value.range()),
            Level.NOBODY,
            Optional.empty());
  }

  private static Scalar implying(Scalar condition, Facts whenTrue, Facts whenFalse) {
    return condition instanceof Unknown unknown ? unknown.implying(whenTrue, whenFalse) : condition;
  }
}
