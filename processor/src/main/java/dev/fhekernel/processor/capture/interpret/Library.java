package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.Fhe;
import dev.fhekernel.processor.capture.graph.Arithmetic;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Scalar.Known;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.ExecutableElement;

/** The numeric methods of the JDK that a kernel may call. */
final class Library {
  private static final Map<String, Class<?>> NUMERIC =
      Stream.of(Math.class, StrictMath.class, Integer.class, Long.class)
          .collect(Collectors.toUnmodifiableMap(Class::getName, type -> type));

  private final Arithmetic arithmetic;
  private final NumericFunctions functions;
  private final Heap heap;

  Library(Machine machine) {
    arithmetic = machine.arithmetic;
    functions = new NumericFunctions(arithmetic, machine.overflows);
    heap = machine.heap;
  }

  static boolean knows(String owner) {
    return NUMERIC.containsKey(owner) || owner.equals(Fhe.class.getName());
  }

  static String nameOf(ExecutableElement method) {
    return method.getEnclosingElement().getSimpleName() + "." + method.getSimpleName();
  }

  Value call(ExecutableElement method, List<Value> arguments) {
    String owner = method.getEnclosingElement().toString();
    if (owner.equals(Fhe.class.getName())) {
      return new FheHelpers(arithmetic, heap).call(method, arguments);
    }
    if (arguments.isEmpty() || !method.getReturnType().getKind().isPrimitive()) {
      throw Problem.NO_SOURCE.fault(nameOf(method));
    }
    return arguments.stream()
            .allMatch(value -> value instanceof Known || value instanceof Values.Real)
        ? onKnown(NUMERIC.get(owner), method, arguments)
        : onUnknown(method, arguments.stream().map(Operators::scalar).toList());
  }

  private static Value onKnown(Class<?> owner, ExecutableElement method, List<Value> arguments) {
    Object[] boxed = new Object[arguments.size()];
    Class<?>[] types = new Class<?>[boxed.length];
    for (int i = 0; i < boxed.length; i++) {
      if (arguments.get(i) instanceof Values.Real real) {
        boxed[i] = real.isFloat() ? (Object) (float) real.value() : (Object) real.value();
        types[i] = real.isFloat() ? float.class : double.class;
      } else if (arguments.get(i) instanceof Known known) {
        boxed[i] = known.type().box(known.value());
        types[i] = known.type().primitive();
      }
    }
    try {
      return Operators.constant(
          owner.getMethod(method.getSimpleName().toString(), types).invoke(null, boxed));
    } catch (InvocationTargetException thrown) {
      throw Problem.WOULD_THROW.fault(thrown.getCause());
    } catch (ReflectiveOperationException missing) {
      throw Problem.NO_SOURCE.fault(nameOf(method));
    }
  }

  private Scalar onUnknown(ExecutableElement method, List<Scalar> arguments) {
    Scalar result =
        functions
            .call(method.getSimpleName().toString(), arguments)
            .orElseThrow(() -> Problem.KNOWN_ONLY.fault(nameOf(method)));
    return arithmetic.cast(result, ScalarType.valueOf(method.getReturnType().getKind().name()));
  }
}
