package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.program.Range;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;

/**
 * A primitive that is passed as an object keeps its value and its type here, and has no identity.
 * This refuses what would show the difference.
 */
final class Boxes {
  /** The values whose boxes are shared (JLS 5.1.7). */
  private static final Range SHARED = Range.of(-128, 127);

  private final Types types;
  private final Map<Element, TypeKind> byClass = new HashMap<>();

  Boxes(Types types) {
    this.types = types;
    Stream.of(TypeKind.values())
        .filter(TypeKind::isPrimitive)
        .forEach(kind -> byClass.put(types.boxedClass(types.getPrimitiveType(kind)), kind));
  }

  /** Refuses an {@code ==} whose outcome the two values do not decide. */
  void requireComparable(Value left, TypeMirror leftType, Value right, TypeMirror rightType) {
    if (leftType.getKind().isPrimitive() && rightType.getKind().isPrimitive()) {
      return;
    }
    boolean anyErased = primitiveOf(leftType).isEmpty() || primitiveOf(rightType).isEmpty();
    boolean unboxes =
        !anyErased && (leftType.getKind().isPrimitive() || rightType.getKind().isPrimitive());
    if (unboxes || !isNumber(left) || !isNumber(right)) {
      return;
    }
    if (!(left instanceof Scalar a && right instanceof Scalar b)
        || a.type() != b.type()
        || !areSharedIfEqual(a.range(), b.range())) {
      throw Problem.BOX_IDENTITY.fault();
    }
  }

  private static boolean isNumber(Value value) {
    return value instanceof Scalar
        || value instanceof Values.Real
        || (value instanceof OneOf choice
            && (choice.holds(Scalar.class) || choice.holds(Values.Real.class)));
  }

  private static boolean areSharedIfEqual(Range a, Range b) {
    var low = a.min().max(b.min());
    var high = a.max().min(b.max());
    return low.compareTo(high) > 0
        || (low.compareTo(SHARED.min()) >= 0 && high.compareTo(SHARED.max()) <= 0);
  }

  /** The primitive that a type is or boxes, unless it does not say which it may hold. */
  Optional<TypeKind> primitiveOf(TypeMirror type) {
    if (type.getKind().isPrimitive()) {
      return Optional.of(type.getKind());
    }
    return type.getKind() == TypeKind.DECLARED || type.getKind() == TypeKind.TYPEVAR
        ? Optional.ofNullable(byClass.get(types.asElement(types.erasure(type))))
        : Optional.empty();
  }
}
