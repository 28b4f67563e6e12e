package dev.fhekernel.processor.rewrite.rule;

import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Vec;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Offers a way of {@link Reduction} as a rule. */
final class LongSumRules {
  private LongSumRules() {}

  static Rule.Action by(Reduction.Way way) {
    return (context, vectors) -> {
      Map<Vec, Definition> all = new LinkedHashMap<>();
      for (Vec vector : vectors) {
        all.putAll(context.remembered(way, vector, () -> defined(context.space(), vector, way)));
      }
      if (!all.isEmpty()) {
        // A vector on the way may have been defined in another manner.
        Set<Vec> elsewhere = new HashSet<>(context.vectors());
        vectors.forEach(elsewhere::remove);
        all.keySet().removeIf(elsewhere::contains);
      }
      return all;
    };
  }

  private static Map<Vec, Definition> defined(Space space, Vec vector, Reduction.Way way) {
    if (space.hasDigits() || !Reduction.suits(space, vector)) {
      return Map.of();
    }
    Reduction reduction = new Reduction(space, vector);
    return reduction.offers(way) ? reduction.by(way) : Map.of();
  }
}
