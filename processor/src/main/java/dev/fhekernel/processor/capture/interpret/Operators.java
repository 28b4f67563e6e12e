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
import java.util.stream.Stream;
import javax.lang.model.element.ElementKind;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** Java's operators and conversions, on any values. */
final class Operators {
  private static final Known ONE = Known.ofInt(1);

  private final Arithmetic arithmetic;
  private final Logic logic;

  Operators(Arithmetic arithmetic) {
    this.arithmetic = arithmetic;
    this.logic = arithmetic.logic();
  }

  /** The value of a literal, of a constant, or of a call by reflection. */
  static Value constant(Object boxed) {
    if (boxed instanceof Double || boxed instanceof Float) {
      return new Real(((Number) boxed).doubleValue(), boxed instanceof Float);
    }
    for (ScalarType type : ScalarType.values()) {
      if (type.box(0).getClass().isInstance(boxed)) {
        return new Known(type, ScalarType.unbox(boxed));
      }
    }
    if (boxed == null) {
      return Values.NULL;
    }
    throw Problem.OBJECT.fault("a String");
  }

  static Scalar scalar(Value value) {
    if (value instanceof Scalar scalar) {
      return scalar;
    }
    throw isFloating(value)
        ? Problem.FLOATING_POINT.fault()
        : Problem.OBJECT.fault("references as operands");
  }

  private static boolean isFloating(Value value) {
    return value instanceof Real
        || (value instanceof OneOf choice && isFloating(choice.values().get(0)));
  }

  /** Converts as an assignment or a cast does. */
  Value convert(Value value, TypeMirror type) {
    TypeKind kind = type.getKind();
    if (kind == TypeKind.FLOAT || kind == TypeKind.DOUBLE) {
      return real(value, kind == TypeKind.FLOAT);
    }
    if (kind.isPrimitive()) {
      ScalarType target = ScalarType.valueOf(kind.name());
      if (value instanceof Real real) {
        return new Known(
            target,
            target.cast(target == ScalarType.LONG ? (long) real.value() : (int) real.value()));
      }
      return arithmetic.cast(scalar(value), target);
    }
    if (kind == TypeKind.ERROR) {
      throw Problem.UNREADABLE.fault();
    }
    if (type instanceof DeclaredType declared
        && declared.asElement().getKind() != ElementKind.RECORD
        && declared.asElement().getKind() != ElementKind.ENUM) {
      throw Problem.OBJECT.fault("an object of type " + declared.asElement().getSimpleName());
    }
    if (kind == TypeKind.TYPEVAR) {
      throw Problem.OBJECT.fault("a type variable");
    }
    return value;
  }

  Value unary(Tree.Kind kind, Value operand) {
    if (operand instanceof Real real) {
      return kind == Tree.Kind.UNARY_MINUS ? new Real(-real.value(), real.isFloat()) : real;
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
  Value binary(Tree.Kind kind, Value left, Value right) {
    if (left instanceof Real || right instanceof Real) {
      return floating(kind, left, right);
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

  private static Opcode operator(Tree.Kind kind) {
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

  private static Value floating(Tree.Kind kind, Value left, Value right) {
    boolean isFloat =
        Stream.of(left, right).noneMatch(value -> value instanceof Real real && !real.isFloat());
    double a = real(left, isFloat).value();
    double b = real(right, isFloat).value();
    return switch (kind) {
      case LESS_THAN -> constant(a < b);
      case GREATER_THAN -> constant(a > b);
      case LESS_THAN_EQUAL -> constant(a <= b);
      case GREATER_THAN_EQUAL -> constant(a >= b);
      case EQUAL_TO -> constant(a == b);
      case NOT_EQUAL_TO -> constant(a != b);
      default -> real(new Real(apply(operator(kind), a, b), false), isFloat);
    };
  }

  /** On floats, rounding this to a float gives what float arithmetic does. */
  private static double apply(Opcode operator, double a, double b) {
    return switch (operator) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      default -> a % b;
    };
  }

  private static Real real(Value value, boolean isFloat) {
    if (value instanceof Known known) {
      return new Real(isFloat ? (float) known.value() : (double) known.value(), isFloat);
    }
    if (value instanceof Real real) {
      return new Real(isFloat ? (float) real.value() : real.value(), isFloat);
    }
    throw Problem.FLOATING_POINT.fault();
  }
}
