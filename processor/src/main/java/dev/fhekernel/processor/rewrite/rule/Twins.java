package dev.fhekernel.processor.rewrite.rule;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Shapes;
import dev.fhekernel.processor.rewrite.vector.Vec;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds like computations below the top, such as the two halves of a tournament. No single split
 * exposes them, since a whole polynomial may lie above.
 */
final class Twins {
  /** Each vector keeps a set of the products below it, which is quadratic. */
  private static final int MOST_TERMS = 10_000;

  private final Shapes shapes;
  private final Map<Vec, Definition> splits;
  private final Map<Vec, BitSet> products = new LinkedHashMap<>();
  private int numbered;

  /** Vectors of one shape, and the products that computing them as one would spare. */
  private record Group(List<Vec> vectors, int height, int spared) {}

  private Twins(Shapes shapes, Map<Vec, Definition> splits) {
    this.shapes = shapes;
    this.splits = splits;
  }

  /** Splits down to the highest group that spares many products, and merges it. */
  static Map<Vec, Definition> merge(Rule.Context context, List<Vec> vectors) {
    if (context.space().size() > MOST_TERMS) {
      return Map.of();
    }
    Twins twins = new Twins(context.space().shapes(), Splits.throughout(context, vectors));
    List<Group> groups = twins.groupsBelow(vectors);
    int most = groups.stream().mapToInt(Group::spared).max().orElse(0);
    return groups.stream()
        .filter(group -> group.spared() > 1 && 2 * group.spared() >= most)
        .max(Comparator.comparingInt(Group::height))
        .map(group -> twins.downTo(Merges.concatenate(context, group.vectors())))
        .orElse(Map.of());
  }

  private List<Group> groupsBelow(List<Vec> tops) {
    tops.forEach(this::productsOf);
    Map<Long, List<Vec>> byShape = new LinkedHashMap<>();
    products.forEach(
        (vector, own) -> {
          if (own.cardinality() > 1) {
            byShape.computeIfAbsent(formOf(vector).shape(), first -> new ArrayList<>()).add(vector);
          }
        });
    Set<Vec> given = new HashSet<>(tops);
    return byShape.values().stream()
        .filter(like -> like.size() > 1 && !given.containsAll(like))
        .map(this::group)
        .toList();
  }

  private Group group(List<Vec> like) {
    BitSet all = new BitSet();
    like.forEach(vector -> all.or(products.get(vector)));
    return new Group(
        like,
        formOf(like.get(0)).height(),
        all.cardinality() - products.get(like.get(0)).cardinality());
  }

  /** A vector that splits has like lanes, so one speaks for all. */
  private Shapes.Form formOf(Vec vector) {
    return shapes.of(vector.used().get(0));
  }

  private BitSet productsOf(Vec vector) {
    BitSet below = products.get(vector);
    if (below == null) {
      below = new BitSet();
      Definition split = splits.get(vector);
      for (Vec operand : split == null ? List.<Vec>of() : split.operands()) {
        below.or(productsOf(operand));
      }
      if (split instanceof Definition.Product product && !product.right().isPlaintext()) {
        below.set(numbered++);
      }
      if (split instanceof Definition.Lookup) {
        int first = numbered;
        numbered += vector.used().stream().mapToInt(Term::products).max().orElseThrow();
        below.set(first, numbered);
      }
      products.put(vector, below);
    }
    return below;
  }

  /** Adds the splits that lead to the merged vectors, and leaves all else open. */
  private Map<Vec, Definition> downTo(Map<Vec, Definition> merges) {
    Map<Vec, Definition> definitions = new LinkedHashMap<>(merges);
    Set<Vec> reaching = new HashSet<>(merges.keySet());
    // Operands were listed first.
    for (Vec vector : products.keySet()) {
      Definition split = splits.get(vector);
      if (split != null
          && split.operands().stream().anyMatch(reaching::contains)
          && reaching.add(vector)) {
        definitions.put(vector, split);
      }
    }
    return definitions;
  }
}
