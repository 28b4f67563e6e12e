package dev.fhekernel.processor.encode;

import dev.fhekernel.Layout;
import dev.fhekernel.Optimizer;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.EncodedKernel;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.ir.Outline;
import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Program;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The ways to encode a kernel, among which prices decide. */
public final class Alternatives {
  private static final List<Encoding> DIGITS =
      List.of(Encoding.SMALL_DIGITS, Encoding.LARGE_DIGITS, Encoding.BITS);

  /** In a batch, each indicator is a ciphertext of its own. */
  private static final List<Encoding> BATCH_DIGITS =
      List.of(Encoding.SMALL_DIGITS, Encoding.TINY_DIGITS, Encoding.BITS);

  /** A guess is a hopeful one, but may assume a degree too many. */
  private static final double LEAST_EXCESS = 0.8;

  /** A plan that costs more than so many times its guess was rewritten badly, and tells nothing. */
  private static final double MOST_EXCESS = 4;

  /** An encoding of up to so many operations is quickly tried. */
  private static final int QUICK_OPERATIONS = 1500;

  /** So many operations fit the slots of a few ciphertexts, and then cost no more than one. */
  private static final int FEW_OPERATIONS = 40_000;

  /** Beside an encoding of no more levels, another cannot win with twice the terms. */
  private static final int SHALLOW_LEVELS = 8;

  /** In a search of so many cases, a tree of selections costs that much more than it seems to. */
  private static final int LONG_SEARCH = 16;

  private static final double TREE_EXCESS = 1.5;

  private record Option(Supplier<EncodedKernel> finished, Outline outline, double guess) {
    /**
     * The longer it takes to try, the more it is expected to exceed its guess as the best one did.
     */
    boolean mayBeat(Option best, double cost) {
      double excess = Math.min(MOST_EXCESS, cost / best.guess);
      double doubt = outline.operations() > FEW_OPERATIONS / 2 ? 1 : LEAST_EXCESS;
      return guess * doubt * (outline.operations() > QUICK_OPERATIONS ? excess : 1) < cost;
    }
  }

  /**
   * What others ask of a kernel's encoding.
   *
   * @param leastModulus of the plain modulus
   * @param isFinal whether results are only decrypted, so that they may be blinded or in digits
   */
  public record Needs(long leastModulus, boolean isFinal) {
    public static Needs of(KernelOptions options) {
      return new Needs(0, options.sumUpTo() == 0);
    }
  }

  private final CapturedKernel kernel;
  private final Needs needs;
  private final ToDoubleFunction<Outline> guess;
  private final int searchLength;
  private final List<Option> all = new ArrayList<>();
  private final List<KernelRefusal> refusals = new ArrayList<>();

  /**
   * Throws a {@link KernelRefusal} if there is none.
   *
   * @param guess the cost of a kernel if rewriting goes well
   */
  public Alternatives(CapturedKernel kernel, Needs needs, ToDoubleFunction<Outline> guess) {
    this.needs = needs;
    this.kernel = kernel;
    this.guess = guess;
    if (kernel.program().results().stream().anyMatch(result -> result.id() > Program.MOST_SIZE)) {
      throw new KernelRefusal(Problem.TOO_LARGE.message(Program.MOST_SIZE));
    }
    KernelOptions options = kernel.declaration().options();
    // Without spare slots, a tree of selections takes fewer products.
    searchLength =
        options.isReal() || options.batch() || options.optimizer() != Optimizer.POLICY
            ? 0
            : DecisionLists.lengthIn(kernel.program());
    if (options.isReal()) {
      EncodedKernel only = RealEncoder.encode(kernel);
      all.add(new Option(() -> only, Outline.of(only.circuit(), List.of()), 0));
      return;
    }
    List<Node> nodes = kernel.program().nodes();
    boolean mayHelp = mayDigitsHelp(nodes);
    Optional<CapturedKernel> split =
        needs.isFinal()
                && options.layout() != Layout.NATURAL
                && (mayHelp || !PlainModulus.holds(kernel))
            ? ResultDigits.worthSplitting(kernel)
            : Optional.empty();
    List<Encoding> digits =
        !mayHelp && split.isEmpty() ? List.of() : options.batch() ? BATCH_DIGITS : DIGITS;
    for (Set<Encoding> base : bases(nodes)) {
      offer(kernel, base);
      digits.forEach(size -> offer(split.orElse(kernel), size.and(Encoding.CATEGORIES.and(base))));
    }
    if (all.isEmpty()) {
      // With digits it gets further, so that is where the kernel is really stuck.
      throw refusals.get(Math.min(1, refusals.size() - 1));
    }
  }

