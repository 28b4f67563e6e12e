package dev.fhekernel.processor.rewrite.rule;

import dev.fhekernel.processor.ir.Expression;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.ir.Terms;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Sums;
import dev.fhekernel.processor.rewrite.vector.Vec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Folds in half whose lanes are not one plain operation, so irregular trees go level by level. */
final class MixedFolds {
  private static final List<Expression> SELECTIONS =
      Stream.of("(+ b (* c (- a b)))", "(- b (* c (- b a)))", "(+ (* c a) (* (- 1 c) b))")
          .map(Expression::parse)
          .toList();

  private MixedFolds() {}

  /** A lane that selects nothing is the second choice, under a condition of zero. */
  static Optional<Definition> selection(Space space, Vec vector) {
    Terms terms = space.terms();
    Map<Term, Map<String, Term>> parts = new HashMap<>();
    for (Term lane : vector.used()) {
      SELECTIONS.stream()
          .flatMap(pattern -> Algebra.matches(terms, pattern, lane, Map.of()).stream())
          .findFirst()
          .ifPresent(names -> parts.put(lane, names));
    }
    if (parts.isEmpty() || 2 * vector.width() > space.rowSlots()) {
      return Optional.empty();
    }
    vector
        .used()
        .forEach(lane -> parts.putIfAbsent(lane, Map.of("b", lane, "c", terms.constant(0))));
    return Optional.of(
        new Definition.Selection(
            sideBySide(
                space, vector, lane -> parts.get(lane).get("b"), lane -> parts.get(lane).get("a")),
            vector.width(),
            space.map(vector, lane -> parts.get(lane).get("c"))));
  }

  /** Masks tell each lane whether to multiply, add, subtract or just keep its first operand. */
  static Optional<Definition> masked(Space space, Vec vector) {
    Predicate<Term> binary = lane -> lane.isProductOfSecrets() || Sums.isSum(lane);
    if (vector.used().stream().noneMatch(Term::isProductOfSecrets)
        || vector.used().stream().noneMatch(Sums::isSum)
        || 2 * vector.width() > space.rowSlots()) {
      return Optional.empty();
    }
    Function<ToIntFunction<Term>, Vec> mask =
        value -> space.map(vector, lane -> space.terms().constant(value.applyAsInt(lane)));
    return Optional.of(
        new Definition.Blend(
            sideBySide(
                space,
                vector,
                lane -> binary.test(lane) ? Splits.operand(space, lane, 0) : lane,
                lane -> binary.test(lane) ? Splits.operand(space, lane, 1) : null),
            vector.width(),
            mask.apply(lane -> lane.isProductOfSecrets() ? 1 : 0),
            mask.apply(lane -> lane.isProductOfSecrets() ? 0 : 1),
            mask.apply(lane -> lane.kind() == Term.Kind.SUBTRACT ? -1 : Sums.isSum(lane) ? 1 : 0)));
  }

  private static Vec sideBySide(
      Space space, Vec vector, UnaryOperator<Term> first, UnaryOperator<Term> second) {
    int width = vector.width();
    return space.vector(
        2 * width,
        i ->
            vector.lane(i % width) == null
                ? null
                : (i < width ? first : second).apply(vector.lane(i % width)));
  }
}
