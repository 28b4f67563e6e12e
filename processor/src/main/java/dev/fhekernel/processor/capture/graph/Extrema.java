package dev.fhekernel.processor.capture.graph;

import dev.fhekernel.processor.capture.graph.Origin.Extremum;
import dev.fhekernel.processor.capture.graph.Origin.Ordering;
import dev.fhekernel.processor.capture.graph.Scalar.Level;
import dev.fhekernel.processor.capture.graph.Scalar.Unknown;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Regroups a running maximum or minimum as a tournament. A comparison takes several levels of
 * products, so a chain of n soon exceeds any parameters, where a tournament has log n in a row.
 */
final class Extrema {
  private final Graph graph;
  private final Logic logic;

  Extrema(Graph graph, Logic logic) {
    this.graph = graph;
    this.logic = logic;
  }

  /** Returns a value equal to {@code selected}, which is {@code condition ? a : b}. */
  Scalar regrouped(Unknown condition, Scalar a, Scalar b, Scalar selected) {
    if (condition.origin() instanceof Ordering order) {
      for (boolean greatest : List.of(true, false)) {
        if (isWhere(condition, true, a, greatest ? order.high() : order.low())
            && isWhere(condition, false, b, greatest ? order.low() : order.high())) {
          return extremum(greatest, order.low(), order.high(), selected)
              .as(selected.type())
              .within(selected.range());
        }
      }
    }
    return selected;
  }

  /** A side has been narrowed by its condition, perhaps to a constant. */
  private boolean isWhere(Unknown condition, boolean truth, Scalar side, Scalar operand) {
    Node node = side.node(graph);
    return node.equals(operand.node(graph))
        || node.equals(((Scalar) Facts.of(condition, truth).narrow(operand)).node(graph));
  }

  private Scalar extremum(boolean greatest, Scalar x, Scalar y, Scalar chained) {
    Optional<Scalar> certain = certain(greatest, x, y);
    if (certain.isPresent()) {
      return certain.get();
    }
    boolean xIsDeeper = levels(x) >= levels(y);
    List<Scalar> parts = new ArrayList<>(partsOf(greatest, xIsDeeper ? x : y));
    parts.add(xIsDeeper ? y : x);
    if (!areComparable(parts)) {
      return chained;
    }
    // As in a binary counter, two parts are joined once the later one is as deep as the earlier.
    while (parts.size() > 1
        && levels(parts.get(parts.size() - 2)) <= levels(parts.get(parts.size() - 1))) {
      Scalar last = parts.remove(parts.size() - 1);
      parts.add(pair(greatest, parts.remove(parts.size() - 1), last));
    }
    Scalar tournament = parts.get(parts.size() - 1);
    for (int i = parts.size() - 2; i >= 0; i--) {
      tournament = pair(greatest, parts.get(i), tournament);
    }
    Scalar shallower = levels(tournament) < levels(chained) ? tournament : chained;
    return shallower.from(new Extremum(greatest, List.copyOf(parts)));
  }

  private static List<Scalar> partsOf(boolean greatest, Scalar value) {
    return value instanceof Unknown unknown
            && unknown.origin() instanceof Extremum extremum
            && extremum.greatest() == greatest
        ? extremum.parts()
        : List.of(value);
  }

  /** Any two of them may meet, so the difference of any two must fit a table. */
  private static boolean areComparable(List<Scalar> parts) {
    Range all = parts.stream().map(Scalar::range).reduce(Range::union).orElseThrow();
    return parts.stream().allMatch(part -> part.level() == Level.NOBODY)
        && all.fitsLong()
        && all.size().compareTo(BigInteger.valueOf(Curve.MOST_ENTRIES / 2)) <= 0;
  }

  /** The earlier one always goes first, so that all pairs of a round have one shape. */
  private Scalar pair(boolean greatest, Scalar x, Scalar y) {
    if (x.node(graph).id() > y.node(graph).id()) {
      return pair(greatest, y, x);
    }
    return certain(greatest, x, y)
        .orElseGet(
            () -> {
              Scalar ascending = logic.less(x, y);
              Scalar chosen = logic.selection(ascending, greatest ? y : x, greatest ? x : y);
              return Stream.of(x, y)
                  .reduce(
                      chosen,
                      (bounded, part) ->
                          bounded.within(greatest ? part.range().above(0) : part.range().below(0)));
            });
  }

  /** The one that the ranges show it to be, as in {@code max(0, x)} for a natural x. */
  private static Optional<Scalar> certain(boolean greatest, Scalar x, Scalar y) {
    if (x.range().max().compareTo(y.range().min()) <= 0) {
      return Optional.of(greatest ? y : x);
    }
    return y.range().max().compareTo(x.range().min()) <= 0
        ? Optional.of(greatest ? x : y)
        : Optional.empty();
  }

  private int levels(Scalar value) {
    return value.node(graph).levels();
  }
}
