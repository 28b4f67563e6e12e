package dev.fhekernel.processor.lower;

import dev.fhekernel.Goal;
import dev.fhekernel.Scheme;
import dev.fhekernel.processor.ir.Forecast;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.processor.lower.PrimeChains.Shape;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.SecurityTable;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Finds the primes on which one circuit is cheapest, for one scheme and degree. It schedules the
 * circuit on a coarse grid of sizes, and on every way to share out all the bits that security
 * allows. It trims each chain that is the best so far.
 */
final class ParameterSearch implements BackEnd.Search {
  private static final List<Double> TOLERANCES = List.of(3.0, 12.0, 30.0);
  private static final int GRID_BITS = 4;

  /**
   * A special prime that switches no key only has to exist, and at degree 4096 one this small does.
   */
  private static final int LEAST_SPECIAL_BITS = 16;

  /** A larger circuit takes too long to schedule on every full chain. */
  private static final int MOST_OPERATIONS_FOR_FULL_CHAINS = 1000;

  private final VectorCircuit circuit;
  private final Response response;
  private final ResponseGuards guards;
  private final KernelOptions options;
  private final PrimeChains chains;
  private final Parameters base;
  private final Optional<CoefficientNorms> norms;
  private final boolean switchesKeys;
  private final boolean rounds;
  private final int levels;
  private Delivery delivery = Delivery.FINAL;
  private int mostBits;
  private Optional<Schedule> best = Optional.empty();
  private double bound;
  private double leastDeclined;

  /**
   * Prepares a search.
   *
   * @param base the parameters but for their primes
   * @param bound only a schedule of lower cost is wanted
   */
  ParameterSearch(
      VectorCircuit circuit,
      ResponseGuards guards,
      KernelOptions options,
      PrimeChains chains,
      Parameters base,
      double bound) {
    this(circuit, guards, options, chains, base, bound, Optional.empty());
  }

  /** The same, with the norms that a circuit on coefficients needs. */
  ParameterSearch(
      VectorCircuit circuit,
      ResponseGuards guards,
      KernelOptions options,
      PrimeChains chains,
      Parameters base,
      double bound,
      Optional<CoefficientNorms> norms) {
    this.norms = norms;
    this.circuit = circuit;
    response = Response.of(circuit);
    this.guards = guards;
    this.options = options;
    this.chains = chains;
    this.base = base;
    this.bound = bound;
    switchesKeys =
        !circuit.rotationSteps().isEmpty() || !circuit.all(Operation.Relinearize.class).isEmpty();
    rounds = ResponseRounder.isWanted(options);
    levels = Trace.levelsOf(circuit);
  }

  @Override
  public Optional<Schedule> on(List<Long> primes, Delivery wanted) {
    delivery = wanted;
    if (!primes.contains(base.plainModulus()) && (primes.size() > 1 || !switchesKeys)) {
      tolerances(Math.max(1, primes.size() - 1)).forEach(tolerance -> improves(primes, tolerance));
      // Stored primes were not sized for this circuit, which may need all of them to the end.
      if (best.isEmpty()) {
        improves(primes, ModulusSwitcher.NEVER);
      }
    }
    return best;
  }

  /** Searches the primes within a table, unless the kernel asks for SEAL's default ones. */
  @Override
  public Optional<Schedule> within(SecurityTable table) {
    if (options.defaultPrimes()) {
      return on(Security.defaultPrimes(base.security(), base.degree()), Delivery.FINAL);
    }
    mostBits = table.mostBits(base.security(), base.degree());
    LowerBounds least = new LowerBounds(circuit, base, options);
    double leastBits = least.bits();
    int fewest = (int) Math.ceil(leastBits / PrimeChains.MOST_BITS);
    int most =
        leastBits > mostBits ? 0 : Math.min(mostBits / PrimeChains.LEAST_BITS, 2 * fewest + 12);
    int fruitless = 0;
    for (int primes = fewest;
        primes <= most && fruitless < 2 + levels / 4 && least.cost(primes) < bound;
        primes++) {
      boolean improved = false;
      Set<Shape> shapes = grid(primes, leastBits);
      if (primes > 1 && circuit.operations().size() <= MOST_OPERATIONS_FOR_FULL_CHAINS) {
        shapes.addAll(fullChains(primes, leastBits));
      }
      for (Shape shape : shapes) {
        improved |= improvesAtAnyTolerance(shape);
      }
      // With no schedule anywhere yet, only the security limit ends the search.
      fruitless =
          improved || bound == Double.POSITIVE_INFINITY || primes < levels ? 0 : fruitless + 1;
    }
    return best;
  }

  private boolean improvesAtAnyTolerance(Shape shape) {
    boolean improved = false;
    for (double tolerance : tolerances(shape.dataPrimes())) {
      boolean isFirst = tolerance <= TOLERANCES.get(0);
      // Below the least loss that the last schedule declined, the schedule would be the same.
      if ((isFirst || improved || tolerance >= leastDeclined) && improves(shape, tolerance)) {
        improved = true;
        trim(shape, tolerance);
      }
    }
    return improved;
  }

  private List<Double> tolerances(int primes) {
    return primes == 1 || options.goal() == Goal.NOISE || options.defaultPrimes()
        ? List.of(ModulusSwitcher.NEVER)
        : TOLERANCES.subList(0, delivery.isFinal() ? TOLERANCES.size() : 1);
  }

