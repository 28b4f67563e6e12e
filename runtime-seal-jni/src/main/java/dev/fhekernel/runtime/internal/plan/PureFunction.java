package dev.fhekernel.runtime.internal.plan;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A static method of the JDK's numeric classes, or of {@link FloatingPoint}, from primitives to a
 * primitive. It works on longs: a double or a float travels as the bits of a double.
 */
public final class PureFunction implements ClearProgram.Computation {
  private static final List<Class<?>> OWNERS =
      List.of(
          Math.class,
          StrictMath.class,
          Boolean.class,
          Byte.class,
          Short.class,
          Character.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          FloatingPoint.class);

  private static final Map<String, PureFunction> BY_SIGNATURE =
      OWNERS.stream()
          .flatMap(owner -> Stream.of(owner.getMethods()))
          .filter(PureFunction::isPure)
          .map(PureFunction::new)
          .collect(Collectors.toUnmodifiableMap(PureFunction::toString, function -> function));

  private final Method method;
  private final List<Class<?>> parameters;
  private final List<Optional<ScalarType>> parameterTypes;
  private final Optional<ScalarType> resultType;

  private PureFunction(Method method) {
    this.method = method;
    parameters = List.of(method.getParameterTypes());
    parameterTypes = parameters.stream().map(PureFunction::scalarType).toList();
    resultType = scalarType(method.getReturnType());
  }

  /** The raw bits of a NaN differ from one processor to the next. */
  private static boolean isPure(Method method) {
    return Modifier.isStatic(method.getModifiers())
        && method.getParameterCount() >= 1
        && method.getParameterCount() <= 3
        && method.getReturnType().isPrimitive()
        && Stream.of(method.getParameterTypes()).allMatch(Class::isPrimitive)
        && !method.getName().contains("Raw");
  }

  /** Takes a signature such as {@code Math.pow(double,double)}. */
  public static Optional<PureFunction> of(String signature) {
    return Optional.ofNullable(BY_SIGNATURE.get(signature));
  }

  /** Reads a signature. */
  public static PureFunction read(PlanLine line) {
    String word = line.word();
    return of(word).orElseThrow(() -> line.unexpected(word, "a function of this JDK"));
  }

  public String name() {
    return method.getName();
  }

  @Override
  public int arity() {
    return parameters.size();
  }

  /** Empty for a double or a float. */
  public Optional<ScalarType> parameterType(int position) {
    return parameterTypes.get(position);
  }

  /** Empty for a double or a float. */
  public Optional<ScalarType> resultType() {
    return resultType;
  }

  public boolean returnsFloat() {
    return method.getReturnType() == float.class;
  }

  private static Optional<ScalarType> scalarType(Class<?> primitive) {
    return Stream.of(ScalarType.values())
        .filter(type -> type.primitive() == primitive && !type.isReal())
        .findFirst();
  }

  /** Where the method throws, this gives zero, as a division does. */
  @Override
  public long apply(long a, long b, long c) {
    try {
      return call(a, b, c);
    } catch (InvocationTargetException thrown) {
      return 0;
    }
  }

  /** Calls the method. It ignores the operands past its arity. */
  public long call(long... operands) throws InvocationTargetException {
    Object[] boxes = new Object[arity()];
    Arrays.setAll(boxes, i -> box(i, operands[i]));
    try {
      Object result = method.invoke(null, boxes);
      return result instanceof Double || result instanceof Float
          ? Double.doubleToLongBits(((Number) result).doubleValue())
          : ScalarType.unbox(result);
    } catch (IllegalAccessException closed) {
      throw new IllegalStateException("Cannot call " + this, closed);
    }
  }

  private Object box(int position, long operand) {
    if (parameters.get(position) == double.class) {
      return Double.longBitsToDouble(operand);
    }
    if (parameters.get(position) == float.class) {
      return (float) Double.longBitsToDouble(operand);
    }
    return parameterType(position).orElseThrow().box(operand);
  }

  /** Its signature, as plans write it. */
  @Override
  public String toString() {
    return parameters.stream()
        .map(Class::getName)
        .collect(
            Collectors.joining(
                ",", method.getDeclaringClass().getSimpleName() + "." + name() + "(", ")"));
  }

  /** There is one for each method. */
  @Override
  public boolean equals(Object other) {
    return this == other;
  }

  /** The same in every run. */
  @Override
  public int hashCode() {
    return method.hashCode();
  }
}
