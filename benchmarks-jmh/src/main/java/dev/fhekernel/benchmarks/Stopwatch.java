package dev.fhekernel.benchmarks;

import dev.fhekernel.Scheme;
import dev.fhekernel.benchmarks.seal.OperationBenchmark;
import dev.fhekernel.benchmarks.suite.Driver;
import dev.fhekernel.benchmarks.suite.KernelBenchmark;
import dev.fhekernel.benchmarks.suite.Setting;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Has JMH time one benchmark. A quick run stays in this JVM, as nearly all the time is native. */
final class Stopwatch {
  /** Past this a quick run makes one call, and times its steps itself. */
  private static final double HUGE_MILLIS = 3000;

  /** Past this a call needs no warm-up, and is not run once more just to be checked. */
  private static final double SLOW_MILLIS = 100;

  private final boolean quick;
  private final Map<List<?>, SinglePass> passes = new HashMap<>();

  Stopwatch(boolean quick) {
    this.quick = quick;
  }

  private boolean isHuge(String kernel, Setting setting) {
    return quick && Driver.infoOf(kernel, setting).predictedMillis() > HUGE_MILLIS;
  }

  /** How often to go through a set of figures, so that those compared see the same machine. */
  int rounds() {
    return quick ? 2 : 3;
  }

  static boolean isSlow(String kernel, Setting setting) {
    return Driver.infoOf(kernel, setting).predictedMillis() > SLOW_MILLIS;
  }

  double kernel(String benchmark, String kernel, Setting setting, boolean simd) {
    return isHuge(kernel, setting)
        ? passes
            .computeIfAbsent(
                List.of(kernel, setting, simd), first -> new SinglePass(kernel, setting, simd))
            .millis(benchmark)
        : kernel(benchmark, kernel, setting, Map.of("simd", simd));
  }

  double kernel(String benchmark, String kernel, Setting setting, Map<String, ?> others) {
    Map<String, Object> parameters = new HashMap<>(others);
    boolean slow = isSlow(kernel, setting);
    boolean checksLast = slow && Set.of("evaluate", "roundTrip").contains(benchmark);
    parameters.putAll(Map.of("kernel", kernel, "setting", setting, "checksLast", checksLast));
    return millis(KernelBenchmark.class, benchmark, parameters, slow);
  }

  double operation(String operation, Scheme scheme, int degree, boolean simd) {
    return millis(
        OperationBenchmark.class,
        "run",
        Map.of("operation", operation, "scheme", scheme, "degree", degree, "simd", simd),
        false);
  }

  /** The least of the iterations' mean times, since a shared machine only ever adds time. */
  private double millis(Class<?> type, String benchmark, Map<String, ?> parameters, boolean slow) {
    TimeValue iteration = TimeValue.milliseconds(quick ? 15 : 100);
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote(type.getName() + "." + benchmark) + "$")
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.MILLISECONDS)
            .forks(quick ? 0 : 1)
            .warmupIterations(slow ? 0 : 2)
            .warmupTime(iteration)
            .measurementIterations(slow ? 3 : 8)
            .measurementTime(iteration)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    parameters.forEach((name, value) -> options.param(name, value.toString()));
    try {
      return new Runner(options.build()).runSingle().getPrimaryResult().getStatistics().getMin();
    } catch (RunnerException failure) {
      throw new IllegalStateException(benchmark + " failed with " + parameters, failure);
    }
  }
}
