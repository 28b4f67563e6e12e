package dev.fhekernel.benchmarks.seal;

import dev.fhekernel.Scheme;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.DoubleStream;

/** Measures the table that the compiler prices operations by. */
public final class Calibration {
  private static final List<String> OPERATIONS =
      List.of(
          "ADD",
          "ADD_PLAIN",
          "MULTIPLY",
          "SQUARE",
          "MULTIPLY_PLAIN",
          "MULTIPLY_SCALAR",
          "RELINEARIZE",
          "ROTATE",
          "SWITCH_MODULUS",
          "ENCODE",
          "ENCRYPT",
          "ENCRYPT_PUBLIC",
          "DECRYPT");

  /** For 1, 2, 4, 8 and 16 primes, the degree at which so many are usual. */
  private static final List<Integer> DEGREES = List.of(4096, 4096, 8192, 16384, 32768);

  private static final long NANOS_A_TURN = 8_000_000;
  private static final int PASSES = 4;

  private Calibration() {}

  public static String table() {
    Baselines.useVectorCode(true);
    StringBuilder table =
        new StringBuilder(
            "# From `benchmarks-jmh/run calibrate`: nanoseconds a coefficient, at 1, 2, 4, 8 and 16 primes.\n");
    // A busy machine only adds time, so each entry is the least of runs that lie well apart.
    Map<String, double[]> rows = new LinkedHashMap<>();
    for (int pass = 1; pass <= PASSES; pass++) {
      System.err.println("Pass " + pass + " of " + PASSES);
      for (int column = 0; column < DEGREES.size(); column++) {
        for (Scheme scheme : List.of(Scheme.BFV, Scheme.BGV)) {
          measure(scheme, 50, column, rows);
          measure(scheme, 60, column, rows);
        }
      }
    }
    rows.forEach(
        (name, row) -> {
          table.append(name);
          DoubleStream.of(row)
              .forEach(nanos -> table.append(String.format(Locale.ROOT, ",%.1f", nanos)));
          table.append('\n');
        });
    return table.toString();
  }

  private static void measure(Scheme scheme, int bits, int column, Map<String, double[]> rows) {
    int degree = DEGREES.get(column);
    try (var operations =
        new Baselines.Operations(scheme == Scheme.BGV, degree, 1 << column, bits)) {
      for (String operation : OPERATIONS) {
        double[] row =
            rows.computeIfAbsent(
                scheme + (bits == 50 ? ",vector," : ",scalar,") + operation,
                name -> DEGREES.stream().mapToDouble(any -> Double.MAX_VALUE).toArray());
        boolean possible = column > 0 || !operation.equals("SWITCH_MODULUS");
        row[column] =
            Math.min(row[column], possible ? leastNanos(operations, operation) / degree : 1);
      }
    }
  }

  private static double leastNanos(Baselines.Operations operations, String operation) {
    LongSummaryStatistics times = new LongSummaryStatistics();
    while (times.getSum() < NANOS_A_TURN) {
      long start = System.nanoTime();
      operations.run(operation);
      times.accept(System.nanoTime() - start);
    }
    return (double) times.getMin();
  }
}
