package dev.fhekernel.processor.lower;

import dev.fhekernel.Scheme;
import dev.fhekernel.processor.ir.Resources;
import dev.fhekernel.runtime.internal.plan.Parameters;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What SEAL's operations take on the calibration machine, from the table that it wrote. */
final class Timings {
  /** The vector code takes primes of up to this many bits. */
  static final int FAST_BITS = 50;

  private static final int MOST_PRIMES = 64;

  /** What the calibration measures, on ciphertexts of two polynomials. */
  enum Work {
    ADD,
    ADD_PLAIN,
    MULTIPLY,
    SQUARE,
    MULTIPLY_PLAIN,
    MULTIPLY_SCALAR,
    RELINEARIZE,
    ROTATE,
    SWITCH_MODULUS,
    ENCODE,
    ENCRYPT,
    ENCRYPT_PUBLIC,
    DECRYPT
  }

  private record Row(Scheme scheme, boolean fast, Work work) {}

  private static final Map<Row, double[]> NANOS_PER_COEFFICIENT = read();

  private final double[][] millis = new double[Work.values().length][];

  Timings(Parameters parameters) {
    int[] slow = new int[parameters.dataPrimes() + 1];
    for (int primes = 1; primes < slow.length; primes++) {
      slow[primes] = slow[primes - 1] + (isFast(parameters.primes().get(primes - 1)) ? 0 : 1);
    }
    int slowSpecial = isFast(parameters.primes().get(parameters.primes().size() - 1)) ? 0 : 1;
    for (Work work : Work.values()) {
      double[] fastRow = NANOS_PER_COEFFICIENT.get(new Row(parameters.scheme(), true, work));
      double[] slowRow = NANOS_PER_COEFFICIENT.get(new Row(parameters.scheme(), false, work));
      boolean special =
          work == Work.RELINEARIZE || work == Work.ROTATE || work == Work.SWITCH_MODULUS;
      millis[work.ordinal()] = new double[slow.length];
      for (int k = 1; k < slow.length; k++) {
        // Switching takes the vector code only if every prime does.
        double share =
            special && slow[slow.length - 1] + slowSpecial > 0 ? 1 : slow[k] / (double) k;
        double nanos = (1 - share) * fastRow[k] + share * slowRow[k];
        millis[work.ordinal()][k] = nanos * parameters.degree() / 1e6;
      }
    }
  }

  double millis(Work work, int primes) {
    return millis[work.ordinal()][primes];
  }

  private static boolean isFast(long prime) {
    return prime >> FAST_BITS == 0;
  }

  private static Map<Row, double[]> read() {
    Map<Row, double[]> rows = new HashMap<>();
    for (List<String> cells : Resources.table(Timings.class, "timings.csv")) {
      double[] measured = cells.stream().skip(3).mapToDouble(Double::parseDouble).toArray();
      rows.put(
          new Row(
              Scheme.valueOf(cells.get(0)),
              cells.get(1).equals("vector"),
              Work.valueOf(cells.get(2))),
          IntStream.rangeClosed(0, MOST_PRIMES).mapToDouble(k -> between(measured, k)).toArray());
    }
    return Map.copyOf(rows);
  }

  /** The table has 1, 2, 4, ... primes, and the time between them follows a power law. */
  private static double between(double[] measured, int primes) {
    double place = NoiseModel.log2(Math.max(1, primes));
    int below = Math.min((int) place, measured.length - 2);
    return measured[below] * StrictMath.pow(measured[below + 1] / measured[below], place - below);
  }
}
