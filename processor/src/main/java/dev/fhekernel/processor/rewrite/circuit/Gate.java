package dev.fhekernel.processor.rewrite.circuit;

import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.Operation;
import java.util.List;
import java.util.function.Supplier;

/** An operation in the making. {@link Gates} makes each once, so they compare by identity. */
final class Gate {
  enum Kind {
    INPUT,
    PLAINTEXT,
    ADD,
    SUBTRACT,
    MULTIPLY,
    NEGATE,
    ROTATE,
    /** A sum of its operands, each times a plaintext, in a circuit that is only priced. */
    COMBINATION
  }

  final int id;
  final Kind kind;
  final List<Gate> operands;
  final int steps;

  /** Most circuits are only priced, so the slots of a source are listed on demand. */
  Supplier<List<Atom>> slots;

  /** What a plaintext has in every slot, if it is one thing. */
  Atom uniform;

  /** Whether a plaintext depends on the server's arguments. */
  boolean isVariable;

  boolean needsRelinearizing;
  boolean isRotated;
  int depth;

  /** By how many bits its noise exceeds an input's. */
  double noise;

  Gate(int id, Kind kind, List<Gate> operands, int steps) {
    this.id = id;
    this.kind = kind;
    this.operands = operands;
    this.steps = steps;
  }

  boolean isPlaintext() {
    return kind == Kind.PLAINTEXT;
  }

  boolean is(long constant) {
    return uniform instanceof Atom.Constant own && own.value() == constant;
  }

  Operation toOperation(List<Integer> positions) {
    return switch (kind) {
      case INPUT -> new Operation.Input(slots.get());
      case PLAINTEXT -> new Operation.Plaintext(slots.get());
      case ADD -> new Operation.Add(positions.get(0), positions.get(1));
      case SUBTRACT -> new Operation.Subtract(positions.get(0), positions.get(1));
      case MULTIPLY -> new Operation.Multiply(positions.get(0), positions.get(1));
      case NEGATE -> new Operation.Negate(positions.get(0));
      case ROTATE -> new Operation.Rotate(positions.get(0), steps);
      case COMBINATION -> throw new IllegalStateException("a priced circuit cannot be run");
    };
  }

  @Override
  public boolean equals(Object other) {
    return this == other;
  }

  @Override
  public int hashCode() {
    return (id * 0x9E3779B1) >>> 8;
  }
}
