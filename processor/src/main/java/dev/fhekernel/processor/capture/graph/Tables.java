package dev.fhekernel.processor.capture.graph;

import dev.fhekernel.processor.capture.graph.Scalar.Known;
import dev.fhekernel.processor.capture.graph.Scalar.Level;
import dev.fhekernel.processor.capture.graph.Scalar.Unknown;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;

/** Makes any function of a bounded secret a lookup, which later becomes a polynomial. */
final class Tables {
  private final Graph graph;

  Tables(Graph graph) {
    this.graph = graph;
  }

  /**
   * Applies a function that is defined on the secret's range. {@code what} names it in an error.
   */
  Scalar apply(ScalarType type, Scalar secret, LongUnaryOperator function, String what) {
    Range range = secret.range();
    Optional<Curve> own = Curve.identity(secret.node(graph), range);
    Curve curve =
        Curve.of(secret)
            .filter(
                found ->
                    !(found.isArithmetic() && range.size().compareTo(found.domain().size()) < 0))
            .or(() -> own)
            .orElseThrow(() -> Problem.TOO_WIDE.fault(what, range, Curve.MOST_ENTRIES));
    return lookup(type, curve.with(x -> function.applyAsLong(clamp(curve.at(x), range)), false));
  }

  /** A curve may have values that conditions have since ruled out. */
  static long clamp(long value, Range range) {
    return range.min().max(range.max().min(BigInteger.valueOf(value))).longValue();
  }

  /** The two as one curve, if each is a constant or a function of the same secret. */
  static Optional<Curve> combine(
      Scalar a, Scalar b, LongBinaryOperator function, boolean arithmetic) {
    if (a instanceof Known known) {
      return Curve.of(b)
          .map(y -> y.with(x -> function.applyAsLong(known.value(), y.at(x)), arithmetic));
    }
    if (b instanceof Known) {
      return combine(b, a, (y, x) -> function.applyAsLong(x, y), arithmetic);
    }
    if (!Curve.baseOf((Unknown) a).equals(Curve.baseOf((Unknown) b))) {
      return Optional.empty();
    }
    return Curve.of(a)
        .flatMap(
            left ->
                Curve.of(b)
                    .map(
                        right ->
                            left.restricted(right.domain())
                                .with(
                                    x -> function.applyAsLong(left.at(x), right.at(x)),
                                    arithmetic && right.isArithmetic())));
  }

  Scalar lookup(ScalarType type, Curve curve) {
    return Unknown.of(type, node(curve), curve.range(), Level.NOBODY, Optional.of(curve));
  }

  /** Tables that differ by a sign and a constant, as those of min and max do, share their node. */
  private Node node(Curve curve) {
    long[] values = curve.values();
    if (curve.range().size().bitLength() >= Long.SIZE) {
      return graph.node(
          new Node.Lookup(curve.from(), LongStream.of(values).boxed().toList()), curve.base());
    }
    long first = values[0];
    long sign =
        Long.signum(
            LongStream.of(values)
                .map(value -> value - first)
                .filter(rise -> rise != 0)
                .findFirst()
                .orElse(0));
    if (sign == 0) {
      return graph.literal(first);
    }
    List<Long> normal = LongStream.of(values).map(value -> (value - first) * sign).boxed().toList();
    Node table = graph.node(new Node.Lookup(curve.from(), normal), curve.base());
    return graph.add(graph.multiply(table, graph.literal(sign)), graph.literal(first));
  }
}
