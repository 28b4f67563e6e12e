package dev.fhekernel.processor.policy;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.Location;
import dev.fhekernel.processor.rewrite.State;
import dev.fhekernel.processor.rewrite.vector.Shapes;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Sums;
import dev.fhekernel.processor.rewrite.vector.Sums.Summand;
import dev.fhekernel.processor.rewrite.vector.Vec;
import dev.fhekernel.runtime.internal.plan.Atom;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The numbers that tell the network what the folded tokens of a location leave out. */
final class Statistics {
  private static final int OF_A_VECTOR = 17;

  static final int COUNT = OF_A_VECTOR + 3;

  private Statistics() {}

  /** Counts enter as logarithms, so that kernels of any size look alike. */
  static double size(double count) {
    return StrictMath.log1p(count) / 3;
  }

  private static double variety(LongStream values) {
    return size((double) values.distinct().count());
  }

  static float[] floats(double... values) {
    float[] floats = new float[values.length];
    IntStream.range(0, values.length).forEach(i -> floats[i] = (float) values[i]);
    return floats;
  }

  /** The mean over the location's vectors, then what describes them together. */
  static float[] of(State state, Location location) {
    List<Vec> vectors = location.vectors();
    double[] values = new double[COUNT];
    Set<Term> distinct = new HashSet<>();
    int lanes = 0;
    for (Vec vector : vectors) {
      double[] own = state.remembered(Statistics.class, vector, () -> of(state.space(), vector));
      IntStream.range(0, OF_A_VECTOR).forEach(i -> values[i] += own[i] / vectors.size());
      distinct.addAll(vector.used());
      lanes += vector.used().size();
    }
    values[OF_A_VECTOR] = size(vectors.size() - 1);
    values[OF_A_VECTOR + 1] = (double) distinct.size() / lanes;
    values[OF_A_VECTOR + 2] = vectors.stream().anyMatch(state::isResult) ? 1 : 0;
    return floats(values);
  }

  private static double[] of(Space space, Vec vector) {
    List<Term> lanes = vector.used();
    Shapes shapes = space.shapes();
    List<Summand> summands =
        lanes.stream()
            .flatMap(lane -> space.sums().of(lane).stream())
            .filter(summand -> summand.term().isSecret())
            .toList();
    List<Term> below = Term.reachableFrom(lanes);
    double secrets = below.stream().filter(term -> term.atom() instanceof Atom.Secret).count();
    ToDoubleFunction<Predicate<Term>> share =
        test -> (double) lanes.stream().filter(test).count() / lanes.size();
    return new double[] {
      size(lanes.size()),
      Math.min(2, size((double) space.rowSlots() / vector.width() - 1)),
      size(lanes.stream().mapToLong(lane -> shapes.of(lane).shape()).distinct().count() - 1.0),
      share.applyAsDouble(Sums::isSum),
      share.applyAsDouble(lane -> lane.products() > 0),
      share.applyAsDouble(lane -> lane.isSquare() || lane.isTable()),
      share.applyAsDouble(lane -> !lane.isSecret()),
      size(lanes.stream().mapToInt(Term::multiplicativeDepth).max().orElse(0)) * 2,
      size(lanes.stream().mapToInt(lane -> space.sums().of(lane).size()).max().orElse(0)),
      size(lanes.stream().mapToInt(lane -> space.products().of(lane).size()).max().orElse(0)),
      variety(summands.stream().mapToLong(summand -> shapes.of(summand.term()).shape())),
      variety(summands.stream().mapToLong(Summand::weight)),
      (1.0 + summands.stream().map(Summand::term).distinct().count()) / (1 + summands.size()),
      (double) summands.stream().filter(summand -> summand.term().kind() == Term.Kind.ATOM).count()
          / (1 + summands.size()),
      size((below.stream().mapToInt(Term::operations).sum() - secrets) / lanes.size()),
      size(secrets / lanes.size()),
      size((double) below.stream().mapToInt(Term::products).sum() / lanes.size())
    };
  }
}
