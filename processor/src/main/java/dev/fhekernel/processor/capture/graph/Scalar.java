package dev.fhekernel.processor.capture.graph;

import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Range;
import dev.fhekernel.runtime.internal.plan.ScalarType;

/** A value of one of Java's integer types, or a boolean as 0 or 1. */
public sealed interface Scalar extends Value {
  Known FALSE = new Known(ScalarType.BOOLEAN, 0);
  Known TRUE = new Known(ScalarType.BOOLEAN, 1);

  ScalarType type();

  Range range();

  boolean isSecret();

  Node node(Graph graph);

  /** The same integer under another type. */
  Scalar as(ScalarType other);

  /** A constant is known, unless only a modulus keeps it within its type. */
  static Scalar of(ScalarType type, Node node) {
    return node.isConstant() && node.range().isWithin(Range.of(type))
        ? new Known(type, node.constant())
        : new Unknown(type, node);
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
    public boolean isSecret() {
      return false;
    }

    @Override
    public Node node(Graph graph) {
      return graph.builder().constant(value);
    }

    @Override
    public Scalar as(ScalarType other) {
      return other == type ? this : new Known(other, value);
    }
  }

  /** A value that depends on inputs. */
  record Unknown(ScalarType type, Node node) implements Scalar {
    @Override
    public Range range() {
      return node.range();
    }

    @Override
    public boolean isSecret() {
      return node.isSecret();
    }

    @Override
    public Node node(Graph graph) {
      return node;
    }

    @Override
    public Scalar as(ScalarType other) {
      return other == type ? this : new Unknown(other, node);
    }
  }
}
