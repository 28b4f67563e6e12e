package dev.fhekernel.processor.rewrite.rule;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Products;
import dev.fhekernel.processor.rewrite.vector.Shapes;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Sums;
import dev.fhekernel.processor.rewrite.vector.Sums.Summand;
import dev.fhekernel.processor.rewrite.vector.Vec;
import dev.fhekernel.runtime.internal.plan.PrimeField;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Spreads the operands of each lane over a wider vector, which rotations then fold together. */
final class Folds {
  private Folds() {}

  static Optional<Definition> sumInHalf(Space space, Vec vector) {
    return sum(space, vector, 2);
  }

  static Optional<Definition> wholeSum(Space space, Vec vector) {
    int count =
        stretches(
            space, vector, lane -> space.sums().of(lane).stream().map(Summand::term).toList());
    return count > 2 ? sum(space, vector, count) : Optional.empty();
  }

  static Optional<Definition> productInHalf(Space space, Vec vector) {
    return product(space, vector, 2);
  }

  static Optional<Definition> wholeProduct(Space space, Vec vector) {
    int count = stretches(space, vector, space.products()::of);
    return count > 2 ? product(space, vector, count) : Optional.empty();
  }

  /** The positive summands beside the negative ones. */
  static Optional<Definition> difference(Space space, Vec vector) {
    Sums sums = space.sums();
    PrimeField field = space.terms().field();
    Predicate<Summand> negative = summand -> field.centered(summand.weight()) < 0;
    if (vector.used().stream()
            .flatMap(lane -> sums.of(lane).stream())
            .filter(summand -> summand.term().isSecret())
            .map(negative::test)
            .distinct()
            .count()
        < 2) {
      return Optional.empty();
    }
    return fold(
        space,
        vector,
        Term.Kind.SUBTRACT,
        2,
        lane ->
            List.of(
                sums.total(sums.of(lane).stream().filter(negative.negate()).toList()),
                sums.total(
                    sums.of(lane).stream()
                        .filter(negative)
                        .map(summand -> new Summand(summand.term(), field.negate(summand.weight())))
                        .toList())));
  }

  private static Optional<Definition> sum(Space space, Vec vector, int count) {
    Sums sums = space.sums();
    if (vector.used().stream()
        .allMatch(
            lane ->
                sums.of(lane).stream().filter(summand -> summand.term().isSecret()).count() < 2)) {
      return Optional.empty();
    }
    return fold(
        space,
        vector,
        Term.Kind.ADD,
        count,
        lane ->
            deal(space, sums.of(lane), Summand::term, count).stream().map(sums::total).toList());
  }

  private static Optional<Definition> product(Space space, Vec vector, int count) {
    Products products = space.products();
    if (vector.used().stream().noneMatch(lane -> lane.isProductOfSecrets() && !lane.isSquare())) {
      return Optional.empty();
    }
    return fold(
        space,
        vector,
        Term.Kind.MULTIPLY,
        count,
        lane ->
            lane.isConstant(0)
                ? Collections.nCopies(count, lane)
                : deal(space, products.of(lane), factor -> factor, count).stream()
                    .map(products::total)
                    .toList());
  }

  private static Optional<Definition> fold(
      Space space, Vec vector, Term.Kind kind, int count, Function<Term, List<Term>> spread) {
    int stride = space.strideOf(vector.width(), count);
    if ((long) stride * count > space.rowSlots()) {
      return Optional.empty();
    }
    Term[] lanes = new Term[stride * count];
    for (int lane = 0; lane < stride; lane++) {
      List<Term> parts = vector.lane(lane) == null ? List.of() : spread.apply(vector.lane(lane));
      for (int stretch = 0; stretch < parts.size(); stretch++) {
        lanes[stretch * stride + lane] = parts.get(stretch);
      }
    }
    return Optional.of(
        new Definition.Fold(kind, space.vector(lanes.length, i -> lanes[i]), stride, count));
  }

  /** Enough stretches for the longest run of like operands, or for all if none are alike. */
  private static int stretches(Space space, Vec vector, Function<Term, List<Term>> operandsOf) {
    int longestRun = 1;
    int most = 1;
    for (Term lane : vector.used()) {
      List<Term> operands = operandsOf.apply(lane).stream().filter(Term::isSecret).toList();
      most = Math.max(most, operands.size());
      for (int start = 0, end; start < operands.size(); start = end) {
        end = endOfRun(space, operands, term -> term, start);
        longestRun = Math.max(longestRun, end - start);
      }
    }
    int wanted = longestRun > 2 ? longestRun : most;
    return Math.min(
        Integer.highestOneBit(2 * wanted - 1),
        Integer.highestOneBit(space.rowSlots() / vector.width()));
  }

  /**
   * Deals operands round the stretches. Each long run of like ones starts at the first stretch, so
   * that a[i], b[i] and a[i]·b[i] meet in one lane, and the inputs stay in their order.
   */
  private static <T> List<List<T>> deal(
      Space space, List<T> operands, Function<T, Term> termOf, int count) {
    List<List<T>> hands = Stream.<List<T>>generate(ArrayList::new).limit(count).toList();
    int next = 0;
    for (int start = 0, end; start < operands.size(); start = end) {
      end = endOfRun(space, operands, termOf, start);
      next = end - start > count / 2 ? 0 : next;
      for (T operand : operands.subList(start, end)) {
        hands.get(next++ % count).add(operand);
      }
    }
    return hands;
  }

  private static <T> int endOfRun(
      Space space, List<T> operands, Function<T, Term> termOf, int start) {
    Shapes.Form form = space.shapes().of(termOf.apply(operands.get(start)));
    int end = start + 1;
    while (end < operands.size()
        && space.shapes().of(termOf.apply(operands.get(end))).equals(form)) {
      end++;
    }
    return end;
  }
}
