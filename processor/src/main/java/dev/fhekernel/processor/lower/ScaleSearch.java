package dev.fhekernel.processor.lower;

import dev.fhekernel.processor.lower.ScaleChains.Shape;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.Parameters;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the scales at which one scheduled circuit keeps its tolerance, at one degree. It starts
 * from one scale for all levels, and then moves bits to the levels whose errors count most.
 */
final class ScaleSearch {
  /** From further off than this factor, moving bits does not get there. */
  private static final double MOST_SHORTFALL = 0x1p12;

  /** The most steps that are spent on moving bits. */
  private static final long MOST_WORK = 150_000_000;

  /** Real primes are a little smaller than those of a sketch. */
  private static final double SPARE = 1.1;

  /** So many levels are tried as givers of bits, since all pairs take a long chain minutes. */
  private static final int MOST_DONORS = 3;

  private static final int TRIAL_BASE_BITS = 40;

  private final ErrorTrace trace;
  private final ScaleChains chains;
  private final double allowance;
  private final int levels;
  private final int widest;
  private final boolean hasSpecial;
  private final Map<List<Integer>, Double> noises = new HashMap<>();
  private long work;

  /**
   * Prepares a search.
   *
   * @param allowance the most noise in a result
   * @param widest the most bits of a prime
   */
  ScaleSearch(ErrorTrace trace, int levels, double allowance, ScaleChains chains, int widest) {
    this.trace = trace;
    this.levels = levels;
    this.allowance = allowance;
    this.chains = chains;
    this.widest = widest;
    hasSpecial =
        trace.circuit().operations().stream()
            .anyMatch(
                operation ->
                    operation instanceof Operation.Rotate
                        || operation instanceof Operation.Relinearize);
  }

  /** Those that should do, from the fewest bits up. */
  Stream<Parameters> parameters() {
    List<Integer> start = uniform();
    Deque<List<Integer>> fitting = new ArrayDeque<>();
    Optional.of(noise(start) <= MOST_SHORTFALL * allowance ? balanced(start) : start)
        .filter(scales -> noise(scales) <= allowance)
        .ifPresent(fitting::push);
    while (!fitting.isEmpty() && work < MOST_WORK) {
      List<Integer> last = fitting.peek();
      List<Integer> leaner =
          quietest(IntStream.rangeClosed(0, levels).mapToObj(level -> changed(last, level, -1)));
      if (!(noise(leaner) <= allowance)) {
        break;
      }
      fitting.push(leaner);
    }
    return fitting.stream().flatMap(scales -> shapeOf(scales).flatMap(chains::found).stream());
  }

  /** The least scale that suffices, or else the best. */
  private List<Integer> uniform() {
    List<Integer> best = Collections.nCopies(levels + 1, ScaleChains.LEAST_BITS);
    double least = Double.POSITIVE_INFINITY;
    for (int bits = ScaleChains.LEAST_BITS; bits <= widest && least > allowance; bits++) {
      List<Integer> scales = Collections.nCopies(levels + 1, bits);
      double noise = noise(scales);
      if (noise < least) {
        least = noise;
        best = scales;
      }
    }
    return best;
  }

  private List<Integer> balanced(List<Integer> start) {
    List<Integer> best = start;
    while (noise(best) > allowance && work < MOST_WORK) {
      List<Integer> next = quietest(neighbours(best));
      if (!(noise(next) < noise(best))) {
        break;
      }
      best = next;
    }
    return best;
  }

  /** One level gains a bit, one that can best spare it gives up to two, or both. */
  private Stream<List<Integer>> neighbours(List<Integer> from) {
    List<List<Integer>> lowered =
        IntStream.rangeClosed(0, levels)
            .boxed()
            .sorted(Comparator.comparingDouble(level -> noise(changed(from, level, -1))))
            .limit(MOST_DONORS)
            .flatMap(level -> Stream.of(changed(from, level, -1), changed(from, level, -2)))
            .toList();
    return Stream.concat(Stream.of(from), lowered.stream())
        .flatMap(
            base ->
                Stream.concat(
                    Stream.of(base),
                    IntStream.rangeClosed(0, levels).mapToObj(level -> changed(base, level, 1))));
  }

  private List<Integer> quietest(Stream<List<Integer>> choices) {
    return choices.min(Comparator.comparingDouble(this::noise)).orElseThrow();
  }

  private static List<Integer> changed(List<Integer> scales, int level, int bits) {
    List<Integer> other = new ArrayList<>(scales);
    other.set(level, scales.get(level) + bits);
    return other;
  }

  /** It is infinite if the primes would be too many or too large. */
  private double noise(List<Integer> scales) {
    return noises.computeIfAbsent(
        scales,
        first ->
            shapeOf(scales)
                .flatMap(chains::sketched)
                .map(this::noiseUnder)
                .orElse(Double.POSITIVE_INFINITY));
  }

  /** With a base that just holds the largest value. */
  private Optional<Shape> shapeOf(List<Integer> scales) {
    if (Collections.min(scales) < ScaleChains.LEAST_BITS
        || Collections.max(scales) > PrimeChains.MOST_BITS) {
      return Optional.empty();
    }
    return chains
        .unlimited(new Shape(scales, TRIAL_BASE_BITS, widest, true))
        .map(trial -> TRIAL_BASE_BITS + Math.getExponent(SPARE * trace.fullness(trial)) + 1)
        .filter(bits -> bits < Double.MAX_EXPONENT)
        .map(bits -> new Shape(scales, Math.max(1, bits), widest, hasSpecial));
  }

  private double noiseUnder(Parameters parameters) {
    work += trace.size();
    return trace.under(parameters).noise();
  }
}
