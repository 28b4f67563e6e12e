package dev.fhekernel.processor.lower;

import dev.fhekernel.Layout;
import dev.fhekernel.Scheme;
import dev.fhekernel.processor.ir.Candidate;
import dev.fhekernel.processor.ir.DeepStack;
import dev.fhekernel.processor.ir.EncodedKernel;
import dev.fhekernel.processor.ir.Forecast;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.processor.ir.Regime;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.OperationCounts;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.SecurityTable;
import dev.fhekernel.runtime.internal.plan.Signature;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Lowers the candidate circuits of one kernel, each at the parameters that suit it best. */
public final class Lowering {
  /**
   * A plan, what is predicted of it, and the circuit that it was lowered from unless it was kept.
   */
  public record Lowered(
      EncodedKernel source, Plan plan, Forecast forecast, Optional<Candidate> candidate) {
    public List<Candidate.Rewrite> rewrites() {
      return candidate.map(Candidate::rewrites).orElse(List.of());
    }
  }

  /** Past this, the compiler warns of a plan's evaluation keys. */
  public static final long LARGE_KEY_BYTES = 100_000_000;

  private static final double SMALL_KEYS_WORTH = 1.5;

  private final EncodedKernel kernel;
  private final Signature signature;
  private final KernelOptions options;
  private final long plainModulus;
  private final int leastLevels;
  private final BackEnd backEnd;

  private final Blinder blinder;
  private final boolean repeats;

  public Lowering(EncodedKernel kernel, PrimeChains chains) {
    this(
        kernel,
        chains,
        (!kernel.lastSteps().isEmpty() || kernel.reals().isPresent())
            && !kernel.declaration().options().batch()
            && !kernel.declaration().options().inProgram()
            && kernel.declaration().options().layout() != Layout.NATURAL);
  }

  /** For inputs that repeat through their ciphertexts, or that do not. */
  public Lowering(EncodedKernel kernel, PrimeChains chains, boolean repeats) {
    blinder = new Blinder(kernel.lastSteps(), kernel.circuit().field(), repeats);
    this.kernel = kernel;
    this.repeats = repeats;
    signature = kernel.declaration().signature();
    options = kernel.declaration().options();
    plainModulus = kernel.plainModulus();
    leastLevels = kernel.leastLevels();
    backEnd = BackEnd.of(kernel, chains);
  }

  /**
   * Returns the cheapest plan within the strictest security table that any candidate fits. If none
   * fits any, it refuses the kernel as too deep.
   */
  public Lowered cheapest(List<Candidate> candidates) {
    return cheapest(candidates, Optional.empty());
  }

  /** The same, with a plan from another encoding among the choices. */
  public Lowered cheapest(List<Candidate> candidates, Optional<Lowered> rival) {
    for (SecurityTable table : SecurityTable.values()) {
      Optional<Lowered> best = rival.filter(other -> table.allows(other.plan().parameters()));
      for (Candidate candidate : candidates) {
        double bound = best.map(this::judged).orElse(Double.POSITIVE_INFINITY);
        Optional<Lowered> better =
            lower(candidate, table, bound)
                .map(own -> withSmallKeys(own, candidate))
                .filter(own -> judged(own) < bound);
        best = better.isPresent() ? better : best;
      }
      if (best.isPresent()) {
        return best.get();
      }
    }
    throw backEnd.refusal(
        candidates.stream()
            .mapToInt(candidate -> OperationCounts.of(candidate.circuit()).multiplicativeDepth())
            .min()
            .orElseThrow());
  }

  /**
   * Returns the cheapest plan on exactly these parameters, if the candidate fits them and costs
   * less than the bound. Whether the kernel's options allow them is for {@link PlanChecker} to say.
   */
  public Optional<Lowered> lowerAt(Candidate candidate, Parameters parameters, double bound) {
    return lowerAt(candidate, parameters, bound, Delivery.FINAL);
  }

  /** The same, for results that may be computed on. */
  public Optional<Lowered> lowerAt(
      Candidate candidate, Parameters parameters, double bound, Delivery delivery) {
    return parameters.plainModulus() == plainModulus
        ? lower(
            candidate,
            parameters,
            RotationKeySelector.limit(options, parameters.degree()),
            bound,
            search -> search.on(parameters.primes(), delivery))
        : Optional.empty();
  }

  /** The plausible parameters, as the rewriter sees them. */
  public List<Regime> regimes() {
    return Regimes.plausible(options, kernel);
  }

  /** Spares the rewriter a circuit that balancing could not save. */
  public void refuseIfTooDeep() {
    if (backEnd.isTooDeep()) {
      throw backEnd.refusal(leastLevels);
    }
  }

