package dev.fhekernel.processor.capture;

import com.sun.source.util.Trees;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.annotation.processing.ProcessingEnvironment;

/**
 * Finds javac's tree API. {@link Trees#instance} takes only javac's own environment, which Gradle
 * hides in a field of a wrapper, and IntelliJ in a field of a proxy's handler.
 */
final class TreeAccess {
  private static final int MOST_WRAPPERS = 8;

  private TreeAccess() {}

  static Optional<Trees> of(ProcessingEnvironment environment) {
    return unwrap(environment, MOST_WRAPPERS);
  }

  private static Optional<Trees> unwrap(ProcessingEnvironment environment, int wrappersLeft) {
    try {
      return Optional.of(Trees.instance(environment));
    } catch (IllegalArgumentException notJavac) {
      if (wrappersLeft == 0) {
        return Optional.empty();
      }
      return wrappedBy(environment).stream()
          .flatMap(inner -> unwrap(inner, wrappersLeft - 1).stream())
          .findFirst();
    } catch (NoClassDefFoundError noCompilerModule) {
      return Optional.empty();
    }
  }

  private static List<ProcessingEnvironment> wrappedBy(ProcessingEnvironment wrapper) {
    Object holder =
        Proxy.isProxyClass(wrapper.getClass()) ? Proxy.getInvocationHandler(wrapper) : wrapper;
    List<ProcessingEnvironment> found = new ArrayList<>();
    for (Class<?> type = holder.getClass(); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (read(field, holder).orElse(null) instanceof ProcessingEnvironment inner) {
          found.add(inner);
        }
      }
    }
    return found;
  }

  private static Optional<Object> read(Field field, Object holder) {
    try {
      return field.trySetAccessible() ? Optional.ofNullable(field.get(holder)) : Optional.empty();
    } catch (IllegalAccessException closed) {
      return Optional.empty();
    }
  }
}
