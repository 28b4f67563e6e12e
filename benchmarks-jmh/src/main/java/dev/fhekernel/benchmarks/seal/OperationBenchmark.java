package dev.fhekernel.benchmarks.seal;

import dev.fhekernel.Scheme;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One operation of SEAL's. */
@State(Scope.Benchmark)
public class OperationBenchmark {
  @Param("ROTATE")
  public String operation;

  @Param("BGV")
  public Scheme scheme;

  @Param("4096")
  public int degree;

  /** Those of a ciphertext, or 0 for SEAL's default ones. */
  @Param("0")
  public int primes;

  /** The size of each prime, unless they are the default ones. */
  @Param("50")
  public int bits;

  @Param("true")
  public boolean simd;

  private Baselines.Operations operations;

  public OperationBenchmark() {}

  @Setup
  public void setUp() {
    Baselines.useVectorCode(simd);
    operations = new Baselines.Operations(scheme == Scheme.BGV, degree, primes, bits);
  }

  @Benchmark
  public void run() {
    operations.run(operation);
  }

  @TearDown
  public void tearDown() {
    operations.close();
  }
}
