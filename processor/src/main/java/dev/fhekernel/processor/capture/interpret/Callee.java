package dev.fhekernel.processor.capture.interpret;

import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.TypeMirror;

/**
 * A method, with what every call of it asks. Javac would spell the names anew each time.
 *
 * @param owner the simple name of its class
 */
record Callee(ExecutableElement method, String name, String owner, List<TypeMirror> parameters) {
  static Callee of(ExecutableElement method) {
    return new Callee(
        method,
        method.getSimpleName().toString(),
        method.getEnclosingElement().getSimpleName().toString(),
        method.getParameters().stream().map(Element::asType).toList());
  }
}
