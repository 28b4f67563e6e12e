package dev.fhekernel.processor.rewrite.rule;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Definition.Place;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Vec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** Sends unlike results in separate ciphertexts, which spares them padding. */
final class Partitions {
  private static final int MOST_PARTS = 8;

  private Partitions() {}

  static Map<Vec, Definition> byShape(Rule.Context context, List<Vec> vectors) {
    return Rule.eachWith("partition", (unused, vector) -> partition(context.space(), vector))
        .apply(context, vectors.stream().filter(context::isResult).toList());
  }

  private static Optional<Definition> partition(Space space, Vec vector) {
    return partition(space, vector, lane -> space.shapes().of(lane).shape())
        .or(() -> partition(space, vector, lane -> lane.multiplicativeDepth()));
  }

  private static Optional<Definition> partition(
      Space space, Vec vector, ToLongFunction<Term> keyOf) {
    Map<Long, List<Term>> groups = new LinkedHashMap<>();
    vector
        .used()
        .forEach(
            lane ->
                groups
                    .computeIfAbsent(keyOf.applyAsLong(lane), key -> new ArrayList<>())
                    .add(lane));
    if (groups.size() < 2 || groups.size() > MOST_PARTS || vector.used().size() < vector.width()) {
      return Optional.empty();
    }
    List<Vec> parts =
        groups.values().stream().map(lanes -> space.vector(lanes.size(), lanes::get)).toList();
    Map<Term, Place> places = new HashMap<>();
    for (Vec part : parts) {
      IntStream.range(0, part.width()).forEach(i -> places.put(part.lane(i), new Place(part, i)));
    }
    return Optional.of(
        new Definition.Parts(parts, vector.used().stream().map(places::get).toList()));
  }
}
