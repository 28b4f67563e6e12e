package dev.fhekernel.runtime.internal.plan;

import java.util.NoSuchElementException;
import java.util.function.Function;

/** The exceptions that a server throws in a method's place. */
public enum Thrown {
  ARITHMETIC(ArithmeticException.class, ArithmeticException::new),
  ILLEGAL_ARGUMENT(IllegalArgumentException.class, IllegalArgumentException::new),
  ILLEGAL_STATE(IllegalStateException.class, IllegalStateException::new),
  INDEX(IndexOutOfBoundsException.class, IndexOutOfBoundsException::new),
  ARRAY_INDEX(ArrayIndexOutOfBoundsException.class, ArrayIndexOutOfBoundsException::new),
  STRING_INDEX(StringIndexOutOfBoundsException.class, StringIndexOutOfBoundsException::new),
  NO_SUCH_ELEMENT(NoSuchElementException.class, NoSuchElementException::new),
  NULL_POINTER(NullPointerException.class, NullPointerException::new),
  UNSUPPORTED(UnsupportedOperationException.class, UnsupportedOperationException::new),
  RUNTIME(RuntimeException.class, RuntimeException::new);

  private final Class<? extends RuntimeException> type;

  @SuppressWarnings("ImmutableEnumChecker")
  private final Function<String, RuntimeException> constructor;

  Thrown(Class<? extends RuntimeException> type, Function<String, RuntimeException> constructor) {
    this.type = type;
    this.constructor = constructor;
  }

  public Class<? extends RuntimeException> type() {
    return type;
  }

  RuntimeException at(String place) {
    return constructor.apply(
        (this == ARITHMETIC
                ? "The plain arguments cause an overflow at "
                : "The plain arguments make the method throw at ")
            + place);
  }
}
