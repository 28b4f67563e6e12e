package dev.fhekernel.processor.rewrite.rule;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Sums.Summand;
import dev.fhekernel.processor.rewrite.vector.Vec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** Splits lanes that are sums of any length into one vector a summand, padded with zeros. */
final class Columns {
  private static final int MOST_SLOTS = 2_000_000;

  /** Lanes that share long sums, as running totals do, would take far more slots than terms. */
  private static final int SPARE_SLOTS = 40_000;

  private static final int SLOTS_PER_TERM = 8;

  /** Summands with equal keys may share a column, whose weight is that of the key. */
  private record Key(long shape, long weight) {}

  /** The columns of one key, and how many of them the current lane has filled. */
  private static final class Run {
    final List<Term[]> columns = new ArrayList<>();
    int lane = -1;
    int filled;
  }

  private Columns() {}

  /** What summands must have in common to share a column. */
  enum Likeness {
    SHAPE_AND_WEIGHT,
    /** Weights may differ within a column, and stay in its lanes. */
    SHAPE,
    /** Shapes may differ, but for plain summands, which stay apart. */
    WEIGHT,
    /** The fewest columns: the first summand of each lane, then the second, and so on. */
    NOTHING
  }

  /** A rule steps aside where a simpler one does the same. */
  static Rule rule(String name, String description, Likeness likeness) {
    List<Likeness> simpler =
        switch (likeness) {
          case SHAPE_AND_WEIGHT -> List.of();
          case SHAPE, WEIGHT -> List.of(Likeness.SHAPE_AND_WEIGHT);
          case NOTHING -> List.of(Likeness.SHAPE_AND_WEIGHT, Likeness.SHAPE, Likeness.WEIGHT);
        };
    return new Rule(
        name,
        description,
        Rule.eachWith(
            name,
            (context, vector) ->
                by(likeness, context, vector)
                    .filter(
                        own ->
                            simpler.stream()
                                .noneMatch(
                                    other ->
                                        by(other, context, vector).equals(Optional.of(own))))));
  }

  private static Optional<Definition> by(Likeness likeness, Rule.Context context, Vec vector) {
    Space space = context.space();
    boolean byShape = likeness == Likeness.SHAPE_AND_WEIGHT || likeness == Likeness.SHAPE;
    boolean byWeight = likeness == Likeness.SHAPE_AND_WEIGHT || likeness == Likeness.WEIGHT;
    Function<Summand, Key> keyOf =
        summand ->
            new Key(
                byShape
                    ? space.shapes().of(summand.term()).shape()
                    : summand.term().isSecret() ? 0 : 1,
                byWeight && !summand.term().isConstant(1) ? summand.weight() : 1);
    return context.remembered(likeness, vector, () -> split(space, vector, keyOf));
  }

  private static Optional<Definition> split(Space space, Vec vector, Function<Summand, Key> keyOf) {
    Map<Key, Run> runs = new HashMap<>();
    List<Term[]> columns = new ArrayList<>();
    List<Long> weights = new ArrayList<>();
    long mostSlots = Math.min(MOST_SLOTS, SPARE_SLOTS + (long) SLOTS_PER_TERM * space.size());
    for (int lane = 0; lane < vector.width(); lane++) {
      for (Summand summand :
          vector.lane(lane) == null ? List.<Summand>of() : space.sums().of(vector.lane(lane))) {
        Key key = keyOf.apply(summand);
        Run run = runs.computeIfAbsent(key, first -> new Run());
        run.filled = run.lane == lane ? run.filled : 0;
        run.lane = lane;
        if (run.filled == run.columns.size()) {
          run.columns.add(new Term[vector.width()]);
          columns.add(run.columns.get(run.filled));
          weights.add(key.weight());
        }
        run.columns.get(run.filled++)[lane] =
            key.weight() == summand.weight() ? summand.term() : space.sums().term(summand);
      }
      if ((long) columns.size() * vector.width() > mostSlots) {
        return Optional.empty();
      }
    }
    Term zero = space.terms().constant(0);
    List<Vec> operands =
        columns.stream()
            .map(
                lanes ->
                    space.vector(
                        lanes.length,
                        i ->
                            vector.lane(i) == null
                                ? null
                                : Objects.requireNonNullElse(lanes[i], zero)))
            .toList();
    return Optional.of(new Definition.Sum(operands, weights));
  }
}