  private Set<Shape> grid(int primes, double leastBits) {
    Set<Shape> shapes = new LinkedHashSet<>();
    List<Integer> levelSizes = new ArrayList<>();
    for (int level = Timings.FAST_BITS;
        level > PrimeChains.LEAST_BITS;
        level -= primes <= 3 ? GRID_BITS / 2 : GRID_BITS) {
      levelSizes.add(level);
    }
    levelSizes.addAll(List.of(55, PrimeChains.MOST_BITS));
    for (int level : primes == 1 ? List.of(0) : levelSizes) {
      // A key switch on the last prime adds the least noise if the special one is no smaller.
      int half = Math.min(Timings.FAST_BITS, (mostBits - (primes - 1) * level) / 2);
      for (int special : List.of(Timings.FAST_BITS, Math.max(half, 20), 36, 28, 20)) {
        int room = mostBits - (primes - 1) * level - (switchesKeys || primes > 1 ? special : 0);
        for (int cap : List.of(Timings.FAST_BITS, PrimeChains.MOST_BITS)) {
          int first = Math.min(cap, room);
          if (first >= PrimeChains.LEAST_BITS && first + (primes - 1) * level >= leastBits) {
            shapes.addAll(alignments(primes, first, level));
          }
        }
      }
    }
    return shapes;
  }

  /** The chains of fast primes that leave no bit unused. There one bit can spare a whole prime. */
  private List<Shape> fullChains(int primes, double leastBits) {
    List<Shape> shapes = new ArrayList<>();
    for (int level = Timings.FAST_BITS; level >= PrimeChains.LEAST_BITS; level--) {
      for (int first = Timings.FAST_BITS; first >= PrimeChains.LEAST_BITS; first--) {
        int dataBits = first + (primes - 1) * level;
        int left = mostBits - dataBits;
        if (dataBits >= leastBits && left >= LEAST_SPECIAL_BITS && left <= usefulSpecial(level)) {
          shapes.addAll(alignments(primes, first, level));
        }
      }
    }
    return shapes;
  }

  private List<Shape> alignments(int primes, int first, int level) {
    Shape plain = shape(primes, first, level, false);
    return base.scheme() == Scheme.BGV && primes > 1
        ? List.of(plain, shape(primes, first, level, true))
        : List.of(plain);
  }

  private int usefulSpecial(int level) {
    return switchesKeys ? Math.max(Timings.FAST_BITS, level) : 24;
  }

  /** The special prime takes the bits that are left, since a larger one only lessens noise. */
  private Shape shape(int primes, int first, int level, boolean aligned) {
    int left = mostBits - first - (primes - 1) * level;
    int special = switchesKeys || primes > 1 ? Math.min(left, usefulSpecial(level)) : 0;
    return new Shape(primes, first, level, special, aligned);
  }

  private void trim(Shape shape, double tolerance) {
    for (int bits : List.of(8, 3, 1)) {
      for (Shape smaller :
          List.of(
              shape(shape.dataPrimes(), shape.first() - bits, shape.level(), shape.aligned()),
              shape(shape.dataPrimes(), shape.first(), shape.level() - bits, shape.aligned()))) {
        boolean large =
            smaller.first() >= PrimeChains.LEAST_BITS
                && (smaller.level() >= PrimeChains.LEAST_BITS || smaller.level() == 0);
        if (large && improves(smaller, tolerance)) {
          trim(smaller, tolerance);
          return;
        }
      }
    }
  }

  private boolean improves(Shape shape, double tolerance) {
    return chains
        .find(base.degree(), base.plainModulus(), shape)
        .map(primes -> improves(primes, tolerance))
        .orElse(false);
  }

  private boolean improves(List<Long> primes, double tolerance) {
    Parameters parameters = base.with(primes);
    Trace trace = new Trace(parameters, Sender.of(options), NoiseRules.FORMAT_2, levels, norms);
    ModulusSwitcher switcher =
        new ModulusSwitcher(
            trace, options.goal(), tolerance, guards, rounds ? ResponseRounder.USEFUL_BITS : 0);
    Optional<int[]> placed = switcher.apply(circuit, response.outputs(), delivery, bound);
    leastDeclined = switcher.leastDeclined();
    if (placed.isEmpty()) {
      return false;
    }
    int[] moved = placed.get();
    List<Integer> outputs = response.outputs().stream().map(output -> moved[output]).toList();
    Response sent = new Response(outputs, response.cells(), List.of());
    Forecast forecast = forecast(trace, sent);
    if (rounds) {
      Response rounded = sent.roundedTo(new ResponseRounder(trace, sent).fewestBits());
      Forecast ifRounded = forecast(trace, rounded);
      if (ifRounded.cost() < forecast.cost()) {
        sent = rounded;
        forecast = ifRounded;
      }
    }
    if (forecast.cost() >= bound) {
      return false;
    }
    bound = forecast.cost();
    VectorCircuit scheduled =
        circuit.moved(trace.operations(), position -> moved[position]).roundedTo(sent.bits());
    best = Optional.of(new Schedule(parameters, scheduled, forecast));
    return true;
  }

  private Forecast forecast(Trace trace, Response sent) {
    return trace.forecast(sent, options.goal(), guards.summingBits());
  }
}
