package dev.fhekernel.processor.lower;

import dev.fhekernel.Goal;
import dev.fhekernel.Optimizer;
import dev.fhekernel.processor.ir.EncodedKernel;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.processor.ir.Outline;
import dev.fhekernel.processor.ir.Prices;
import dev.fhekernel.processor.ir.Regime;
import dev.fhekernel.processor.lower.Timings.Work;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.Parameters;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Guesses a kernel's parameters before it is rewritten, to give the rewriter its prices. */
public final class Regimes {
  /** About what a fresh ciphertext and a level of products take, beyond the bits of t. */
  private static final int FRESH_BITS = 10;

  private static final int LEVEL_BITS = 15;
  private static final int SPECIAL_BITS = 30;
  private static final int SCALE_BITS = 34;
  private static final double DEPTH_PRICE = 0.6;

  /** With fixed primes depth is free, yet it should not be spent for nothing. */
  private static final double FIXED_DEPTH_PRICE = 0.03;

  private static final double NOISE_DEPTH_PRICE = 3;

  /** A ciphertext of a blinded list costs at least so many times what another output does. */
  private static final double LIST_PRICE = 2;

  private Regimes() {}

  /** One regime for each allowed scheme. */
  public static List<Regime> plausible(KernelOptions options, long plainModulus, int levels) {
    return plausible(options, plainModulus, levels, false, 1);
  }

  /** The same for a kernel, whose options may have been changed since it was encoded. */
  public static List<Regime> plausible(KernelOptions options, EncodedKernel kernel) {
    return plausible(
        options,
        kernel.plainModulus(),
        kernel.leastLevels(),
        !kernel.lastSteps().isEmpty(),
        BothRows.mayPay(kernel) ? 2 : 1);
  }

  private static List<Regime> plausible(
      KernelOptions options, long plainModulus, int levels, boolean isBlinded, int rows) {
    double t = options.isReal() ? SCALE_BITS - LEVEL_BITS : NoiseModel.log2((double) plainModulus);
    double guardBits = options.floodBits() + NoiseModel.log2(Math.max(1, options.sumUpTo()));
    double bits = t + FRESH_BITS + levels * (t + LEVEL_BITS) + guardBits;
    List<Integer> degrees = Security.degrees(options, plainModulus);
    // The guess is rougher than the difference between the security tables.
    int degree =
        degrees.stream()
            .filter(n -> Security.mostBits(options.security(), n) >= bits + SPECIAL_BITS)
            .findFirst()
            .orElse(degrees.get(degrees.size() - 1));
    // Primes are dropped along the way, so the average operation sees fewer.
    int count =
        options.defaultPrimes()
            ? Math.max(1, Security.defaultPrimes(options.security(), degree).size() - 1)
            : (int)
                Math.min(
                    16,
                    Math.ceil(
                        bits
                            / (options.isReal() ? SCALE_BITS : Timings.FAST_BITS)
                            * (levels > 2 ? 0.75 : 1)));
    List<Long> primes = Collections.nCopies(count + 1, (1L << 40) - 1);
    return Security.schemes(options).stream()
        .map(scheme -> new Parameters(scheme, degree, primes, plainModulus, options.security()))
        .map(
            guess ->
                new Regime(
                    prices(guess, options),
                    options.batch() ? 1 : guess.rowSlots(),
                    new Tariff(options, guess, rows, guardBits + (isBlinded ? t + LEVEL_BITS : 0))))
        .toList();
  }

  /** What a kernel costs if all its work fills whole vectors, under the cheaper scheme. */
  public static double hopefulCost(KernelOptions options, Outline outline) {
    // Rotations and plain factors take about a level.
    return plausible(
            options, outline.plainModulus(), outline.levels() + Integer.signum(outline.levels()))
        .stream()
        .mapToDouble(regime -> hopefulCost(regime, outline, options))
        .min()
        .orElseThrow();
  }

  private static double hopefulCost(Regime regime, Outline outline, KernelOptions options) {
    Prices prices = regime.prices();
    double slots = options.optimizer() == Optimizer.NONE ? 1 : regime.rowSlots();
    // In spare slots, a table takes two products a level.
    double tableProducts =
        slots > 1
            ? Math.min(outline.tableProducts(), 2L * outline.levels())
            : outline.tableProducts();
    double products = Math.max(outline.levels(), outline.products() / slots + tableProducts);
    double lists = outline.places() / (options.batch() ? 1.0 : 2 * regime.rowSlots());
    double folds =
        NoiseModel.log2(
            Math.max(1, Math.min(slots, (double) outline.inputs() / outline.results())));
    // Either the client repeats an input, or the server rotates it.
    return Math.min(prices.input(), prices.rotate()) * Math.ceil(outline.inputs() / slots)
        + prices.rotate() * folds
        + prices.multiply() * products
        + prices.relinearize() * Math.max(outline.levels(), tableProducts / 2)
        + prices.plainMultiply() * outline.weights() / slots
        + prices.output() * Math.max(1, LIST_PRICE * lists);
  }

  static Prices prices(Parameters guess, KernelOptions options) {
    Timings timings = new Timings(guess);
    int primes = guess.dataPrimes();
    Ledger oneInput = new Ledger(guess, Sender.of(options));
    oneInput.append(new Operation.Input(List.of()));
    double input = oneInput.costSoFar(options.goal());
    double depth = options.defaultPrimes() ? FIXED_DEPTH_PRICE : DEPTH_PRICE;
    return new Prices(
        timings.millis(Work.ADD, primes),
        timings.millis(Work.MULTIPLY, primes),
        timings.millis(Work.MULTIPLY_PLAIN, primes),
        timings.millis(Work.RELINEARIZE, primes),
        timings.millis(Work.ROTATE, primes),
        input,
        oneInput.forecast(List.of(0), options.goal(), 0, 0, Optional.empty()).cost() - input,
        options.goal() == Goal.NOISE ? NOISE_DEPTH_PRICE : depth);
  }
}
