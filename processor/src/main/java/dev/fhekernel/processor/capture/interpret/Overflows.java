package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Arithmetic;
import dev.fhekernel.processor.capture.graph.Logic;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Scalar.Known;
import dev.fhekernel.processor.program.Opcode;
import dev.fhekernel.processor.program.Range;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import dev.fhekernel.runtime.internal.plan.Thrown;

/** Finds the plain values on which {@code Math.addExact} and its kin throw. */
final class Overflows {
  private static final Known ZERO = Known.ofInt(0);

  private final Arithmetic arithmetic;
  private final Logic logic;
  private final Failures failures;

  Overflows(Arithmetic arithmetic, Failures failures) {
    this.arithmetic = arithmetic;
    this.failures = failures;
    logic = arithmetic.logic();
  }

  void ofArithmetic(Opcode opcode, Scalar a, Scalar b) {
    ScalarType type = Arithmetic.promoted(a, b);
    Range exact =
        opcode == Opcode.MULTIPLY
            ? a.range().times(b.range())
            : a.range().plus(opcode == Opcode.ADD ? b.range() : b.range().negated());
    if (!isCheckable(a) || !isCheckable(b) || exact.isWithin(Range.of(type))) {
      return;
    }
    if (type == ScalarType.INT) {
      ofCast(arithmetic.wrapping(opcode, a.as(ScalarType.LONG), b), type);
    } else {
      note(onLongs(opcode, a, b, arithmetic.wrapping(opcode, a, b)));
    }
  }

  void ofCast(Scalar value, ScalarType type) {
    if (value.range().isWithin(Range.of(value.type()))) {
      note(
          logic.or(
              logic.less(value, new Known(type, type.min())),
              logic.less(new Known(type, type.max()), value)));
    }
  }

  /** With a modulus, a value may have left its type, and the method has then gone its own way. */
  private static boolean isCheckable(Scalar value) {
    return !value.isSecret() && value.range().isWithin(Range.of(value.type()));
  }

  private Scalar onLongs(Opcode opcode, Scalar a, Scalar b, Scalar wrapped) {
    if (opcode != Opcode.MULTIPLY) {
      // Adding a negative number must give less, and nothing else may.
      Scalar lowers = opcode == Opcode.ADD ? logic.less(b, ZERO) : logic.less(ZERO, b);
      return logic.not(logic.equal(lowers, logic.less(wrapped, a)));
    }
    Scalar undone = logic.equal(arithmetic.wrapping(Opcode.DIVIDE, wrapped, a), b);
    Scalar divisionWraps =
        logic.and(
            logic.equal(a, Known.ofInt(-1)),
            logic.equal(b, new Known(ScalarType.LONG, Long.MIN_VALUE)));
    return logic.or(divisionWraps, logic.not(logic.or(logic.equal(a, ZERO), undone)));
  }

  private void note(Scalar overflows) {
    failures.anticipate(overflows, Thrown.ARITHMETIC, "Narrow the bounds of its operands.");
  }
}
