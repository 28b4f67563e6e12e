package dev.fhekernel.runtime.internal;

import dev.fhekernel.FheKernel;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import dev.fhekernel.runtime.internal.plan.Signature;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Compares a kernel, under encryption, with the method that it was compiled from. */
public final class SelfCheck {
  private final Kernel kernel;
  private final Signature signature;
  private final MethodHandle method;
  private final long modulus;

  /**
   * Finds the method, which may be private.
   *
   * @param lookup that of a class in the method's package
   * @param owner the binary name of the method's class
   */
  public SelfCheck(Kernel kernel, MethodHandles.Lookup lookup, String owner, String name) {
    this.kernel = kernel;
    signature = kernel.plan().signature();
    Class<?>[] types =
        signature.parameters().stream()
            .map(parameter -> parameter.type().arrayOf(parameter.shape().size()))
            .toArray(Class<?>[]::new);
    try {
      Class<?> type = Class.forName(owner, false, lookup.lookupClass().getClassLoader());
      Method declared = type.getDeclaredMethod(name, types);
      SelfCheck.class.getModule().addReads(type.getModule());
      method = MethodHandles.privateLookupIn(type, lookup).unreflect(declared).asFixedArity();
      modulus = declared.getAnnotation(FheKernel.class).modulus();
    } catch (ReflectiveOperationException missing) {
      throw new IllegalStateException("Cannot call " + owner + "." + name, missing);
    }
  }

  /** Throws an {@link AssertionError} that gives the first arguments on which the two differ. */
  public void run(int trials, long seed) {
    if (trials < 1) {
      throw new IllegalArgumentException("trials must be at least 1, but is " + trials);
    }
    Random random = new Random(seed);
    try (KeyHolder client = kernel.newClient();
        Message keys = client.evaluationKeys();
        Evaluator server = kernel.newServer(keys, Parallel.cores())) {
      for (int trial = 0; trial < trials; trial++) {
        Object[] arguments = SampleInputs.arguments(signature.parameters(), trial, random);
        try (Message request = client.encryption().request(select(arguments, true));
            Message response = server.evaluate(request, select(arguments, false))) {
          Object result = client.decrypt(response);
          compare(arguments, signature.batch() ? Array.get(result, 0) : result);
        } catch (ArithmeticException overflow) {
          requireOverflow(arguments, overflow);
        }
      }
    }
  }

  private void requireOverflow(Object[] arguments, ArithmeticException overflow) {
    try {
      method.invokeWithArguments(arguments);
    } catch (Throwable thrown) {
      if (thrown instanceof ArithmeticException) {
        return;
      }
    }
    throw new AssertionError(described(arguments) + ": only evaluate throws " + overflow, overflow);
  }

  private String described(Object[] arguments) {
    return signature.name() + " on " + Arrays.deepToString(arguments);
  }

  private Object[] select(Object[] arguments, boolean secret) {
    Object[] rows = SampleInputs.asRows(signature, arguments);
    return signature.positions(secret).stream().map(i -> rows[i]).toArray();
  }

  private void compare(Object[] arguments, Object decrypted) {
    String call = described(arguments);
    Object expected;
    try {
      expected = contents(method.invokeWithArguments(arguments), modulus);
    } catch (Throwable thrown) {
      throw new AssertionError(call + ": the method throws " + thrown, thrown);
    }
    Object actual = contents(decrypted, modulus);
    if (!expected.equals(actual)) {
      String hint =
          modulus == 0 ? "" : ". If the method overflows, reduce with Math.floorMod as it goes";
      throw new AssertionError(
          call + ": the method gives " + expected + ", but decryption gives " + actual + hint);
    }
  }

  /** A result as nested lists of longs, reduced by the modulus unless that is 0. */
  public static Object contents(Object value, long modulus) {
    if (value instanceof Record) {
      return Stream.of(value.getClass().getRecordComponents())
          .map(component -> contents(read(component.getAccessor(), value), modulus))
          .toList();
    }
    if (value.getClass().isArray()) {
      return IntStream.range(0, Array.getLength(value))
          .mapToObj(i -> contents(Array.get(value, i), modulus))
          .toList();
    }
    long number = ScalarType.unbox(value);
    return modulus == 0 ? number : Math.floorMod(number, modulus);
  }

  private static Object read(Method accessor, Object record) {
    try {
      accessor.setAccessible(true);
      return accessor.invoke(record);
    } catch (ReflectiveOperationException closed) {
      throw new IllegalStateException("Cannot call " + accessor, closed);
    }
  }
}
