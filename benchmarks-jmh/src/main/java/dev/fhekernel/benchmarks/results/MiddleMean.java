package dev.fhekernel.benchmarks.results;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** The mean without the lowest and the highest quarter, which a stalled machine does not move. */
public final class MiddleMean {
  private MiddleMean() {}

  public static double of(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    int trimmed = (sorted.length + 1) / 4;
    return Arrays.stream(sorted, trimmed, sorted.length - trimmed).average().orElseThrow();
  }
}
