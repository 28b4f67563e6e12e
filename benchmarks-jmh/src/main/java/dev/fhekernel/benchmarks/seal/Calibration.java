package dev.fhekernel.benchmarks.seal;

import dev.fhekernel.Scheme;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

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

  private static final long NANOS_AN_ENTRY = 60_000_000;
  private static final int LEAST_RUNS = 3;

  private Calibration() {}

  public static String table() {
    Baselines.useVectorCode(true);
    StringBuilder table =
        new StringBuilder(
            "# From `benchmarks-jmh/run calibrate`: nanoseconds a coefficient, at 1, 2, 4, 8 and 16 primes.\n");
    for (Scheme scheme : List.of(Scheme.BFV, Scheme.BGV)) {
      for (int bits : List.of(50, 60)) {
        Map<String, List<Double>> rows = measure(scheme, bits);
        rows.forEach(
            (operation, row) -> {
              table.append(scheme).append(bits == 50 ? ",vector," : ",scalar,").append(operation);
              row.forEach(nanos -> table.append(String.format(Locale.ROOT, ",%.1f", nanos)));
              table.append('\n');
            });
      }
    }
    return table.toString();
  }

  private static Map<String, List<Double>> measure(Scheme scheme, int bits) {
    Map<String, List<Double>> rows = new LinkedHashMap<>();
    for (int i = 0; i < DEGREES.size(); i++) {
      int degree = DEGREES.get(i);
      System.err.println(
          "Calibrating " + scheme + " with " + (1 << i) + " primes of " + bits + " bits");
      try (var operations = new Baselines.Operations(scheme == Scheme.BGV, degree, 1 << i, bits)) {
        for (String operation : OPERATIONS) {
          boolean possible = i > 0 || !operation.equals("SWITCH_MODULUS");
          rows.computeIfAbsent(operation, name -> new ArrayList<>())
              .add(possible ? medianNanos(operations, operation) / degree : 1);
        }
      }
    }
    return rows;
  }

  private static double medianNanos(Baselines.Operations operations, String operation) {
    List<Long> times = new ArrayList<>();
    for (long total = 0; total < NANOS_AN_ENTRY || times.size() < LEAST_RUNS; ) {
      long start = System.nanoTime();
      operations.run(operation);
      times.add(System.nanoTime() - start);
      total += times.get(times.size() - 1);
    }
    Collections.sort(times);
    return (double) times.get(times.size() / 2);
  }
}
