package dev.fhekernel.processor.lower;

import dev.fhekernel.processor.bilinear.BilinearForm;
import dev.fhekernel.processor.bilinear.Packings;
import dev.fhekernel.processor.bilinear.Packings.Packing;
import dev.fhekernel.processor.encode.Encoding;
import dev.fhekernel.processor.encode.PlainModulus;
import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.Circuits;
import dev.fhekernel.processor.ir.DeepStack;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.processor.ir.Outline;
import dev.fhekernel.processor.ir.PolynomialProgram;
import dev.fhekernel.processor.ir.Prices;
import dev.fhekernel.processor.ir.UsedSteps;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.Provenance;
import dev.fhekernel.runtime.internal.plan.SecurityTable;
import dev.fhekernel.runtime.internal.plan.Signature;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the cheapest plan that has a bilinear kernel's values as coefficients. */
public final class CoefficientLowering {
  /** A packing that is expected to cost so many times what slots would is not worth making. */
  private static final double HOPELESS = 20;

  private static final long MOST_PRODUCTS = 40_000;

  /** The operations of all packings that a refit may try together. */
  private static final long MOST_REFIT_WORK = 40_000_000;

  private static final long GUESSED_PRIME = (1L << 40) - 1;

  private final CapturedKernel kernel;

  private final BilinearForm form;
  private final List<Packings> layouts;
  private final KernelOptions options;
  private final Signature signature;
  private final PrimeChains chains;
  private final CoefficientNorms norms;
  private final Outline outline;

  private CoefficientLowering(CapturedKernel kernel, BilinearForm form, PrimeChains chains) {
    this.kernel = kernel;

    this.form = form;
    this.chains = chains;
    layouts = form.packings();
    options = kernel.declaration().options();
    signature = kernel.declaration().signature();
    norms = new CoefficientNorms(signature, form.field().modulus());
    outline = form.outline();
  }

  /** Empty unless the kernel is bilinear. */
  public static Optional<CoefficientLowering> of(
      CapturedKernel kernel, PolynomialProgram program, long plainModulus, PrimeChains chains) {
    return BilinearForm.of(kernel.declaration().signature(), program, plainModulus)
        .map(form -> new CoefficientLowering(kernel, form, chains));
  }

  /** What the kernel would take in slots. */
  public Outline outline() {
    return outline;
  }

  /** Within the strictest security table. */
  public Optional<Schedule> cheapest() {
    double hopeless = HOPELESS * Regimes.hopefulCost(options, outline);
    Optional<Schedule> best = Optional.empty();
    for (int degree : Security.degrees(options, form.field().modulus())) {
      boolean foundBelow = best.isPresent();
      List<Parameters> bases =
          Security.schemes(options).stream()
              .map(
                  scheme ->
                      new Parameters(
                              scheme, degree, List.of(), form.field().modulus(), options.security())
                          .inCoefficients())
              .toList();
      Prices prices = pricesAt(bases.get(0));
      Optional<VectorCircuit> circuit =
          packings(degree, prices)
              .findFirst()
              .filter(packing -> packing.cost(prices) < hopeless)
              .map(packing -> packing.circuit().get());
      for (Parameters base : circuit.isPresent() ? bases : List.<Parameters>of()) {
        double bound = best.map(found -> found.forecast().cost()).orElse(Double.POSITIVE_INFINITY);
        Optional<Schedule> better =
            search(circuit.get(), base, bound).within(SecurityTable.values()[0]);
        best = better.isPresent() ? better : best;
      }
      if (foundBelow) {
        break;
      }
    }
    return best;
  }

  /** On exactly these parameters, and from these inputs in their order. */
  public Optional<Schedule> from(List<Operation.Input> inputs, Parameters parameters) {
    Stream<VectorCircuit> packed =
        packings(parameters.degree(), pricesAt(parameters))
            .limit(Math.max(1, MOST_REFIT_WORK / (outline.operations() + parameters.degree())))
            .map(packing -> packing.circuit().get());
    Set<Operation.Input> stored = Set.copyOf(inputs);
    return Stream.concat(packed, form.gatheredFrom(inputs, parameters.degree()).stream())
        .filter(circuit -> stored.containsAll(circuit.all(Operation.Input.class)))
        .flatMap(
            circuit ->
                search(startingWith(inputs, circuit), parameters, Double.POSITIVE_INFINITY)
                    .on(parameters.primes(), Delivery.FINAL)
                    .stream())
        .findFirst();
  }

  public Plan plan(Schedule schedule) {
    UsedSteps used = new UsedSteps(form.clear(), schedule.circuit());
    return new Plan(
        signature,
        schedule.parameters(),
        used.program(),
        used.circuit(),
        PlainModulus.outputs(kernel),
        new Provenance(
            Provenance.LATEST_FORMAT, Encoding.names(Encoding.WHOLE), List.of(), Optional.empty()));
  }

  /** The cheapest first. */
  private Stream<Packing> packings(int degree, Prices prices) {
    return layouts.stream()
        .flatMap(layout -> layout.within(degree).stream())
        .filter(packing -> packing.products() + packing.plainProducts() <= MOST_PRODUCTS)
        .sorted(Comparator.comparingDouble(packing -> packing.cost(prices)));
  }

  /** With what the server spends on each output's guards, and without what is not sent. */
  private Prices pricesAt(Parameters base) {
    Parameters guess = base.with(List.of(GUESSED_PRIME, GUESSED_PRIME));
    Prices own = Regimes.prices(guess, options);
    double guards =
        signature.positions(false).isEmpty()
            ? 0
            : new Timings(guess).millis(Timings.Work.ENCRYPT_PUBLIC, 1);
    // A rounded response has next to nothing of its first polynomial.
    double unsent =
        ResponseRounder.isWanted(options)
            ? Ledger.clientShare(options.goal())
                * base.degree()
                * guess.bits(1)
                / Ledger.BITS_PER_MILLISECOND
            : 0;
    return new Prices(
        own.add(),
        own.multiply(),
        own.plainMultiply(),
        own.relinearize(),
        own.rotate(),
        own.input(),
        own.output() + guards - unsent,
        own.depth());
  }

  /** A product keeps its third polynomial, and so needs no key, unless it is to be rerandomized. */
  private ParameterSearch search(VectorCircuit circuit, Parameters base, double bound) {
    DeepStack.stopIfAsked();
    ResponseGuards guards = ResponseGuards.neededBy(signature, circuit, options.floodBits());
    return new ParameterSearch(
        LazyRelinearizer.apply(circuit, guards.rerandomize()),
        guards,
        options,
        chains,
        base,
        bound,
        Optional.of(norms));
  }

  private static VectorCircuit startingWith(List<Operation.Input> inputs, VectorCircuit circuit) {
    List<Operation> operations = new ArrayList<>(inputs);
    int[] moved = new int[circuit.operations().size()];
    for (int i = 0; i < moved.length; i++) {
      Operation operation = circuit.operations().get(i);
      moved[i] =
          operation instanceof Operation.Input input
              ? inputs.indexOf(input)
              : Circuits.append(operations, operation.renumbered(operand -> moved[operand]));
    }
    return circuit.moved(operations, position -> moved[position]);
  }
}
