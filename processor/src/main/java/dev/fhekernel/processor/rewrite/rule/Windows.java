package dev.fhekernel.processor.rewrite.rule;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Sums.Summand;
import dev.fhekernel.processor.rewrite.vector.Vec;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Finds the vectors whose lanes are windows on one sequence: running totals and products, and
 * moving ones. A fold of that sequence gives all of them at once.
 */
final class Windows {
  private static final int SHORTEST = 3;

  /** The first and the last lane that have an operand. */
  private record Life(int first, int last) {}

  private Windows() {}

  static Map<Vec, Definition> define(Space space, Vec vector) {
    if (space.isVast() || vector.used().size() < SHORTEST) {
      return Map.of();
    }
    Map<Vec, Definition> found = ofSumsOrProducts(space, vector);
    Vec nonZero = space.map(vector, lane -> lane.isConstant(0) ? null : lane);
    if (found.isEmpty() && !nonZero.equals(vector) && !nonZero.isLeaf()) {
      found = ofSumsOrProducts(space, nonZero);
      if (!found.isEmpty()) {
        Vec mask = space.map(vector, lane -> space.terms().constant(lane.isConstant(0) ? 0 : 1));
        found.put(vector, new Definition.Product(nonZero, mask));
      }
    }
    return found;
  }

  private static Map<Vec, Definition> ofSumsOrProducts(Space space, Vec vector) {
    Map<Vec, Definition> found = new LinkedHashMap<>();
    fold(space, vector, Term.Kind.MULTIPLY, space.products()::of, space.products()::total)
        .ifPresent(fold -> found.put(vector, fold));
    return found.isEmpty() ? ofSums(space, vector) : found;
  }

  /** A constant may differ from lane to lane, so it is added afterwards. */
  private static Map<Vec, Definition> ofSums(Space space, Vec vector) {
    Map<Vec, Definition> found = new LinkedHashMap<>();
    Function<Term, List<Summand>> variables =
        lane -> space.sums().of(lane).stream().filter(own -> !own.term().isConstant(1)).toList();
    Optional<Definition> fold = fold(space, vector, Term.Kind.ADD, variables, space.sums()::total);
    if (fold.isPresent()) {
      Vec constants =
          space.map(
              vector,
              lane ->
                  space
                      .sums()
                      .total(
                          space.sums().of(lane).stream()
                              .filter(own -> own.term().isConstant(1))
                              .toList()));
      boolean hasConstants = constants.used().stream().anyMatch(lane -> !lane.isConstant(0));
      Vec sums =
          hasConstants
              ? space.map(vector, lane -> space.sums().total(variables.apply(lane)))
              : vector;
      found.put(vector, new Definition.Sum(List.of(sums, constants), List.of(1L, 1L)));
      found.put(sums, fold.get());
    }
    return found;
  }

  private static <T> Optional<Definition> fold(
      Space space,
      Vec vector,
      Term.Kind kind,
      Function<Term, List<T>> operandsOf,
      Function<List<T>, Term> total) {
    int stride = vector.used().size() == vector.width() ? strideOf(vector, operandsOf) : 0;
    Map<T, Life> lives = stride == 0 ? Map.of() : lives(vector, stride, operandsOf);
    int count = lives.isEmpty() ? 0 : countOf(lives.values(), vector.width(), stride);
    int reach = (count - 1) * stride;
    if (count < SHORTEST || vector.width() + reach > space.rowSlots()) {
      return Optional.empty();
    }
    Map<Integer, List<T>> sequence = new HashMap<>();
    for (Map.Entry<T, Life> operand : lives.entrySet()) {
      Life life = operand.getValue();
      int position = life.last() + stride < vector.width() ? life.last() : life.first() + reach;
      boolean fits =
          life.first() == Math.max(position - reach, position % stride)
              && (life.last() == position || life.last() + stride >= vector.width())
              && life.last() <= position;
      if (!fits) {
        return Optional.empty();
      }
      sequence.computeIfAbsent(position, first -> new ArrayList<>()).add(operand.getKey());
    }
    Vec source =
        space.vector(
            vector.width() + reach,
            position -> total.apply(sequence.getOrDefault(position, List.of())));
    return Optional.of(new Definition.Fold(kind, source, stride, count));
  }

  /** How far the next lane is that shares an operand with the first, or 0 if none does. */
  private static <T> int strideOf(Vec vector, Function<Term, List<T>> operandsOf) {
    Set<T> first = new HashSet<>(operandsOf.apply(vector.lane(0)));
    return IntStream.range(1, vector.width() / (SHORTEST - 1) + 1)
        .filter(
            lane ->
                lane < vector.width()
                    && operandsOf.apply(vector.lane(lane)).stream().anyMatch(first::contains))
        .findFirst()
        .orElse(0);
  }

  /** Empty if an operand comes twice in a lane, or comes back after it has left. */
  private static <T> Map<T, Life> lives(
      Vec vector, int stride, Function<Term, List<T>> operandsOf) {
    Map<T, Life> lives = new LinkedHashMap<>();
    for (int lane = 0; lane < vector.width(); lane++) {
      for (T operand : operandsOf.apply(vector.lane(lane))) {
        Life before = lives.get(operand);
        if (before != null && before.last() + stride != lane) {
          return Map.of();
        }
        lives.put(operand, new Life(before == null ? lane : before.first(), lane));
      }
    }
    return lives;
  }

  /**
   * The length of a window. It shows in an operand that both enters and leaves, and else the
   * windows may be as long as the vector. It is 0 if too few operands enter or leave for a
   * sequence.
   */
  private static int countOf(Collection<Life> lives, int width, int stride) {
    long sliding = lives.stream().filter(life -> life.last() > life.first()).distinct().count();
    return sliding < SHORTEST - 1
        ? 0
        : lives.stream()
            .filter(life -> life.first() >= stride && life.last() + stride < width)
            .map(life -> (life.last() - life.first()) / stride + 1)
            .findFirst()
            .orElse(VectorCircuit.periodOf((width + stride - 1) / stride));
  }
}
