package dev.fhekernel.processor.capture.graph;

import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.Optional;

/** A value of one of Java's integer types, or a boolean as 0 or 1. */
public sealed interface Scalar extends Value {
  Known FALSE = new Known(ScalarType.BOOLEAN, 0);
  Known TRUE = new Known(ScalarType.BOOLEAN, 1);

  ScalarType type();

  Range range();

  Level level();

  Node node(Graph graph);

  /** The same integer under another type. */
  Scalar as(ScalarType other);

  /** The same integer, of which more is known. */
  Scalar within(Range bounds);

  /** The same value, with what made it. A known one has no use for that. */
  Scalar from(Origin origin);

  /** Who knows a value. Combining two gives the later level. */
  enum Level {
    COMPILER,
    SERVER,
    /** The server, but only modulo the kernel's modulus, as it may not fit a long. */
    SERVER_RESIDUE,
    NOBODY;

    Level and(Level other) {
      return compareTo(other) >= 0 ? this : other;
    }
  }

  /** A value known at compile time. */
  record Known(ScalarType type, long value) implements Scalar {
    public static Known ofInt(long value) {
      return new Known(ScalarType.INT, value);
    }

    @Override
    public Range range() {
      return Range.of(value, value);
    }

    @Override
    public Level level() {
      return Level.COMPILER;
    }

    @Override
    public Node node(Graph graph) {
      return graph.literal(value);
    }

    @Override
    public Scalar as(ScalarType other) {
      return other == type ? this : new Known(other, value);
    }

    @Override
    public Scalar within(Range bounds) {
      return this;
    }

    @Override
    public Scalar from(Origin origin) {
      return this;
    }
  }

  /**
   * A value that depends on inputs.
   *
   * @param curve its values as a function of one other secret, if it is one
   * @param whenTrue for a condition, what it implies
   */
  record Unknown(
      ScalarType type,
      Node node,
      Range range,
      Level level,
      Optional<Curve> curve,
      Facts whenTrue,
      Facts whenFalse,
      Origin origin)
      implements Scalar {
    /**
     * A value that has one possibility is known, unless only a modulus keeps it within its type.
     */
    public static Scalar of(
        ScalarType type, Node node, Range range, Level level, Optional<Curve> curve) {
      return new Unknown(type, node, range, level, curve, Facts.NONE, Facts.NONE, Origin.OTHER)
          .within(curve.map(Curve::range).orElse(range));
    }

    @Override
    public Node node(Graph graph) {
      return node;
    }

    @Override
    public Scalar as(ScalarType other) {
      return other == type
          ? this
          : new Unknown(other, node, range, level, curve, whenTrue, whenFalse, origin);
    }

    @Override
    public Scalar within(Range bounds) {
      Range narrow = range.narrowed(bounds);
      return narrow.min().equals(narrow.max()) && narrow.isWithin(Range.of(type))
          ? new Known(type, narrow.low())
          : new Unknown(type, node, narrow, level, curve, whenTrue, whenFalse, origin);
    }

    @Override
    public Scalar from(Origin other) {
      return new Unknown(type, node, range, level, curve, whenTrue, whenFalse, other);
    }

    Unknown along(Curve other) {
      return new Unknown(type, node, range, level, Optional.of(other), whenTrue, whenFalse, origin);
    }

    Unknown implying(Facts ifTrue, Facts ifFalse) {
      return new Unknown(type, node, range, level, curve, ifTrue, ifFalse, origin);
    }
  }
}
