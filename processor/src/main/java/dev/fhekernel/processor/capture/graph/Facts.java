package dev.fhekernel.processor.capture.graph;

import java.util.LinkedHashMap;
import java.util.Map;

/** Ranges that conditions have narrowed. */
public final class Facts {
  public static final Facts NONE = new Facts(Map.of());

  /** Older facts are forgotten past this, which only widens ranges. */
  private static final int MOST = 64;

  private final Map<Node, Range> ranges;

  private Facts(Map<Node, Range> ranges) {
    this.ranges = ranges;
  }

  /** What holds where a condition has the given value. */
  public static Facts of(Scalar condition, boolean truth) {
    if (!(condition instanceof Scalar.Unknown unknown)) {
      return NONE;
    }
    long value = truth ? 1 : 0;
    Facts facts =
        (truth ? unknown.whenTrue() : unknown.whenFalse()).with(unknown, Range.of(value, value));
    return unknown
        .curve()
        .map(curve -> facts.and(new Facts(Map.of(curve.base(), curve.where(value)))))
        .orElse(facts);
  }

  Facts with(Scalar value, Range range) {
    return value instanceof Scalar.Unknown unknown
        ? and(new Facts(Map.of(unknown.node(), range)))
        : this;
  }

  public Facts and(Facts other) {
    Map<Node, Range> both = new LinkedHashMap<>(ranges);
    other.ranges.forEach((node, range) -> both.merge(node, range, Range::narrowed));
    while (both.size() > MOST) {
      both.remove(both.keySet().iterator().next());
    }
    return new Facts(both);
  }

  public Value narrow(Value value) {
    if (ranges.isEmpty() || !(value instanceof Scalar.Unknown unknown)) {
      return value;
    }
    Scalar narrow = unknown;
    if (unknown.curve().isPresent() && ranges.containsKey(Curve.baseOf(unknown))) {
      Curve curve = unknown.curve().get().restricted(ranges.get(Curve.baseOf(unknown)));
      narrow = unknown.along(curve).within(curve.range());
    }
    return ranges.containsKey(unknown.node()) ? narrow.within(ranges.get(unknown.node())) : narrow;
  }
}
