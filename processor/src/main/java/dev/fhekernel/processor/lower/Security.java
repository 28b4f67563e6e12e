package dev.fhekernel.processor.lower;

import dev.fhekernel.Scheme;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.processor.ir.Resources;
import java.util.List;
import java.util.Map;

/** The limits of the Homomorphic Encryption Standard, as SEAL enforces them, and SEAL's primes. */
public final class Security {
  static final List<Integer> DEGREES = List.of(2048, 4096, 8192, 16384, 32768);

  private static final Map<Integer, List<Integer>> MOST_BITS =
      Map.of(
          128, List.of(54, 109, 218, 438, 881),
          192, List.of(37, 75, 152, 305, 611),
          256, List.of(29, 58, 118, 237, 476));

  private Security() {}

  /** The most bits that the primes may have together. */
  public static int mostBits(int security, int degree) {
    return MOST_BITS.get(security).get(DEGREES.indexOf(degree));
  }

  static List<Long> defaultPrimes(int security, int degree) {
    List<String> key = List.of(String.valueOf(security), String.valueOf(degree));
    return Resources.table(Security.class, "default-primes.csv").stream()
        .filter(row -> row.subList(0, 2).equals(key))
        .flatMap(row -> row.stream().skip(2).map(Long::valueOf))
        .toList();
  }

  /** The degrees that the options allow and that give the plain modulus its slots. */
  static List<Integer> degrees(KernelOptions options, long plainModulus) {
    return DEGREES.stream()
        .filter(degree -> options.degree() == 0 || options.degree() == degree)
        .filter(degree -> plainModulus % (2L * degree) == 1)
        .toList();
  }

  static List<Scheme> schemes(KernelOptions options) {
    return options.scheme() == Scheme.AUTO
        ? List.of(Scheme.BGV, Scheme.BFV)
        : List.of(options.scheme());
  }
}
