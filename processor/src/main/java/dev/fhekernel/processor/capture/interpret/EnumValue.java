package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Scalar.Known;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.TypeElement;

/** One of an enum's constants. The ordinal is an int, and is that of a constant. */
record EnumValue(TypeElement type, Scalar ordinal) implements Value {
  static EnumValue of(TypeElement type, Scalar ordinal) {
    return new EnumValue(type, ordinal.as(ScalarType.INT));
  }

  static EnumValue ofConstant(Element constant) {
    TypeElement type = (TypeElement) constant.getEnclosingElement();
    return of(type, Known.ofInt(constantsOf(type).indexOf(constant)));
  }

  /** Refuses a value that may be null. */
  static EnumValue from(Value value) {
    if (value instanceof EnumValue constant) {
      return constant;
    }
    throw Values.misused(value);
  }

  /** In the order of their ordinals. */
  static List<? extends Element> constantsOf(TypeElement type) {
    return type.getEnclosedElements().stream()
        .filter(member -> member.getKind() == ElementKind.ENUM_CONSTANT)
        .toList();
  }
}
