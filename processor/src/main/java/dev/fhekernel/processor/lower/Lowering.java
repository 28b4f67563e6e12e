package dev.fhekernel.processor.lower;

import dev.fhekernel.Scheme;
import dev.fhekernel.processor.ir.Candidate;
import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.Forecast;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.ir.Regime;
import dev.fhekernel.processor.lower.ParameterSearch.Schedule;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.Signature;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Lowers the candidate circuits of one kernel, each at the parameters that suit it best. */
public final class Lowering {
  /** A plan, and what is predicted of it. */
  public record Lowered(Plan plan, Forecast forecast) {}

  private final CapturedKernel kernel;
  private final KernelOptions options;
  private final long plainModulus;
  private final PrimeChains chains;

  public Lowering(CapturedKernel kernel, PrimeChains chains) {
    this.kernel = kernel;
    options = kernel.declaration().options();
    plainModulus = kernel.circuit().field().modulus();
    this.chains = chains;
  }

  /** Returns the cheapest secure plan, if there is one that costs less than the bound. */
  public Optional<Lowered> lower(Candidate candidate, double bound) {
    Signature signature = kernel.declaration().signature();
    ResponseGuards guards = ResponseGuards.neededBy(signature, candidate.circuit());
    Optional<Schedule> best = Optional.empty();
    for (int degree : Security.degrees(options, plainModulus)) {
      if (degree / 2 < candidate.width()) {
        continue;
      }
      boolean foundBelow = best.isPresent();
      int keys = RotationKeySelector.limit(options, degree);
      VectorCircuit keyed = RotationKeySelector.apply(candidate.circuit(), degree / 2, keys);

      for (Scheme scheme : Security.schemes(options)) {
        Parameters base =
            new Parameters(scheme, degree, List.of(), plainModulus, options.security());
        for (VectorCircuit variant : variants(keyed, guards, base)) {
          double toBeat = best.map(schedule -> schedule.forecast().cost()).orElse(bound);
          Optional<Schedule> better =
              new ParameterSearch(variant, guards, options, chains, base, toBeat).run();
          best = better.isPresent() ? better : best;
        }
      }
      // One degree more can pay, by allowing faster primes. Two never do.
      if (foundBelow) {
        break;
      }
    }
    return best.map(
        schedule ->
            new Lowered(
                new Plan(
                    signature,
                    schedule.parameters(),
                    kernel.clear(),
                    schedule.circuit(),
                    kernel.outputs()),
                schedule.forecast()));
  }

  /** An output may keep its further polynomials, unless they would escape rerandomization. */
  private static Set<VectorCircuit> variants(
      VectorCircuit circuit, ResponseGuards guards, Parameters base) {
    Set<VectorCircuit> variants = new LinkedHashSet<>();
    variants.add(LazyRelinearizer.apply(circuit, guards.rerandomize()));
    variants.add(LazyRelinearizer.apply(circuit, true));
    if (!guards.rerandomize()
        && circuit.rotationSteps().isEmpty()
        && !LazyRelinearizer.isNeeded(circuit, base)) {
      variants.add(circuit);
    }
    return variants;
  }

  /** The plausible parameters, as the rewriter sees them. */
  public List<Regime> regimes() {
    return Regimes.plausible(options, plainModulus, levels());
  }

  /** Spares the rewriter a circuit that balancing could not save. */
  public void refuseIfTooDeep() {
    if (kernel.circuit().leastLevels() > mostLevels()) {
      throw tooDeep();
    }
  }

  public KernelRefusal tooDeep() {
    boolean pinned = Security.degrees(options, plainModulus).size() < Security.DEGREES.size();
    return new KernelRefusal.TooDeep(
        ("The circuit is too deep for any secure parameters: it multiplies secrets %s levels deep,"
                + " and with a %s-bit plain modulus fewer than %s fit. Narrow the bounds, chain fewer"
                + " products and comparisons, or split the kernel%s.")
            .formatted(
                levels(),
                Parameters.bitLength(plainModulus),
                Math.min(Math.max(1, levels()), mostLevels() + 1),
                pinned ? "; and allow a higher degree, which degree or modulus rules out" : ""));
  }

  private int levels() {
    return kernel.circuit().leastLevels();
  }

  /** The most levels of products that any allowed parameters might hold. */
  private int mostLevels() {
    int levels = 0;
    for (int degree : Security.degrees(options, plainModulus)) {
      while (LowerBounds.bits(plainModulus, degree, levels + 1)
          <= Security.mostBits(options.security(), degree)) {
        levels++;
      }
    }
    return levels;
  }
}
