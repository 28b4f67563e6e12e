package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Logic;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Value;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The one value whose condition holds, among those that arithmetic cannot select from.
 *
 * <p>Selections nest, and each swap of two references doubles the paths through them. So once the
 * paths far outnumber the values at their ends, each value gets a single condition. Fewer stay
 * nested as written, which needs no product of conditions.
 *
 * @param paths the number of ways down to a value that is not a selection
 * @param distinct how many different values those lead to, at least
 */
record OneOf(List<Scalar> conditions, List<Value> values, long paths, int distinct)
    implements Value {
  private static final int FEW_PATHS = 16;

  static OneOf of(List<Scalar> conditions, List<Value> values, Logic logic) {
    long paths = 0;
    int distinct = 1;
    boolean nests = false;
    for (Value value : values) {
      if (value instanceof OneOf inner) {
        nests = true;
        paths += inner.paths;
        distinct = Math.max(distinct, inner.distinct);
      } else {
        paths++;
      }
    }
    OneOf nested = new OneOf(conditions, values, paths, distinct);
    return nests && nested.isRedundant() ? nested.compacted(logic) : nested;
  }

  /** Whether some value at its ends is of a kind. */
  boolean holds(Class<? extends Value> kind) {
    return ends().anyMatch(end -> kind.isInstance(end.value()));
  }

  private boolean isRedundant() {
    return paths > FEW_PATHS && paths > 2L * distinct;
  }

  private OneOf compacted(Logic logic) {
    OneOf counted = new OneOf(conditions, values, paths, (int) ends().distinct().count());
    if (!counted.isRedundant()) {
      return counted;
    }
    Map<End, Scalar> byEnd = conditionsByEnd(this, logic);
    return new OneOf(
        List.copyOf(byEnd.values()),
        byEnd.keySet().stream().map(End::value).toList(),
        byEnd.size(),
        byEnd.size());
  }

  private Stream<End> ends() {
    return values.stream()
        .flatMap(value -> value instanceof OneOf inner ? inner.ends() : Stream.of(new End(value)));
  }

  private static Map<End, Scalar> conditionsByEnd(Value value, Logic logic) {
    if (!(value instanceof OneOf choice)) {
      return Map.of(new End(value), Scalar.TRUE);
    }
    Map<End, Scalar> byEnd = new LinkedHashMap<>();
    for (int i = 0; i < choice.values.size(); i++) {
      Scalar outer = choice.conditions.get(i);
      conditionsByEnd(choice.values.get(i), logic)
          .forEach((end, inner) -> byEnd.merge(end, logic.and(outer, inner), logic::either));
    }
    return byEnd;
  }

  /** A value by identity, since hashing a record would walk all that it was computed from. */
  private record End(Value value) {
    @Override
    @SuppressWarnings("ReferenceEquality")
    public boolean equals(Object other) {
      return other instanceof End end && end.value == value;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(value);
    }
  }
}
