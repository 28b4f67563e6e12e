package dev.fhekernel.benchmarks.seal;

import dev.fhekernel.Scheme;
import dev.fhekernel.runtime.internal.plan.OperationCounts;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.seal.Libraries;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.annotation.Cast;
import org.bytedeco.javacpp.annotation.Const;
import org.bytedeco.javacpp.annotation.Name;
import org.bytedeco.javacpp.annotation.Namespace;
import org.bytedeco.javacpp.annotation.Platform;

/** The binding of this module's C++, which its headers describe. */
@Platform(
    include = {"operations.h", "handwritten.h", "direct.h"},
    link = "fhekernel")
@Namespace("baselines")
@SuppressWarnings("restricted")
public final class Baselines {
  static {
    Libraries.load(Baselines.class, path -> System.load(path));
  }

  private Baselines() {}

  /** A nested class is initialized without this one, unless it calls a method of it. */
  private static void initialize() {}

  /** Single operations. */
  public static final class Operations extends Pointer {
    static {
      initialize();
    }

    public Operations(boolean bgv, int degree, int primes, int bits) {
      allocate(bgv, degree, primes, bits);
    }

    private native void allocate(@Cast("bool") boolean bgv, int degree, int primes, int bits);

    public native void run(String name);
  }

  /** A kernel written by hand. */
  public static final class HandWritten extends Pointer {
    static {
      initialize();
    }

    public HandWritten(String name) {
      allocate(name);
    }

    private native void allocate(String name);

    @Name("round_trip")
    public native long roundTrip(@Const long[] in, long[] out, int results);
  }

  /** A generated circuit, run without the runtime. */
  public static final class Direct extends Pointer {
    static {
      initialize();
    }

    public Direct(Pointer circuit, Plan plan) {
      Parameters parameters = plan.parameters();
      long[] primes = parameters.primes().stream().mapToLong(prime -> prime).toArray();
      int[] steps = plan.circuit().rotationSteps().stream().mapToInt(step -> step).toArray();
      allocate(
          circuit,
          parameters.scheme() == Scheme.BGV,
          parameters.degree(),
          primes,
          primes.length,
          steps,
          steps.length,
          OperationCounts.of(plan.circuit()).inputs());
    }

    private native void allocate(
        Pointer circuit,
        @Cast("bool") boolean bgv,
        int degree,
        @Const long[] primes,
        int primeCount,
        @Const int[] steps,
        int stepCount,
        int inputs);

    public native void evaluate();
  }
}
