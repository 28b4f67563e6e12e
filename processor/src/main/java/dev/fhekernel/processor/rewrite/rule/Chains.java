package dev.fhekernel.processor.rewrite.rule;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Vec;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * Lays out sums like {@code d + a·e + a·b·f + a·b·c·g}, which searches give. One fold makes all the
 * running products, and a second sums them with their weights.
 */
final class Chains {
  private final Space space;
  private final Vec vector;
  private final List<Chain> chains;
  private final int links;

  /** 1 if the summands without a factor take a stretch, and else 0. */
  private final int spare;

  private final int stride;
  private final int count;
  private final int window;

  /** Stretches keep the order of the source, so that inputs need no reversing. */
  private final boolean descends;

  private Chains(Space space, Vec vector, List<Chain> chains, Chain longest) {
    this.space = space;
    this.vector = vector;
    this.chains = chains;
    links = longest.factors().size();
    // An input is simply added. What is computed is mostly like the other weights.
    spare =
        chains.stream()
                .filter(Objects::nonNull)
                .map(chain -> chain.weight(0, space))
                .anyMatch(rest -> rest.isSecret() && rest.kind() != Term.Kind.ATOM)
            ? 1
            : 0;
    count = VectorCircuit.periodOf(links + spare);
    window = VectorCircuit.periodOf(links);
    stride = vector.width();
    descends = longest.factors().get(0).id() > longest.factors().get(links - 1).id();
  }

  static Map<Vec, Definition> define(Space space, Vec vector) {
    if (2L * Chain.LEAST_LINKS * vector.width() > space.rowSlots()
        || !Chain.of(vector.used().get(0), space).isLong()) {
      return Map.of();
    }
    List<Chain> chains =
        IntStream.range(0, vector.width())
            .mapToObj(i -> vector.lane(i) == null ? null : Chain.of(vector.lane(i), space))
            .toList();
    Chain longest =
        chains.stream()
            .filter(Objects::nonNull)
            .max(Comparator.comparingInt(chain -> chain.factors().size()))
            .orElseThrow();
    return new Chains(space, vector, chains, longest).definitions();
  }

  private Map<Vec, Definition> definitions() {
    int used = links + spare;
    if ((long) stride * Math.max(count, used + window - 1) > space.rowSlots()) {
      return Map.of();
    }
    Term zero = space.terms().constant(0);
    Vec factors =
        spread(
            used + window - 1,
            (chain, stretch) ->
                chain.factor(lengthAt(descends ? stretch : stretch - window + 1), space));
    Vec products = spread(used, (chain, stretch) -> chain.product(lengthAt(stretch), space));
    Vec weights =
        spread(
            count,
            (chain, stretch) -> stretch < used ? chain.weight(lengthAt(stretch), space) : zero);
    Vec summands =
        space.vector(
            weights.width(),
            i ->
                products.lane(i) == null
                    ? weights.lane(i)
                    : space.terms().multiply(products.lane(i), weights.lane(i)));
    Vec rests = spread(1, (chain, stretch) -> spare == 0 ? chain.weight(0, space) : zero);
    Map<Vec, Definition> definitions = new LinkedHashMap<>();
    Vec totals = vector;
    if (rests.used().stream().anyMatch(lane -> !lane.isConstant(0))) {
      totals =
          space.vector(
              stride,
              i ->
                  vector.lane(i) == null
                      ? null
                      : space.terms().subtract(vector.lane(i), rests.lane(i)));
      definitions.put(vector, new Definition.Sum(List.of(totals, rests), List.of(1L, 1L)));
    }
    definitions.put(totals, new Definition.Fold(Term.Kind.ADD, summands, stride, count));
    definitions.put(summands, new Definition.Product(products, weights));
    definitions.put(products, new Definition.Fold(Term.Kind.MULTIPLY, factors, stride, window));
    return definitions;
  }

  /** The factors of the running product in a stretch. */
  private int lengthAt(int stretch) {
    return descends ? links - stretch : stretch + 1 - spare;
  }

  private Vec spread(int stretches, BiFunction<Chain, Integer, Term> part) {
    return space.vector(
        stretches * stride,
        i ->
            chains.get(i % stride) == null ? null : part.apply(chains.get(i % stride), i / stride));
  }
}
