package dev.fhekernel.processor.training;

import dev.fhekernel.Goal;
import dev.fhekernel.Layout;
import dev.fhekernel.Scheme;
import dev.fhekernel.processor.encode.Encoding;
import dev.fhekernel.processor.ir.EncodedKernel;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.processor.ir.ProgramReader;
import dev.fhekernel.processor.ir.Regime;
import dev.fhekernel.processor.ir.ScalarCircuit;
import dev.fhekernel.processor.lower.Regimes;
import dev.fhekernel.processor.rewrite.Task;
import dev.fhekernel.processor.rewrite.circuit.Arrangement;
import dev.fhekernel.runtime.internal.plan.PrimeField;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** Draws the settings under which a program is optimized, so that a policy learns them all. */
final class Scenarios {
  private static final List<Long> MODULI = List.of(65537L, 786433L, 786433L, 1073479681L);
  private static final int FIXED_DEGREE = 16384;

  /**
   * Most programs are small, so some get short rows, where large kernels meet the end of theirs.
   */
  private static final List<Integer> SHORT_ROWS = List.of(1, 16, 32, 64, 128, 256);

  /** About what a digit takes where a value took one. */
  private static final int DIGIT_SLOTS = 8;

  private final JavaPrograms java = new JavaPrograms();
  private final boolean paperCost;

  Scenarios(boolean paperCost) {
    this.paperCost = paperCost;
  }

  /** Empty if the compiler refuses the program. */
  Optional<Task> task(String program, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    if (!program.startsWith(JavaPrograms.PREFIX)) {
      return Optional.of(ofFormula(program, random));
    }
    List<EncodedKernel> encodings = java.encodings(program);
    return encodings.isEmpty()
        ? Optional.empty()
        : Optional.of(ofKernel(oneOf(encodings, random), random));
  }

  private Task ofFormula(String program, SplittableRandom random) {
    long modulus = oneOf(MODULI, random);
    ScalarCircuit circuit = ProgramReader.read(program, new PrimeField(modulus));
    KernelOptions options = varied(KernelOptions.DEFAULTS, modulus, true, random);
    Layout layout = options.layout();
    return new Task(
        circuit,
        new Arrangement(layout, Optional.empty(), List.of(), layout != Layout.NATURAL),
        drawn(Regimes.plausible(options, modulus, circuit.leastLevels()), 1, random));
  }

  private Task ofKernel(EncodedKernel kernel, SplittableRandom random) {
    boolean hasDigits = Encoding.sendsDigits(kernel.provenance());
    KernelOptions options =
        varied(kernel.declaration().options(), kernel.plainModulus(), !hasDigits, random);
    return new Task(
        oneOf(kernel.circuits(), random),
        Arrangement.of(options.layout(), kernel.declaration().signature(), Optional.empty()),
        drawn(Regimes.plausible(options, kernel), hasDigits ? DIGIT_SLOTS : 2, random));
  }

  private static KernelOptions varied(
      KernelOptions own, long modulus, boolean mayBeNatural, SplittableRandom random) {
    double setting = random.nextDouble(own.isReal() ? 0.25 : 0, 1);
    boolean fixedPrimes = setting < 0.25 && modulus % (2 * FIXED_DEGREE) == 1;
    Goal goal =
        setting < 0.33
            ? Goal.SERVER_TIME
            : setting < 0.35 && !own.isReal() ? Goal.NOISE : Goal.ROUND_TRIP;
    double arrangement = random.nextDouble();
    Layout layout =
        arrangement < 0.7
            ? Layout.PACKED
            : arrangement < 0.8 || !mayBeNatural ? Layout.PER_PARAMETER : Layout.NATURAL;
    return new KernelOptions(
        own.modulus(),
        goal,
        layout,
        own.batch(),
        random.nextDouble() < (fixedPrimes ? 0.85 : 0.4) ? Scheme.BFV : Scheme.BGV,
        fixedPrimes ? FIXED_DEGREE : 0,
        fixedPrimes,
        own.publicKey(),
        own.security(),
        own.maxRotationKeys(),
        own.optimizer(),
        own.sumUpTo(),
        own.floodBits(),
        own.inProgram(),
        own.isQuery(),
        own.tolerance());
  }

  private Regime drawn(List<Regime> regimes, int slotsPerValue, SplittableRandom random) {
    Regime regime = regimes.get(0);
    if (random.nextDouble() < 0.12) {
      int slots = oneOf(SHORT_ROWS, random) * slotsPerValue;
      regime = regime.withRowsOf(Math.min(regime.rowSlots(), slots));
    }
    return paperCost ? regime.with(new PaperCost(regime.costModel().noiseSteps())) : regime;
  }

  private static <T> T oneOf(List<T> choices, SplittableRandom random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
