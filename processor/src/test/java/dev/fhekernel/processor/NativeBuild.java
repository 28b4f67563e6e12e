package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertWithMessage;

import dev.fhekernel.processor.lower.NoiseRules;
import dev.fhekernel.processor.lower.Trace;
import dev.fhekernel.runtime.KernelInfo;
import dev.fhekernel.runtime.internal.Encryption;
import dev.fhekernel.runtime.internal.Evaluator;
import dev.fhekernel.runtime.internal.Kernel;
import dev.fhekernel.runtime.internal.KeyHolder;
import dev.fhekernel.runtime.internal.Message;
import dev.fhekernel.runtime.internal.SampleInputs;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.Signature;
import java.io.IOException;
import java.io.StringWriter;
import java.lang.reflect.Field;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;

/** Classes with one kernel each, through the whole processor and its C++ compiler. */
final class NativeBuild {
  private final ClassLoader classes;

  NativeBuild(Map<String, String> members, Path folder, String... options) throws IOException {
    List<JavaFileObject> sources =
        members.keySet().stream().map(name -> Simulation.source(name, members.get(name))).toList();
    StringWriter log = new StringWriter();
    List<String> arguments =
        Stream.concat(
                Stream.of("-nowarn", "-Afhekernel.quiet", "-d", folder.toString()),
                Stream.of(options))
            .toList();
    var task =
        ToolProvider.getSystemJavaCompiler().getTask(log, null, null, arguments, null, sources);
    task.setProcessors(List.of(new FheKernelProcessor()));
    boolean compiles = task.call();
    assertWithMessage("%s", log).that(compiles).isTrue();
    classes =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, NativeBuild.class.getClassLoader());
  }

  /** Calls a generated class's own check. */
  void check(String className, int trials) throws ReflectiveOperationException {
    classes.loadClass(className).getMethod("check", int.class, long.class).invoke(null, trials, 0);
  }

  /**
   * The least bits measured beyond the prediction, before the rounding of a response hides them. It
   * also asserts that a response which is read has the budget that is stated.
   */
  int leastGap(String className) throws ReflectiveOperationException {
    Kernel kernel = kernel(className);
    Plan plan = kernel.plan();
    Trace trace = Trace.of(plan, NoiseRules.of(plan));
    int stated = info(className).predictedNoiseBudget();
    int unrounded =
        plan.circuit().responseBits().isEmpty()
            ? stated
            : (int)
                plan.circuit().outputs().stream().mapToDouble(trace::budget).min().orElseThrow();
    assertWithMessage(className).that(leastBudget(kernel, true)).isAtLeast(stated);
    return leastBudget(kernel, false) - unrounded;
  }

  /** On all minima, all maxima, and two random inputs. The kernel's secrets come first. */
  private static int leastBudget(Kernel kernel, boolean transferred) {
    Signature signature = kernel.plan().signature();
    int secrets = signature.declaredPositions(true).size();
    int least = Integer.MAX_VALUE;
    try (KeyHolder client = kernel.newClient();
        Message keys = client.evaluationKeys();
        Evaluator server = kernel.newServer(keys, 1)) {
      Encryption encryption =
          signature.publicKey() ? kernel.newEncryptor(keys) : client.encryption();
      for (int trial = 0; trial < 4; trial++) {
        Object[] arguments = SampleInputs.forKernel(signature, trial, new Random(trial));
        try (Message request = encryption.request(Arrays.copyOf(arguments, secrets));
            Message response =
                server.evaluate(request, Arrays.copyOfRange(arguments, secrets, arguments.length));
            Message received = response.transferred()) {
          least = Math.min(least, client.noiseBudget(transferred ? received : response));
        }
      }
    }
    return least;
  }

  Kernel kernel(String className) throws ReflectiveOperationException {
    return (Kernel) field(className, "KERNEL");
  }

  KernelInfo info(String className) throws ReflectiveOperationException {
    return (KernelInfo) field(className, "INFO");
  }

  private Object field(String className, String name) throws ReflectiveOperationException {
    Field field = classes.loadClass(className + "_Compiled").getDeclaredField(name);
    field.setAccessible(true);
    return field.get(null);
  }
}
