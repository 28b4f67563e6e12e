package dev.fhekernel.benchmarks.suite;

import dev.fhekernel.runtime.KernelInfo;
import dev.fhekernel.runtime.internal.Kernel;
import dev.fhekernel.runtime.internal.SampleInputs;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.bytedeco.javacpp.Pointer;

/**
 * Calls a kernel that the workshop has compiled, through its public methods, on fixed arguments.
 */
public final class Driver implements AutoCloseable {
  /** One for all, since a native library is loaded once. */
  private static final ClassLoader LOADER = loader();

  private final Class<?> kernel;
  private final Plan plan;
  private final Object[] arguments;
  private final AutoCloseable client;
  private final AutoCloseable keys;
  private final AutoCloseable server;
  private final Object[] secrets;

  /** A batch kernel gets the same row {@code rows} times. */
  public Driver(String name, Setting setting, int threads, int rows) {
    kernel = classOf(setting, name + "Kernel");
    plan = planOf(name, setting);
    arguments = SampleInputs.forKernel(plan.signature(), 2, new Random(1));
    secrets =
        plan.signature().positions(true).stream()
            .map(i -> plan.signature().batch() ? repeated(arguments[i], rows) : arguments[i])
            .toArray();
    client = call(kernel, "newClient");
    keys = call(client, "evaluationKeys");
    server = call(kernel, "newServer", keys, threads);
  }

  public static Plan planOf(String name, Setting setting) {
    String file = name + "Kernel.fheplan";
    return Kernel.readPlan(LOADER.getResourceAsStream(setting.packageName() + "/" + file), file);
  }

  public static KernelInfo infoOf(String name, Setting setting) {
    return call(classOf(setting, name + "Kernel"), "info");
  }

  public Plan plan() {
    return plan;
  }

  /** The elements of all arguments, one after another. */
  public long[] elements() {
    return cells(arguments);
  }

  /** Throws unless the response decrypts to what the Java method returns. */
  public void check(AutoCloseable response) throws IOException {
    int budget = call(client, "noiseBudget", response);
    Files.writeString(budgetFile(kernel), String.valueOf(budget));
    Object result = decrypt(response);
    checkCells(
        cells(plan.signature().batch() ? Array.get(result, Array.getLength(result) - 1) : result));
  }

  void checkCells(long[] cells) {
    String name = kernel.getName();
    Object[] once = SampleInputs.arguments(plan.signature().parameters(), 2, new Random(1));
    Object expected =
        call(load(name.substring(0, name.length() - "Kernel".length())), "compute", once);
    if (!Arrays.equals(cells, cells(expected))) {
      throw new AssertionError(name + " does not decrypt to what its method returns");
    }
  }

  private static long[] cells(Object value) {
    return value.getClass().isArray()
        ? IntStream.range(0, Array.getLength(value))
            .boxed()
            .flatMapToLong(i -> LongStream.of(cells(Array.get(value, i))))
            .toArray()
        : new long[] {ScalarType.unbox(value)};
  }

  public AutoCloseable makeKeys() {
    AutoCloseable fresh = call(kernel, "newClient");
    AutoCloseable made = call(fresh, "evaluationKeys");
    close(fresh);
    return made;
  }

  public AutoCloseable encrypt() {
    return call(client, "encrypt", secrets);
  }

  public AutoCloseable evaluate(AutoCloseable request) {
    Stream<Object> plains = plan.signature().positions(false).stream().map(i -> arguments[i]);
    return call(server, "evaluate", Stream.concat(Stream.of(request), plains).toArray());
  }

  public Object decrypt(AutoCloseable response) {
    return call(client, "decrypt", response);
  }

  /** The noise budget of the response that was last checked, which may have been in another JVM. */
  public static int checkedBudget(String name, Setting setting) throws IOException {
    return Integer.parseInt(Files.readString(budgetFile(classOf(setting, name + "Kernel"))));
  }

  private static Path budgetFile(Class<?> kernel) {
    return Workshop.classes().resolve(kernel.getName() + ".budget");
  }

  /** The generated C++ circuit, which no public method gives. */
  Pointer circuit() {
    try {
      Field compiled = load(kernel.getName() + "_Compiled").getDeclaredField("KERNEL");
      compiled.setAccessible(true);
      return call(compiled.get(null), "circuit");
    } catch (ReflectiveOperationException changed) {
      throw new LinkageError("the generated classes have changed", changed);
    }
  }

  public static void close(AutoCloseable object) {
    call(object, "close");
  }

  @Override
  public void close() {
    Stream.of(client, keys, server).forEach(Driver::close);
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  private static <T> T call(Object target, String name, Object... arguments) {
    Class<?> type = target instanceof Class<?> itself ? itself : target.getClass();
    for (Method method : type.getDeclaredMethods()) {
      if (method.getName().equals(name)
          && method.getParameterCount() == arguments.length
          && Stream.of(method.getParameterTypes())
              .noneMatch(parameter -> parameter.getName().endsWith("$Prepared"))) {
        try {
          method.setAccessible(true);
          return (T) method.invoke(target, arguments);
        } catch (ReflectiveOperationException failure) {
          throw new IllegalStateException(name + " failed", failure);
        }
      }
    }
    throw new IllegalArgumentException(type + " has no method " + name);
  }

  private static Object repeated(Object oneRow, int rows) {
    Object all = Array.newInstance(oneRow.getClass().getComponentType(), rows);
    IntStream.range(0, rows).forEach(row -> Array.set(all, row, Array.get(oneRow, 0)));
    return all;
  }

  private static Class<?> classOf(Setting setting, String name) {
    return load(setting.packageName() + "." + name);
  }

  private static Class<?> load(String name) {
    try {
      return Class.forName(name, true, LOADER);
    } catch (ClassNotFoundException missing) {
      throw new IllegalStateException(name + " has not been compiled", missing);
    }
  }

  private static ClassLoader loader() {
    try {
      return new URLClassLoader(
          new URL[] {Files.createDirectories(Workshop.classes()).toUri().toURL()},
          Driver.class.getClassLoader());
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
