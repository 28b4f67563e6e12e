package dev.fhekernel.processor.rewrite.rule;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Sums.Summand;
import dev.fhekernel.processor.rewrite.vector.Vec;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** Splits lanes that are sums of any length into one vector a summand, padded with zeros. */
final class Columns {
  private static final int MOST_SLOTS = 2_000_000;

  /** Summands with equal keys may share a column, whose weight is that of the key. */
  private record Key(long shape, long weight) {}

  private record Column(Key key, int rank) {}

  private Columns() {}

  /** Summands share a column if they have one shape and one weight. */
  static Optional<Definition> alike(Space space, Vec vector) {
    return split(space, vector, summand -> new Key(shapeOf(space, summand), weightOf(summand)));
  }

  /** Weights may differ within a column, and stay in its lanes. */
  static Optional<Definition> weighted(Space space, Vec vector) {
    return unlike(
        alike(space, vector), split(space, vector, summand -> new Key(shapeOf(space, summand), 1)));
  }

  /** Shapes may differ, but for plain summands, which stay apart. */
  static Optional<Definition> padded(Space space, Vec vector) {
    return unlike(alike(space, vector), byWeight(space, vector));
  }

  /** The fewest columns: the first summand of each lane, then the second, and so on. */
  static Optional<Definition> ranked(Space space, Vec vector) {
    Optional<Definition> fewest =
        split(space, vector, summand -> new Key(summand.term().isSecret() ? 0 : 1, 1));
    return unlike(
        alike(space, vector),
        unlike(byWeight(space, vector), unlike(weighted(space, vector), fewest)));
  }

  private static Optional<Definition> byWeight(Space space, Vec vector) {
    return split(
        space, vector, summand -> new Key(summand.term().isSecret() ? 0 : 1, weightOf(summand)));
  }

  /** A rule steps aside where a simpler one does the same. */
  private static Optional<Definition> unlike(
      Optional<Definition> simpler, Optional<Definition> own) {
    return own.equals(simpler) ? Optional.empty() : own;
  }

  private static long shapeOf(Space space, Summand summand) {
    return space.shapes().of(summand.term()).shape();
  }

  private static long weightOf(Summand summand) {
    return summand.term().isConstant(1) ? 1 : summand.weight();
  }

  private static Optional<Definition> split(Space space, Vec vector, Function<Summand, Key> keyOf) {
    Map<Column, Term[]> columns = new LinkedHashMap<>();
    for (int lane = 0; lane < vector.width(); lane++) {
      Map<Key, Integer> ranks = new HashMap<>();
      for (Summand summand :
          vector.lane(lane) == null ? List.<Summand>of() : space.sums().of(vector.lane(lane))) {
        Key key = keyOf.apply(summand);
        Column column = new Column(key, ranks.merge(key, 1, Integer::sum));
        columns.computeIfAbsent(column, unused -> new Term[vector.width()])[lane] =
            key.weight() == summand.weight() ? summand.term() : space.sums().term(summand);
      }
      if ((long) columns.size() * vector.width() > MOST_SLOTS) {
        return Optional.empty();
      }
    }
    Term zero = space.terms().constant(0);
    List<Vec> operands =
        columns.values().stream()
            .map(
                lanes ->
                    space.vector(
                        lanes.length,
                        i ->
                            vector.lane(i) == null
                                ? null
                                : Objects.requireNonNullElse(lanes[i], zero)))
            .toList();
    return Optional.of(
        new Definition.Sum(
            operands, columns.keySet().stream().map(column -> column.key().weight()).toList()));
  }
}
