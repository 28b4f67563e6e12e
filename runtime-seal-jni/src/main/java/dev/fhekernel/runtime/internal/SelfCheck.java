package dev.fhekernel.runtime.internal;

import dev.fhekernel.Fhe;
import dev.fhekernel.FheKernel;
import dev.fhekernel.runtime.internal.plan.Signature;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Compares a kernel, under encryption, with the method that it was compiled from. */
public final class SelfCheck {
  private final Kernel kernel;
  private final Signature signature;
  private final MethodHandles.Lookup lookup;
  private final MethodHandle method;
  private final long modulus;
  private final double tolerance;

  /**
   * Finds the method, which may be private.
   *
   * @param lookup that of a class in the method's package
   * @param owner the binary name of the method's class
   */
  public SelfCheck(Kernel kernel, MethodHandles.Lookup lookup, String owner, String name) {
    this.kernel = kernel;
    signature = kernel.plan().signature();
    this.lookup = lookup;
    Class<?>[] types =
        kernel.types().parameters().stream().map(JavaType::javaClass).toArray(Class<?>[]::new);
    try {
      Class<?> type = Class.forName(owner, false, lookup.lookupClass().getClassLoader());
      Method declared = type.getDeclaredMethod(name, types);
      SelfCheck.class.getModule().addReads(type.getModule());
      method = MethodHandles.privateLookupIn(type, lookup).unreflect(declared).asFixedArity();
      modulus = declared.getAnnotation(FheKernel.class).modulus();
      tolerance = declared.getAnnotation(FheKernel.class).tolerance();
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
        Object[] arguments = sample(trial, random, SelfCheck::isFromWithin);
        try (Message request = client.encryption().request(select(arguments, true));
            Message response = server.evaluate(request, select(arguments, false));
            Message received = response.transferred()) {
          compare(arguments, onlyRow(client.decrypt(received)));
        } catch (RuntimeException thrown) {
          requireMethodThrows(arguments, thrown);
        }
      }
    }
  }

  /** The least time of some evaluations on one thread. */
  public double measureMillis() {
    Object[] arguments = sample(2, new Random(0), thrown -> true);
    try (KeyHolder client = kernel.newClient();
        Message keys = client.evaluationKeys();
        Evaluator server = kernel.newServer(keys, 1);
        Message request = client.encryption().request(select(arguments, true));
        EncodedOperands operands = server.prepare(select(arguments, false))) {
      return Stopwatch.leastMillis(() -> server.evaluate(request, operands));
    }
  }

  /** The method's own result, given what was decrypted for one call. */
  Object onlyRow(Object decrypted) {
    return signature.batch() && !signature.sums() ? Array.get(decrypted, 0) : decrypted;
  }

  /** Random arguments on which the method returns, as the generated class takes them. */
  public Object[] benchmarkArguments() {
    return SampleInputs.asRows(kernel.types(), sample(2, new Random(0), thrown -> true));
  }

  Object[] sample(int trial, Random random, Predicate<Throwable> skipped) {
    return SampleInputs.accepted(
        kernel.types(), trial, random, arguments -> thrownOn(arguments).filter(skipped));
  }

  /** Whether {@code Fhe.within} threw it, in which case the kernel promises nothing. */
  public static boolean isFromWithin(Throwable thrown) {
    return thrown instanceof IllegalArgumentException
        && Stream.of(thrown.getStackTrace())
            .anyMatch(
                frame ->
                    frame.getClassName().equals(Fhe.class.getName())
                        && frame.getMethodName().equals("within"));
  }

  Optional<Throwable> thrownOn(Object[] arguments) {
    try {
      method.invokeWithArguments(arguments);
      return Optional.empty();
    } catch (Throwable thrown) {
      return Optional.of(thrown);
    }
  }

  /** Evaluate throws a superclass of the method's exception, or a bare one for any other. */
  void requireMethodThrows(Object[] arguments, RuntimeException thrown) {
    boolean isBare = thrown.getClass() == RuntimeException.class;
    if (thrownOn(arguments).filter(own -> isBare || thrown.getClass().isInstance(own)).isEmpty()) {
      throw new AssertionError(described(arguments) + ": only evaluate throws " + thrown, thrown);
    }
  }

  /** What goes on to the next kernel of a program: for reals, the method's own result. */
  Object exactResult(Object[] arguments, Object decrypted) {
    try {
      return tolerance == 0 ? decrypted : method.invokeWithArguments(arguments);
    } catch (Throwable thrown) {
      throw new AssertionError(described(arguments) + ": the method throws " + thrown, thrown);
    }
  }

  private String described(Object[] arguments) {
    return signature.name() + " on " + ValueContents.text(arguments, lookup);
  }

  Object[] select(Object[] arguments, boolean secret) {
    Object[] rows = SampleInputs.asRows(kernel.types(), arguments);
    return signature.declaredPositions(secret).stream().map(i -> rows[i]).toArray();
  }

  void compare(Object[] arguments, Object decrypted) {
    String call = described(arguments);
    Object expected;
    try {
      expected = ValueContents.of(method.invokeWithArguments(arguments), modulus, lookup);
    } catch (Throwable thrown) {
      throw new AssertionError(call + ": the method throws " + thrown, thrown);
    }
    Object actual = ValueContents.of(decrypted, modulus, lookup);
    if (!(ValueContents.distance(expected, actual) <= tolerance)) {
      String hint =
          modulus == 0 ? "" : ". If the method overflows, reduce with Math.floorMod as it goes";
      throw new AssertionError(
          call + ": the method gives " + expected + ", but decryption gives " + actual + hint);
    }
  }
}
