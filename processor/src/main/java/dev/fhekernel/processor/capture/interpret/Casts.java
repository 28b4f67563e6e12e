package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Problem;
import java.util.Optional;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.PrimitiveType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Knows the classes of values, and refuses the casts and the stores in arrays that would throw. */
final class Casts {
  private final Elements elements;
  private final Types types;
  private final Flow flow;

  Casts(Elements elements, Types types, Flow flow) {
    this.elements = elements;
    this.types = types;
    this.flow = flow;
  }

  /** The first expression that gives an array has its very class, and that of its rows. */
  void noteType(Value value, TypeMirror type) {
    if (value instanceof Values.Elements array
        && array.type().isEmpty()
        && type instanceof ArrayType arrayType
        && isExact(arrayType)) {
      array.setType(arrayType);
      array.cells().forEach(cell -> noteType(cell.base, arrayType.getComponentType()));
    }
  }

  private static boolean isExact(TypeMirror type) {
    return type instanceof ArrayType array
        ? isExact(array.getComponentType())
        : type.getKind() != TypeKind.TYPEVAR;
  }

  /** Takes a cast from a reference type. */
  Value checked(Value value, TypeMirror to) {
    TypeMirror target =
        to instanceof PrimitiveType primitive ? types.boxedClass(primitive).asType() : to;
    return admitted(value, target, "ClassCastException");
  }

  /** An array of a subtype takes less than the expression's type does. */
  void requireStorable(Value array, Value element) {
    if (array instanceof OneOf choice) {
      choice.values().forEach(option -> requireStorable(option, element));
    } else if (array instanceof Values.Elements target) {
      target
          .type()
          .map(ArrayType::getComponentType)
          .filter(component -> !component.getKind().isPrimitive())
          .ifPresent(component -> admitted(element, component, "ArrayStoreException"));
    }
  }

  private Value admitted(Value value, TypeMirror type, String exception) {
    if (fits(value, type)) {
      return value;
    }
    return flow.each(
        value,
        option -> {
          if (!fits(option, type)) {
            throw Problem.WOULD_THROW.fault(exception);
          }
          return option;
        });
  }

  private boolean fits(Value value, TypeMirror type) {
    if (value instanceof OneOf choice) {
      return choice.values().stream().allMatch(option -> fits(option, type));
    }
    return classOf(value).map(own -> isSubtype(own, type)).orElse(true);
  }

  private boolean isSubtype(TypeMirror own, TypeMirror type) {
    return types.isSubtype(types.erasure(own), types.erasure(type));
  }

  private Optional<? extends TypeMirror> classOf(Value value) {
    if (value instanceof Scalar scalar) {
      return boxOf(TypeKind.valueOf(scalar.type().name()));
    }
    if (value instanceof Values.Real real) {
      return boxOf(real.isFloat() ? TypeKind.FLOAT : TypeKind.DOUBLE);
    }
    if (value instanceof TextValue) {
      return Optional.of(elements.getTypeElement(String.class.getName()).asType());
    }
    if (value instanceof EnumValue constant) {
      return Optional.of(constant.type().asType());
    }
    if (value instanceof Values.Tuple tuple) {
      return Optional.of(tuple.type().asType());
    }
    return value instanceof Values.Elements array ? array.type() : Optional.empty();
  }

  private Optional<TypeMirror> boxOf(TypeKind kind) {
    return Optional.of(types.boxedClass(types.getPrimitiveType(kind)).asType());
  }
}
