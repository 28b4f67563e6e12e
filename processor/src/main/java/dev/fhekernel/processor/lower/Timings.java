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

  static final int MOST_PRIMES = 64;

  /**
   * What a rotation takes if another of the same ciphertext has decomposed that already. It
   * measures about 0.9 with one prime, 0.75 with two, 0.6 with four and 0.55 with eight.
   */
  static final double HOISTED_SHARE = 0.7;

  /** Some CPUs have no vector code, so a plan should not gain a little here to lose much there. */
  private static final double LEAST_SCALAR_SHARE = 0.15;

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

  private record Table(Scheme scheme, boolean fast) {}

  /** By the work, then by the number of primes. */
  private static final Map<Table, double[][]> NANOS_PER_COEFFICIENT = read();

  private final double[][] fast;
  private final double[][] slow;
  private final int degree;
  private final int[] slowAmongFirst;

  Timings(Parameters parameters) {
    // CKKS does nearly the same work as BGV, in the same form.
    Scheme scheme = parameters.areForReals() ? Scheme.BGV : parameters.scheme();
    fast = NANOS_PER_COEFFICIENT.get(new Table(scheme, true));
    slow = NANOS_PER_COEFFICIENT.get(new Table(scheme, false));
    degree = parameters.degree();
    slowAmongFirst = new int[parameters.primes().size() + 1];
    for (int i = 1; i < slowAmongFirst.length; i++) {
      slowAmongFirst[i] = slowAmongFirst[i - 1] + (isFast(parameters.primes().get(i - 1)) ? 0 : 1);
    }
  }

  double millis(Work work, int primes) {
    // Switching takes the vector code only if every prime does.
    boolean switches =
        work == Work.RELINEARIZE || work == Work.ROTATE || work == Work.SWITCH_MODULUS;
    double share =
        switches && hasSlowPrime()
            ? 1
            : LEAST_SCALAR_SHARE + (1 - LEAST_SCALAR_SHARE) * slowAmongFirst[primes] / primes;
    return ((1 - share) * fast[work.ordinal()][primes] + share * slow[work.ordinal()][primes])
        * degree
        / 1e6;
  }

  /** Only the vector code hoists, where an earlier rotation had the same operand. */
  double rotationMillis(int primes, boolean isFurther) {
    return (isFurther && !hasSlowPrime() ? HOISTED_SHARE : 1) * millis(Work.ROTATE, primes);
  }

  private boolean hasSlowPrime() {
    return slowAmongFirst[slowAmongFirst.length - 1] > 0;
  }

  /** For any number of primes, whole or not. */
  double between(Work work, double primes) {
    int most = slowAmongFirst.length - 1;
    int below = (int) Math.min(primes, Math.min(most, MOST_PRIMES) - 1);
    double low = millis(work, Math.max(1, below));
    return low + (primes - below) * (millis(work, below + 1) - low);
  }

  private static boolean isFast(long prime) {
    return prime >> FAST_BITS == 0;
  }

  private static Map<Table, double[][]> read() {
    Map<Table, double[][]> tables = new HashMap<>();
    for (List<String> cells : Resources.table(Timings.class, "timings.csv")) {
      double[] measured = cells.stream().skip(3).mapToDouble(Double::parseDouble).toArray();
      Table table = new Table(Scheme.valueOf(cells.get(0)), cells.get(1).equals("vector"));
      double[][] rows = tables.computeIfAbsent(table, first -> new double[Work.values().length][]);
      rows[Work.valueOf(cells.get(2)).ordinal()] =
          IntStream.rangeClosed(0, MOST_PRIMES)
              .mapToDouble(k -> interpolated(measured, k))
              .toArray();
    }
    return Map.copyOf(tables);
  }

  /** The table has 1, 2, 4, ... primes, and the time between them follows a power law. */
  private static double interpolated(double[] measured, int primes) {
    double place = NoiseModel.log2(Math.max(1, primes));
    int below = Math.min((int) place, measured.length - 2);
    return measured[below] * StrictMath.pow(measured[below + 1] / measured[below], place - below);
  }
}
