package dev.fhekernel.runtime.internal;

import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.List;

/** A type of the plan, with the class that stands for it in this JVM. */
sealed interface JavaType {
  Class<?> javaClass();

  default int leafCount() {
    return 1;
  }

  /** An integer or a boolean. */
  record Primitive(ScalarType type) implements JavaType {
    @Override
    public Class<?> javaClass() {
      return type.primitive();
    }
  }

  /** An enum, with its constants by ordinal. */
  record Enumerated(Class<?> javaClass, List<?> constants) implements JavaType {}

  /** A string whose characters are at least {@code min}. */
  record Text(long min) implements JavaType {
    @Override
    public Class<?> javaClass() {
      return String.class;
    }

    @Override
    public int leafCount() {
      return 2;
    }
  }

  /** An array. */
  record ArrayOf(Class<?> javaClass, JavaType element) implements JavaType {
    @Override
    public int leafCount() {
      return element.leafCount();
    }
  }

  /**
   * A record.
   *
   * @param constructor the canonical one, from an {@code Object[]} to an {@code Object}
   */
  record Tuple(
      Class<?> javaClass, List<Component> components, MethodHandle constructor, int leafCount)
      implements JavaType {
    Object construct(Object[] values) {
      return call(constructor, values);
    }
  }

  /**
   * A record's component.
   *
   * @param getter reads the field, since the kernel itself applies an accessor that has code
   */
  record Component(String name, JavaType type, MethodHandle getter) {
    Object of(Object record) {
      return call(getter, record);
    }
  }

  private static Object call(MethodHandle function, Object argument) {
    try {
      return function.invoke(argument);
    } catch (RuntimeException | Error unchecked) {
      throw unchecked;
    } catch (Throwable checked) {
      throw new UndeclaredThrowableException(checked);
    }
  }
}
