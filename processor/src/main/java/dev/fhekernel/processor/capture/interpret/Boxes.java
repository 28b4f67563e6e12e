package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.program.Range;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Stream;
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

  /** The types passed as Object or the like. A selection among several forgets which it was. */
  private final Set<ScalarType> erased = EnumSet.noneOf(ScalarType.class);

  Boxes(Types types) {
    this.types = types;
  }

  /** Notes an argument for a parameter of a reference type. */
  void pass(Value argument, TypeMirror parameter) {
    if (argument instanceof Scalar scalar && isErased(parameter)) {
      erased.add(scalar.type());
    }
  }

  /** Refuses an {@code ==} whose outcome the two values do not decide. */
  void requireComparable(Value left, TypeMirror leftType, Value right, TypeMirror rightType) {
    if (leftType.getKind().isPrimitive() && rightType.getKind().isPrimitive()) {
      return;
    }
    boolean anyErased = isErased(leftType) || isErased(rightType);
    boolean unboxes =
        !anyErased && (leftType.getKind().isPrimitive() || rightType.getKind().isPrimitive());
    if (unboxes || !isNumber(left) || !isNumber(right)) {
      return;
    }
    if (!(left instanceof Scalar a && right instanceof Scalar b)
        || (anyErased && (erased.size() > 1 || a.type() != b.type()))
        || !areSharedIfEqual(a.range(), b.range())) {
      throw Problem.BOX_IDENTITY.fault();
    }
  }

  private static boolean isNumber(Value value) {
    return value instanceof Scalar || value instanceof Values.Real;
  }

  private static boolean areSharedIfEqual(Range a, Range b) {
    var low = a.min().max(b.min());
    var high = a.max().min(b.max());
    return low.compareTo(high) > 0
        || (low.compareTo(SHARED.min()) >= 0 && high.compareTo(SHARED.max()) <= 0);
  }

  /** Refuses a cast of an object that is sure to fail. */
  void requireCastable(Value value, TypeMirror from, TypeMirror to) {
    boolean fails;
    if (to.getKind().isPrimitive()) {
      fails =
          isErased(from)
              && value instanceof Scalar scalar
              && erased.size() == 1
              && !scalar.type().name().equals(to.getKind().name());
    } else {
      fails =
          value instanceof Values.Tuple tuple
              && tuple.classes().stream()
                  .noneMatch(
                      type -> types.isSubtype(types.erasure(type.asType()), types.erasure(to)));
    }
    if (fails) {
      throw Problem.WOULD_THROW.fault("ClassCastException");
    }
  }

  /** Whether a type is a reference type that does not say which primitive it may hold. */
  private boolean isErased(TypeMirror type) {
    if (type.getKind().isPrimitive()) {
      return false;
    }
    TypeMirror plain = types.erasure(type);
    return Stream.of(TypeKind.values())
        .filter(TypeKind::isPrimitive)
        .noneMatch(
            kind ->
                types.isSameType(plain, types.boxedClass(types.getPrimitiveType(kind)).asType()));
  }
}
