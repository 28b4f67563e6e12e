package dev.fhekernel.processor.rewrite.rule;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Vec;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.Optional;
import java.util.function.Predicate;

/** Finds the vectors that repeat a shorter one, as the mean does that each element loses. */
public final class Repetitions {
  private final Space space;

  public Repetitions(Space space) {
    this.space = space;
  }

  /**
   * The least power of two with which the lanes repeat, but for zeros. It is 0 if none comes twice.
   */
  public static int strideOf(Vec vector) {
    long count = vector.used().stream().filter(lane -> !lane.isConstant(0)).count();
    long distinct = vector.used().stream().filter(lane -> !lane.isConstant(0)).distinct().count();
    for (int stride = VectorCircuit.periodOf((int) distinct);
        distinct < count && stride < vector.width();
        stride *= 2) {
      if (firstStretch(vector, stride).isPresent()) {
        return stride;
      }
    }
    return 0;
  }

  static Optional<Definition> asRule(Space space, Vec vector) {
    int stride = space.hasDigits() ? 0 : strideOf(vector);
    return stride == 0
        ? Optional.empty()
        : Optional.of(new Repetitions(space).define(vector, stride));
  }

  /** Zeros come from a weight that is there anyway, or else from a mask. */
  public Definition define(Vec vector, int stride) {
    if (vector.used().stream().noneMatch(lane -> lane.isConstant(0))) {
      Term[] lanes = firstStretch(vector, stride).orElseThrow();
      return new Definition.Repeat(space.vector(stride, i -> lanes[i]), stride);
    }
    Predicate<Term> isWeighted =
        lane -> lane.kind() == Term.Kind.MULTIPLY && !lane.isProductOfSecrets();
    return new Definition.Product(
        withoutZeros(space.map(vector, lane -> isWeighted.test(lane) ? lane.left() : lane)),
        space.map(
            vector,
            lane ->
                isWeighted.test(lane)
                    ? lane.right()
                    : lane.isConstant(0) ? lane : space.terms().constant(1)));
  }

  /** A factor that repeats needs no zeros where the other has them. */
  public Definition relieved(Definition definition) {
    if (definition instanceof Definition.Product product
        && !product.left().isPlaintext()
        && !product.right().isPlaintext()) {
      boolean left = strideOf(product.left()) > 0;
      if (left != strideOf(product.right()) > 0) {
        Vec repeating = left ? product.left() : product.right();
        Vec other = left ? product.right() : product.left();
        Vec free =
            space.vector(
                repeating.width(),
                i ->
                    other.lane(i) != null && other.lane(i).isConstant(0)
                        ? null
                        : repeating.lane(i));
        return free.used().isEmpty() ? definition : new Definition.Product(free, other);
      }
    }
    return definition;
  }

  private Vec withoutZeros(Vec vector) {
    return space.map(vector, lane -> lane.isConstant(0) ? null : lane);
  }

  private static Optional<Term[]> firstStretch(Vec vector, int stride) {
    Term[] lanes = new Term[stride];
    for (int i = 0; i < vector.width(); i++) {
      Term lane = vector.lane(i);
      if (lane != null && !lane.isConstant(0)) {
        if (lanes[i % stride] != null && !lanes[i % stride].equals(lane)) {
          return Optional.empty();
        }
        lanes[i % stride] = lane;
      }
    }
    return Optional.of(lanes);
  }
}
