package dev.fhekernel.processor.capture.interpret;

import com.sun.source.tree.Tree;
import dev.fhekernel.processor.capture.graph.Arithmetic;
import dev.fhekernel.processor.capture.graph.Logic;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Scalar.Known;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.interpret.Values.Real;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.program.Opcode;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.Optional;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** Java's operators and conversions, on any values. */
final class Operators {
  private static final Known ONE = Known.ofInt(1);

  private final Arithmetic arithmetic;
  private final Logic logic;
  private final Reals reals;
  private final Failures failures;
  private final Boxes boxes;

  Operators(Arithmetic arithmetic, Failures failures, Boxes boxes) {
    this.arithmetic = arithmetic;
    this.logic = arithmetic.logic();
    this.reals = new Reals(arithmetic);
    this.failures = failures;
    this.boxes = boxes;
  }

  /** The value of a literal or of a constant. */
  static Value constant(Object boxed) {
    if (boxed instanceof Double || boxed instanceof Float) {
      return Real.of(((Number) boxed).doubleValue(), boxed instanceof Float);
    }
    for (ScalarType type : ScalarType.values()) {
      if (type.box(0).getClass().isInstance(boxed)) {
        return new Known(type, ScalarType.unbox(boxed));
      }
    }
    return boxed == null ? Values.NULL : TextValue.of((String) boxed);
  }

  static Scalar scalar(Value value) {
    // The JVM tests for a class much faster than for an interface.
    if (value instanceof Known known) {
      return known;
    }
    if (value instanceof Scalar.Unknown unknown) {
      return unknown;
    }
    throw Values.mayBeNull(value)
        ? Values.misused(value)
        : Problem.OBJECT.fault("references as operands");
  }

  /** The integer or the boolean that a value is or boxes. */
  Scalar unboxed(Value value) {
    return scalar(failures.present(value));
  }

  /** The default value of a type. */
  Value zero(TypeMirror type) {
    return convert(type.getKind().isPrimitive() ? Known.ofInt(0) : Values.NULL, type);
  }

  /** Converts as an assignment or a cast does. */
  Value convert(Value value, TypeMirror type) {
    TypeKind target = type.getKind();
    if (target == TypeKind.ERROR) {
      throw Problem.UNREADABLE.fault();
    }
    if (target.isPrimitive()) {
      return convert(failures.present(value), target);
    }
    // A constant may narrow on its way into a box, and so may the sum of an increment.
    return value instanceof Scalar || value instanceof Real
        ? boxes.primitiveOf(type).map(kind -> convert(value, kind)).orElse(value)
        : value;
  }

  Value convert(Value value, TypeKind kind) {
    if (kind == TypeKind.FLOAT || kind == TypeKind.DOUBLE) {
      return reals.converted(value, kind == TypeKind.FLOAT);
    }
    ScalarType target =
        kind == TypeKind.INT
            ? ScalarType.INT
            : kind == TypeKind.LONG ? ScalarType.LONG : ScalarType.valueOf(kind.name());
    return value instanceof Real real
        ? reals.truncated(real, target)
        : arithmetic.cast(scalar(value), target);
  }

  Value unary(Tree.Kind kind, Value boxed) {
    Value operand = failures.present(boxed);
    if (operand instanceof Real real) {
      return kind == Tree.Kind.UNARY_MINUS ? reals.negated(real) : real;
    }
    Scalar value = scalar(operand);
    return switch (kind) {
      case UNARY_MINUS -> arithmetic.negate(value);
      case BITWISE_COMPLEMENT -> arithmetic.apply(Opcode.SUBTRACT, Known.ofInt(-1), value);
      case LOGICAL_COMPLEMENT -> logic.not(value);
      default -> value.as(Arithmetic.promoted(value, ONE));
    };
  }

  /** Takes the kind of a binary operator, or of its compound assignment. */
  Value binary(Tree.Kind kind, Value first, Value second) {
    if (first instanceof TextValue || second instanceof TextValue) {
      return TextValue.of(written(first) + written(second));
    }
    Value left = failures.present(first);
    Value right = failures.present(second);
    if (left instanceof Real || right instanceof Real) {
      return reals.binary(kind, left, right);
    }
    Scalar a = scalar(left);
    Scalar b = scalar(right);
    boolean logical = a.type() == ScalarType.BOOLEAN;
    return switch (kind) {
      case LESS_THAN -> logic.less(a, b);
      case GREATER_THAN -> logic.less(b, a);
      case LESS_THAN_EQUAL -> logic.not(logic.less(b, a));
      case GREATER_THAN_EQUAL -> logic.not(logic.less(a, b));
      case EQUAL_TO -> logic.equal(a, b);
      case NOT_EQUAL_TO -> logic.not(logic.equal(a, b));
      case AND, AND_ASSIGNMENT -> logical ? logic.and(a, b) : arithmetic.apply(Opcode.AND, a, b);
      case OR, OR_ASSIGNMENT -> logical ? logic.or(a, b) : arithmetic.apply(Opcode.OR, a, b);
      case XOR, XOR_ASSIGNMENT ->
          logical ? logic.not(logic.equal(a, b)) : arithmetic.apply(Opcode.XOR, a, b);
      default -> arithmetic.apply(operator(kind), a, b);
    };
  }

  /** An operand of a concatenation, which must be known. */
  private static String written(Value value) {
    return (value instanceof Known known
            ? Optional.of(known.type().box(known.value()).toString())
            : value instanceof TextValue text ? text.constant() : Optional.<String>empty())
        .orElseThrow(() -> Problem.TEXT.fault("+ on strings that are not constants"));
  }

  static Opcode operator(Tree.Kind kind) {
    return switch (kind) {
      case PLUS, PLUS_ASSIGNMENT, PREFIX_INCREMENT, POSTFIX_INCREMENT -> Opcode.ADD;
      case MINUS, MINUS_ASSIGNMENT, PREFIX_DECREMENT, POSTFIX_DECREMENT -> Opcode.SUBTRACT;
      case MULTIPLY, MULTIPLY_ASSIGNMENT -> Opcode.MULTIPLY;
      case DIVIDE, DIVIDE_ASSIGNMENT -> Opcode.DIVIDE;
      case REMAINDER, REMAINDER_ASSIGNMENT -> Opcode.REMAINDER;
      case LEFT_SHIFT, LEFT_SHIFT_ASSIGNMENT -> Opcode.SHIFT_LEFT;
      case RIGHT_SHIFT, RIGHT_SHIFT_ASSIGNMENT -> Opcode.SHIFT_RIGHT;
      case UNSIGNED_RIGHT_SHIFT, UNSIGNED_RIGHT_SHIFT_ASSIGNMENT -> Opcode.SHIFT_RIGHT_UNSIGNED;
      default -> throw Problem.UNREADABLE.fault();
    };
  }
}
