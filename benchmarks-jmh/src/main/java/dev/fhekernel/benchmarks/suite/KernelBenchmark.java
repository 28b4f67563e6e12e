package dev.fhekernel.benchmarks.suite;

import dev.fhekernel.benchmarks.seal.Baselines;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.bytedeco.javacpp.Pointer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The steps of one kernel at one setting. No time counts unless the result is the method's. */
@State(Scope.Benchmark)
public class KernelBenchmark {
  @Param("dot32")
  public String kernel;

  @Param("DEFAULT")
  public Setting setting;

  @Param("true")
  public boolean simd;

  @Param("1")
  public int threads;

  /** For a batch kernel. */
  @Param("1")
  public int rows;

  /** Whether to check a timed call's own result, before its time is reported. */
  @Param("false")
  public boolean checksLast;

  private Driver driver;
  private AutoCloseable request;
  private AutoCloseable response;
  private Baselines.Direct direct;
  private Baselines.HandWritten handWritten;
  private long[] elements;
  private long[] results;

  public KernelBenchmark() {}

  @Setup
  public void setUp() throws IOException {
    Baselines.useVectorCode(true);
    driver = new Driver(kernel, setting, threads, rows);
    request = driver.encrypt();
    Baselines.useVectorCode(simd);
    if (!checksLast) {
      response = driver.evaluate(request);
      driver.check(response);
    }
  }

  private void keep(AutoCloseable latest) {
    Optional.ofNullable(response).ifPresent(Driver::close);
    response = latest;
  }

  @Benchmark
  public void evaluate() {
    keep(driver.evaluate(request));
  }

  @Benchmark
  public void makeKeys() {
    Driver.close(driver.makeKeys());
  }

  @Benchmark
  public void encrypt() {
    Driver.close(driver.encrypt());
  }

  @Benchmark
  public Object decrypt() {
    return driver.decrypt(response);
  }

  /** Without the transfer, which is added from the bytes. */
  @Benchmark
  public Object roundTrip() {
    Driver.close(request);
    request = driver.encrypt();
    keep(driver.evaluate(request));
    return driver.decrypt(response);
  }

  /** The same generated circuit, called by C++. The first call, in the warm-up, makes its keys. */
  @Benchmark
  public void evaluateFromCpp() {
    direct = direct == null ? new Baselines.Direct(driver.circuit(), driver.plan()) : direct;
    direct.evaluate();
  }

  @Benchmark
  public long handWrittenRoundTrip() {
    if (handWritten == null) {
      handWritten = new Baselines.HandWritten(kernel);
      elements = driver.elements();
      results = new long[driver.plan().circuit().results().size()];
      handWritten.roundTrip(elements, results, results.length);
      driver.checkCells(results);
    }
    return handWritten.roundTrip(elements, results, results.length);
  }

  @TearDown
  public void tearDown() throws IOException {
    driver.check(response);
    Stream.of(request, response, driver, direct, handWritten)
        .filter(Objects::nonNull)
        .forEach(KernelBenchmark::close);
  }

  private static void close(AutoCloseable object) {
    if (object instanceof Pointer pointer) {
      pointer.close();
    } else {
      Driver.close(object);
    }
  }
}
