package dev.fhekernel.processor.rewrite.rule;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Sums.Summand;
import dev.fhekernel.processor.rewrite.vector.Vec;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Lays out a vector of groups, such as comparisons of digits. The client puts each product of
 * inputs in a slot of its own, and three folds then sum those, multiply the factors, and sum the
 * rows.
 */
final class Groups {
  /** Each row repeats its factors, which pays while they fill no more ciphertexts than this. */
  private static final int MOST_CIPHERTEXTS = 4;

  private final Space space;
  private final Map<Vec, Definition> definitions = new LinkedHashMap<>();

  private Groups(Space space) {
    this.space = space;
  }

  /** Whether some lanes are groups, and all others need no computing. */
  static boolean suit(Vec vector) {
    return vector.used().stream().anyMatch(Term::isGroup)
        && vector.used().stream().allMatch(lane -> lane.isGroup() || lane.kind() == Term.Kind.ATOM);
  }

  /**
   * A rotation out of one wide vector costs less than a layout each, so they go side by side first.
   *
   * @param known the vectors that must not be defined again. Those that are defined here join them.
   * @param mostLanes once the space has visited so many, the rest stay undefined
   */
  static Map<Vec, Definition> define(
      Rule.Context context, List<Vec> vectors, Set<Vec> known, long mostLanes) {
    Map<Vec, Definition> all = new LinkedHashMap<>(Merges.concatenate(context, vectors));
    Set<Vec> wide = new LinkedHashSet<>();
    vectors.forEach(
        vector -> wide.add(all.containsKey(vector) ? all.get(vector).operands().get(0) : vector));
    for (Vec vector : wide) {
      if (context.space().lanesVisited() > mostLanes) {
        break;
      }
      Supplier<Map<Vec, Definition>> layout =
          () -> {
            Groups groups = new Groups(context.space());
            groups.layOut(vector);
            return groups.definitions;
          };
      context
          .remembered(Groups.class, vector, layout)
          .forEach(
              (defined, definition) -> {
                if (known.add(defined) || (defined.equals(vector) && vectors.contains(vector))) {
                  all.put(defined, definition);
                }
              });
    }
    return all;
  }

  private void layOut(Vec vector) {
    int rows = stretches(vector, lane -> rowsOf(lane).size());
    int factors =
        stretches(vector, lane -> rowsOf(lane).stream().mapToInt(List::size).max().orElseThrow());
    int summands =
        stretches(
            vector,
            lane ->
                rowsOf(lane).stream()
                    .flatMap(List::stream)
                    .mapToInt(factor -> summandsOf(factor).size())
                    .max()
                    .orElseThrow());
    long width = (long) vector.width() * rows * factors;
    if (width > space.rowSlots()
        || (rows * factors > 1 && width * summands > (long) MOST_CIPHERTEXTS * space.rowSlots())) {
      // Its parts are groups too, and each gets a vector of its own.
      equate(vector, new Definition.Shift(space.map(vector, Groups::opened), 0));
      return;
    }
    Term zero = space.terms().constant(0);
    Term one = space.terms().constant(1);
    Vec allRows =
        spread(
            vector,
            vector.width(),
            rows,
            (lane, row) -> row < rowsOf(lane).size() ? product(rowsOf(lane).get(row)) : zero);
    Vec allFactors =
        spread(
            vector,
            vector.width(),
            rows * factors,
            (lane, place) -> {
              List<Term> row =
                  place % rows < rowsOf(lane).size()
                      ? rowsOf(lane).get(place % rows)
                      : List.of(zero);
              return place / rows < row.size() ? opened(row.get(place / rows)) : one;
            });
    Vec products = folded(Term.Kind.MULTIPLY, allRows, allFactors, factors);
    if (!products.equals(vector)) {
      equate(
          vector,
          rows > 1
              ? new Definition.Fold(Term.Kind.ADD, products, vector.width(), rows)
              : new Definition.Shift(products, 0));
    }
    sums(
        allFactors,
        Math.min(summands, Integer.highestOneBit(space.rowSlots() / allFactors.width())));
  }

  private Vec folded(Term.Kind kind, Vec result, Vec source, int count) {
    if (count == 1) {
      return source;
    }
    equate(result, new Definition.Fold(kind, source, result.width(), count));
    return result;
  }

  /**
   * Each lane is a sum of products of inputs. What does not fit the stretches takes more columns.
   */
  private void sums(Vec vector, int count) {
    Term zero = space.terms().constant(0);
    int columns = (most(vector, lane -> summandsOf(lane).size()) + count - 1) / count;
    int stride = space.strideOf(vector.width(), count);
    List<Vec> parts =
        IntStream.range(0, columns)
            .mapToObj(
                column ->
                    spread(
                        vector,
                        stride,
                        count,
                        (lane, stretch) -> {
                          List<Summand> own = summandsOf(lane);
                          int index = column * count + stretch;
                          return index < own.size() ? space.sums().term(own.get(index)) : zero;
                        }))
            .toList();
    Vec total = space.vector(parts.get(0).width(), i -> total(parts, i));
    if (columns > 1) {
      equate(total, new Definition.Sum(parts, Collections.nCopies(columns, 1L)));
    }
    if (count > 1) {
      equate(vector, new Definition.Fold(Term.Kind.ADD, total, stride, count));
    } else {
      equate(vector, new Definition.Shift(total, 0));
    }
    parts.forEach(this::products);
  }

  private Term total(List<Vec> parts, int lane) {
    return parts.get(0).lane(lane) == null
        ? null
        : parts.stream().map(part -> part.lane(lane)).reduce(space.terms()::add).orElseThrow();
  }

  private void products(Vec vector) {
    if (!vector.isLeaf()) {
      Splits.asProduct(space, vector)
          .or(() -> Splits.weights(space, vector))
          .ifPresent(
              definition -> {
                equate(vector, definition);
                definition.operands().forEach(this::products);
              });
    }
  }

  private void equate(Vec vector, Definition definition) {
    if (!vector.isLeaf() && !definition.operands().contains(vector)) {
      definitions.putIfAbsent(vector, definition);
    }
  }

  /** So many stretches of this width, each with a part of every lane. */
  private Vec spread(Vec vector, int width, int count, BiFunction<Term, Integer, Term> part) {
    return space.vector(
        width * count,
        i -> vector.lane(i % width) == null ? null : part.apply(vector.lane(i % width), i / width));
  }

  private Term product(List<Term> factors) {
    return space.products().total(factors);
  }

  private List<Summand> summandsOf(Term factor) {
    return space.sums().of(opened(factor));
  }

  private static int stretches(Vec vector, ToIntFunction<Term> count) {
    return Integer.highestOneBit(2 * most(vector, count) - 1);
  }

  private static int most(Vec vector, ToIntFunction<Term> count) {
    return Math.max(1, vector.used().stream().mapToInt(count).max().orElseThrow());
  }

  private static List<List<Term>> rowsOf(Term lane) {
    return lane.isGroup() ? lane.rows() : List.of(List.of(lane));
  }

  private static Term opened(Term term) {
    return term.isGroup() ? term.left() : term;
  }
}
