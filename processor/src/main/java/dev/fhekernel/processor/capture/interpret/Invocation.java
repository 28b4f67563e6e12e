package dev.fhekernel.processor.capture.interpret;

import com.sun.source.util.TreePath;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Fault;
import dev.fhekernel.processor.capture.problem.Problem;
import java.util.List;
import java.util.regex.Pattern;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.TypeMirror;

/**
 * A call, once its arguments are evaluated, converted and packed.
 *
 * @param types those of the arguments as they were written
 * @param path the call or the method reference
 */
record Invocation(
    Callee callee,
    List<Value> arguments,
    List<TypeMirror> types,
    TypeMirror result,
    TreePath path) {
  private static final Pattern INPUT_OUTPUT =
      Pattern.compile("java\\.(io|nio|net|util\\.logging)\\..*|java\\.util\\.Scanner");

  ExecutableElement method() {
    return callee.method();
  }

  String name() {
    return callee.name();
  }

  /** The simple name of the method's class. */
  String owner() {
    return callee.owner();
  }

  /** Such as {@code Math.abs}. */
  String title() {
    return owner() + "." + name();
  }

  int count() {
    return arguments.size();
  }

  Value argument(int position) {
    return arguments.get(position);
  }

  /** Takes the position of a primitive parameter. */
  Scalar scalar(int position) {
    return Operators.scalar(argument(position));
  }

  /** Why a method without source cannot be called, with the advice that suits its class. */
  Fault unsupported() {
    return unsupported(method().getEnclosingElement(), title(), Problem.NO_SOURCE);
  }

  static boolean isInputOutput(Element type) {
    return INPUT_OUTPUT.matcher(type.toString()).matches();
  }

  static Fault unsupported(Element type, String what, Problem otherwise) {
    String name = type.toString();
    if (isInputOutput(type)) {
      return Problem.INPUT_OUTPUT.fault();
    }
    if (name.matches("java\\.util\\.(stream\\..*|Optional.*|Comparator|.*Statistics)")) {
      return Problem.STREAM.fault(what);
    }
    if (name.matches(
            "java\\.util\\..*(List|Set|Map|Queue|Deque|Stack|Vector|Collections?|Iterator)")
        || what.equals("Arrays.asList")) {
      return Problem.COLLECTION.fault(what);
    }
    boolean isText = name.matches("java\\.lang\\.(\\w*String\\w*|CharSequence)");
    return (isText ? Problem.TEXT : otherwise).fault(what);
  }
}