  /** The encodings of selections that are worth a try. */
  private List<Set<Encoding>> bases(List<Node> nodes) {
    List<Set<Encoding>> bases = new ArrayList<>(List.of(Encoding.WHOLE));
    if (Contests.anyOfComputed(nodes)) {
      bases.add(Encoding.CONTEST.and(Encoding.WHOLE));
    }
    if (searchLength > 0) {
      bases.addAll(bases.stream().map(Encoding.FIRST_MATCH::and).toList());
    }
    return bases;
  }

  /** With inputs whole, if the kernel can be encoded so. */
  public EncodedKernel first() {
    return all.get(0).finished().get();
  }

  /** Those that are expected to cost at most twice the least, the most hopeful first. */
  public Stream<EncodedKernel> hopeful() {
    double least = all.stream().mapToDouble(Option::guess).min().orElseThrow();
    return all.stream()
        .filter(option -> option.guess() <= 2 * least)
        .sorted(Comparator.comparingDouble(Option::guess))
        .map(option -> option.finished().get());
  }

  /**
   * Offers each hopeful encoding, the most hopeful first, to a function that also gets the best
   * outcome so far. If all are refused, it throws the refusal of the shallowest.
   */
  public <T> T best(BiFunction<EncodedKernel, Optional<T>, T> improve, ToDoubleFunction<T> cost) {
    Map<Integer, KernelRefusal> byLevels = new TreeMap<>();
    Optional<T> best = Optional.empty();
    Option leader = all.get(0);
    for (Option next : all.stream().sorted(Comparator.comparingDouble(Option::guess)).toList()) {
      if (best.isEmpty() || next.mayBeat(leader, cost.applyAsDouble(best.get()))) {
        try {
          Optional<T> before = best;
          best = Optional.of(improve.apply(next.finished().get(), best));
          leader =
              before.isEmpty() || cost.applyAsDouble(best.get()) < cost.applyAsDouble(before.get())
                  ? next
                  : leader;
        } catch (KernelRefusal refusal) {
          byLevels.putIfAbsent(next.outline().levels(), refusal);
        }
      }
    }
    return best.orElseThrow(() -> byLevels.values().iterator().next());
  }

  /** Adds these encodings, and the same with a last step if the kernel has one. */
  private void offer(CapturedKernel source, Set<Encoding> encodings) {
    Set<Encoding> blinded =
        (kernel.declaration().options().batch() ? Encoding.SHORT_LAST_STEP : Encoding.LAST_STEP)
            .and(encodings);
    try {
      long least = PlainModulus.leastFor(source, needs.leastModulus());
      add(source, least, encodings).ifPresent(refusals::add);
      long values = needs.isFinal() ? Encoder.subjectValues(source.program(), least, blinded) : 0;
      if (values > 0) {
        add(source, PlainModulus.leastFor(source, Math.max(values, least)), blinded);
      }
    } catch (KernelRefusal tooWide) {
      refusals.add(tooWide);
    }
  }

  private Optional<KernelRefusal> add(
      CapturedKernel source, long plainModulus, Set<Encoding> encodings) {
    try {
      Draft draft = new Draft(source, plainModulus, encodings, mostTerms());
      Outline outline = Outline.of(draft.encoded().circuit(), draft.encoded().lastSteps().values());
      boolean isTree = searchLength >= LONG_SEARCH && !encodings.contains(Encoding.FIRST_MATCH);
      double hope = guess.applyAsDouble(outline) * (isTree ? TREE_EXCESS : 1);
      all.removeIf(known -> known.outline().equals(outline) && known.guess() > hope);
      if (all.stream().map(Option::outline).noneMatch(outline::equals)) {
        all.add(new Option(() -> draft.finished(Optional.empty()), outline, hope));
      }
      return Optional.empty();
    } catch (KernelRefusal refusal) {
      return Optional.of(refusal);
    }
  }

  private long mostTerms() {
    return all.stream()
        .map(Option::outline)
        .filter(known -> known.levels() <= SHALLOW_LEVELS)
        .mapToLong(known -> FEW_OPERATIONS + 2 * (known.operations() + known.places() / 4))
        .min()
        .orElse(Long.MAX_VALUE);
  }

  private boolean mayDigitsHelp(List<Node> nodes) {
    boolean hasWideInput = kernel.declaration().parameters().stream().anyMatch(Digits::isWide);
    return kernel.declaration().options().layout() != Layout.NATURAL
        && nodes.stream()
            .filter(node -> node.isSecret() && !node.isRingOperation())
            .anyMatch(node -> hasWideInput || (node.curve().isEmpty() && Digits.isTable(node)));
  }
}
