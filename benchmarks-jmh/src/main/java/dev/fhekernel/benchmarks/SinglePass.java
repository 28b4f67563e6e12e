package dev.fhekernel.benchmarks;

import dev.fhekernel.benchmarks.seal.Baselines;
import dev.fhekernel.benchmarks.suite.Driver;
import dev.fhekernel.benchmarks.suite.Setting;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Times each step of one call that takes many seconds, where JMH would only repeat the others. */
final class SinglePass {
  private final Map<String, Double> millis = new HashMap<>();

  SinglePass(String kernel, Setting setting, boolean simd) {
    Baselines.useVectorCode(true);
    try (Driver driver = new Driver(kernel, setting, 1, 1)) {
      Driver.close(timed("makeKeys", driver::makeKeys));
      AutoCloseable request = timed("encrypt", driver::encrypt);
      Baselines.useVectorCode(simd);
      AutoCloseable response = timed("evaluate", () -> driver.evaluate(request));
      timed("decrypt", () -> driver.decrypt(response));
      driver.check(response);
      Stream.of(request, response).forEach(Driver::close);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    millis.put("roundTrip", millis("encrypt") + millis("evaluate") + millis("decrypt"));
  }

  /** Takes the name of one of KernelBenchmark's methods. */
  double millis(String benchmark) {
    return millis.get(benchmark);
  }

  private <T> T timed(String benchmark, Supplier<T> step) {
    long start = System.nanoTime();
    T result = step.get();
    millis.put(benchmark, (System.nanoTime() - start) / 1e6);
    return result;
  }
}
