package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Arithmetic;
import dev.fhekernel.processor.capture.graph.Logic;
import dev.fhekernel.processor.capture.graph.Premises;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Scalar.Known;
import dev.fhekernel.processor.program.Opcode;
import dev.fhekernel.processor.program.Range;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import dev.fhekernel.runtime.internal.plan.Thrown;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;

/** The integer functions of {@code Math}, {@code Integer} and {@code Long}, on inputs. */
final class NumericFunctions {
  private static final Known ZERO = Known.ofInt(0);
  private static final Known ONE = Known.ofInt(1);

  private final Arithmetic arithmetic;
  private final Logic logic;
  private final Overflows overflows;
  private final Failures failures;
  private final BitFunctions bits;

  NumericFunctions(Machine machine) {
    arithmetic = machine.arithmetic;
    overflows = machine.overflows;
    failures = machine.failures;
    logic = arithmetic.logic();
    bits = new BitFunctions(arithmetic);
  }

  /** Empty for a function that we do not know. Each argument has its parameter's type. */
  Optional<Scalar> call(String name, List<Scalar> arguments) {
    Scalar a = arguments.get(0);
    Scalar b = arguments.get(arguments.size() - 1);
    return switch (name) {
      case "abs" -> Optional.of(abs(a));
      case "min" -> Optional.of(min(a, b));
      case "max" -> Optional.of(max(a, b));
      case "clamp" -> {
        failures.forbid(
            logic.less(b, arguments.get(1)), Thrown.ILLEGAL_ARGUMENT, "Order the bounds.");
        yield Optional.of(min(max(a, arguments.get(1).as(a.type())), b.as(a.type())));
      }
      case "floorDiv" -> Optional.of(arithmetic.apply(Opcode.FLOOR_DIVIDE, a, b));
      case "floorMod" -> Optional.of(arithmetic.apply(Opcode.FLOOR_MODULO, a, b));
      case "sum" -> Optional.of(arithmetic.apply(Opcode.ADD, a, b));
      case "multiplyFull" ->
          Optional.of(arithmetic.apply(Opcode.MULTIPLY, a.as(ScalarType.LONG), b));
      case "signum" -> Optional.of(compare(a, ZERO));
      case "compare" -> Optional.of(compare(a, b));
      case "compareUnsigned" -> Optional.of(compare(bits.flipSign(a), bits.flipSign(b)));
      case "divideUnsigned" -> unsigned(Opcode.DIVIDE, a, b);
      case "remainderUnsigned" -> unsigned(Opcode.REMAINDER, a, b);
      default -> exact(name, a, b).or(() -> bits.call(name, a, b));
    };
  }

  private Optional<Scalar> exact(String name, Scalar a, Scalar b) {
    return Optional.ofNullable(
        switch (name) {
          case "addExact" -> exact(Opcode.ADD, a, b);
          case "subtractExact" -> exact(Opcode.SUBTRACT, a, b);
          case "multiplyExact" -> exact(Opcode.MULTIPLY, a, b);
          case "incrementExact" -> exact(Opcode.ADD, a, ONE);
          case "decrementExact" -> exact(Opcode.SUBTRACT, a, ONE);
          case "negateExact" -> exact(Opcode.SUBTRACT, ZERO, a);
          case "absExact" -> {
            overflows.ofArithmetic(Opcode.SUBTRACT, ZERO, a);
            yield abs(a);
          }
          case "toIntExact" -> {
            overflows.ofCast(a, ScalarType.INT);
            yield a;
          }
          default -> null;
        });
  }

  private Scalar exact(Opcode opcode, Scalar a, Scalar b) {
    overflows.ofArithmetic(opcode, a, b);
    return arithmetic.apply(opcode, a, b);
  }

  /** Empty where the sign would take more than a mask of the dividend. */
  private Optional<Scalar> unsigned(Opcode division, Scalar a, Scalar b) {
    Scalar dividend = a.type() == ScalarType.INT ? bits.flipSign(a) : a;
    return dividend.range().union(b.range()).isNatural()
        ? Optional.of(arithmetic.apply(division, dividend, b))
        : Optional.empty();
  }

  Scalar min(Scalar a, Scalar b) {
    return ordered(a, b, (low, high) -> low, (low, high) -> low);
  }

  Scalar max(Scalar a, Scalar b) {
    return ordered(a, b, (low, high) -> high, (low, high) -> high);
  }

  /** The value if it is from 0 to the bound, and else the nearer of those. */
  Scalar clamped(Scalar value, int most) {
    return value.range().isWithin(Range.of(0, most))
        ? value
        : min(max(value, ZERO), Known.ofInt(most));
  }

  /** As the {@code compare} of their type, which for the narrow ones is a difference. */
  Scalar compare(Scalar a, Scalar b) {
    if (a.type() != ScalarType.INT && a.type() != ScalarType.LONG) {
      return arithmetic.apply(Opcode.SUBTRACT, a.as(ScalarType.INT), b.as(ScalarType.INT));
    }
    return arithmetic.apply(
        Opcode.SUBTRACT, logic.less(b, a).as(ScalarType.INT), logic.less(a, b).as(ScalarType.INT));
  }

  private Scalar abs(Scalar a) {
    return ordered(
        ZERO.as(a.type()), a, (low, high) -> high, (low, high) -> arithmetic.negate(low));
  }

  /**
   * Applies one function if {@code a <= b} and the other if not, each to the lower and the higher.
   */
  private Scalar ordered(
      Scalar a, Scalar b, BinaryOperator<Scalar> ascending, BinaryOperator<Scalar> descending) {
    Scalar swapped = logic.less(b, a);
    if (swapped instanceof Known known) {
      return known.value() == 0 ? ascending.apply(a, b) : descending.apply(b, a);
    }
    Premises down = logic.always().and(swapped, true);
    Premises up = logic.always().and(swapped, false);
    return logic.select(
        swapped,
        descending.apply((Scalar) down.narrow(b), (Scalar) down.narrow(a)),
        ascending.apply((Scalar) up.narrow(a), (Scalar) up.narrow(b)));
  }
}
