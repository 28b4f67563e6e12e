package dev.fhekernel.processor.program;

import java.util.Optional;

/** What the analysis finds of an instruction. {@link Node} explains each component. */
record Insight(
    Range range,
    Optional<Curve> curve,
    Optional<Node> value,
    Optional<Node> argument,
    Optional<Node.Extremum> extremum) {
  static Insight of(Range range) {
    return new Insight(
        range, Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());
  }

  boolean isRangeAlone() {
    return curve.isEmpty() && value.isEmpty() && argument.isEmpty() && extremum.isEmpty();
  }

  Insight in(Range other) {
    return new Insight(other, curve, value, argument, extremum);
  }

  /** A curve also narrows the range. */
  Insight along(Optional<Curve> other) {
    return new Insight(
        other.isPresent() ? range.narrowed(other.get().range()) : range,
        other,
        value,
        argument,
        extremum);
  }

  Insight equalTo(Node other) {
    return new Insight(range, curve, Optional.of(other), argument, extremum);
  }

  Insight over(Node other) {
    return new Insight(range, curve, value, Optional.of(other), extremum);
  }

  Insight as(Optional<Node.Extremum> other) {
    return new Insight(range, curve, value, argument, other);
  }
}