  /** Keys are sent once and have no price, but very large ones are worth some time to avoid. */
  private double judged(Lowered lowered) {
    return lowered.forecast().cost() * (hasTooManyKeys(lowered.plan()) ? SMALL_KEYS_WORTH : 1);
  }

  private Lowered withSmallKeys(Lowered lowered, Candidate candidate) {
    Parameters parameters = lowered.plan().parameters();
    return hasTooManyKeys(lowered.plan())
        ? lower(
                candidate,
                parameters,
                affordableKeys(parameters),
                judged(lowered),
                search -> search.on(parameters.primes(), Delivery.FINAL))
            .orElse(lowered)
        : lowered;
  }

  private boolean hasTooManyKeys(Plan plan) {
    int affordable = affordableKeys(plan.parameters());
    return options.maxRotationKeys() == 0
        && !options.isReal()
        && affordable > 1
        && plan.circuit().rotationSteps().size() > affordable;
  }

  /** The rotation keys that fit beside a public key and a relinearization key. */
  private static int affordableKeys(Parameters parameters) {
    long partBytes =
        (long) parameters.degree() * parameters.bits(parameters.primes().size()) / Byte.SIZE;
    return (int) ((LARGE_KEY_BYTES / partBytes - 1) / parameters.dataPrimes() - 1);
  }

  private Optional<Lowered> lower(Candidate candidate, SecurityTable table, double bound) {
    Optional<Lowered> best = Optional.empty();
    for (int degree : Security.degrees(options, plainModulus)) {
      boolean foundBelow = best.isPresent();
      for (Scheme scheme : Security.schemes(options)) {
        Parameters base =
            new Parameters(scheme, degree, List.of(), plainModulus, options.security());
        Optional<Lowered> better =
            lower(
                candidate,
                base,
                RotationKeySelector.limit(options, degree),
                costOr(best, bound),
                search -> search.within(table));
        best = better.isPresent() ? better : best;
      }
      // One degree more can pay, by allowing faster primes. Two never do.
      if (foundBelow) {
        break;
      }
    }
    return best;
  }

  /** Runs a search on each variant of the candidate, at one scheme and degree. */
  private Optional<Lowered> lower(
      Candidate candidate,
      Parameters base,
      int keys,
      double bound,
      Function<BackEnd.Search, Optional<Schedule>> run) {
    DeepStack.stopIfAsked();
    boolean isWide = base.rowSlots() < widthOf(candidate);
    if ((isWide && !fitsBothRows(candidate, base))
        || backEnd.leastCost(candidate.circuit(), base) >= bound) {
      return Optional.empty();
    }
    VectorCircuit byRow =
        signature.batch()
            ? new RowOperands(signature, kernel.clear(), base).applyTo(candidate.circuit())
            : candidate.circuit();
    // In a program, a record completes what its kernels read.
    VectorCircuit completed =
        options.inProgram()
            ? byRow
            : IndicatorFamilies.completed(
                byRow, signature, isWide ? base.degree() : base.rowSlots());
    List<VectorCircuit> ended =
        blinder.variants(
            isWide ? BothRows.apply(completed, base.rowSlots()) : completed,
            candidate.width(),
            signature.batch() ? 1 : base.rowSlots(),
            base.degree());

    Optional<Lowered> best = Optional.empty();
    for (VectorCircuit variant :
        ended.stream()
            .flatMap(
                circuit ->
                    backEnd
                        .variants(RotationKeySelector.apply(circuit, base.rowSlots(), keys), base)
                        .stream())
            .toList()) {

      Optional<Lowered> better =
          run.apply(backEnd.search(variant, base, costOr(best, bound)))
              .map(
                  found ->
                      new Lowered(
                          kernel,
                          kernel.plan(found.parameters(), found.circuit()),
                          found.forecast(),
                          Optional.of(candidate)));
      best = better.isPresent() ? better : best;
    }
    return best;
  }

  /** Stored inputs may be wider than anything that is computed from them. */
  private static int widthOf(Candidate candidate) {
    return candidate.circuit().all(Operation.Input.class).stream()
        .mapToInt(input -> input.slots().size())
        .reduce(candidate.width(), Math::max);
  }

  private boolean fitsBothRows(Candidate candidate, Parameters base) {
    VectorCircuit circuit = candidate.circuit();
    return BothRows.suit(kernel.declaration())
        && !repeats
        && circuit.period() == 0
        && widthOf(candidate) <= base.degree()
        && kernel.lastSteps().keySet().stream()
            .allMatch(result -> circuit.results().get(result).slot() < base.rowSlots());
  }

  private static double costOr(Optional<Lowered> best, double bound) {
    return best.map(lowered -> lowered.forecast().cost()).orElse(bound);
  }
}
