package dev.fhekernel.benchmarks.suite;

import java.lang.reflect.Method;
import java.util.stream.Stream;

/**
 * A method of a class that is compiled after this one. It is looked up once, and not when timed.
 */
record Call(Method method) {
  static Call of(Class<?> type, String name, int parameters) {
    Method method =
        Stream.of(type.getDeclaredMethods())
            .filter(own -> own.getName().equals(name) && own.getParameterCount() == parameters)
            .filter(
                own ->
                    Stream.of(own.getParameterTypes())
                        .noneMatch(parameter -> parameter.getName().endsWith("$Prepared")))
            .findFirst()
            .orElseThrow(() -> new IllegalArgumentException(type + " has no method " + name));
    method.setAccessible(true);
    return new Call(method);
  }

  Object on(Object target, Object... arguments) {
    try {
      return method.invoke(target, arguments);
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException(method.getName() + " failed", failure);
    }
  }
}
