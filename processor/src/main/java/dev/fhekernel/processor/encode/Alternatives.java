package dev.fhekernel.processor.encode;

import dev.fhekernel.Layout;
import dev.fhekernel.Optimizer;
import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.EncodedKernel;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.ir.ScalarCircuit;
import dev.fhekernel.processor.ir.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The ways to encode a kernel, among which prices decide. */
public final class Alternatives {
  private static final List<Encoding> DIGITS =
      List.of(Encoding.SMALL_DIGITS, Encoding.LARGE_DIGITS, Encoding.BITS);

  /** One that is deeper than another by this many levels, and no smaller, cannot win. */
  private static final int HOPELESS_LEVELS = 3;

  /** Nor can one with this many times the operations of another that is hardly deeper. */
  private static final int HOPELESS_FACTOR = 12;

  /** So many operations fit the slots of a few ciphertexts, and then cost no more than one. */
  private static final int FEW_OPERATIONS = 20_000;

  private record Sized(EncodedKernel kernel, int levels, long operations) {
    static Sized of(EncodedKernel kernel) {
      ScalarCircuit circuit = kernel.circuit();
      return new Sized(
          kernel,
          circuit.leastLevels(),
          Term.reachableFrom(circuit.results()).stream().mapToLong(Term::operations).sum());
    }

    boolean outdoes(Sized other) {
      KernelOptions options = kernel.declaration().options();
      long free = options.batch() || options.optimizer() == Optimizer.NONE ? 0 : FEW_OPERATIONS;
      return (levels + HOPELESS_LEVELS <= other.levels
              && operations <= Math.max(free, 4 * other.operations))
          || (levels <= other.levels + HOPELESS_LEVELS
              && Math.max(free, operations * HOPELESS_FACTOR) < other.operations);
    }
  }

  private final List<Sized> all;

  private Alternatives(List<Sized> all) {
    this.all = all;
  }

  /** With inputs whole, if the kernel can be encoded so. */
  public EncodedKernel first() {
    return all.get(0).kernel();
  }

  /**
   * Offers each hopeful encoding, the shallowest first, to a function that also gets the best
   * outcome so far. It tries the others only if all of those are refused.
   */
  public <T> T best(BiFunction<EncodedKernel, Optional<T>, T> improve) {
    Map<Boolean, List<Sized>> outdone =
        all.stream()
            .sorted(Comparator.comparingInt(Sized::levels))
            .collect(
                Collectors.partitioningBy(
                    one -> all.stream().anyMatch(other -> other.outdoes(one))));
    List<KernelRefusal> refusals = new ArrayList<>();
    Optional<T> best = Optional.empty();
    for (List<Sized> group : List.of(outdone.get(false), outdone.get(true))) {
      for (Sized next : best.isEmpty() ? group : List.<Sized>of()) {
        try {
          best = Optional.of(improve.apply(next.kernel(), best));
        } catch (KernelRefusal refusal) {
          refusals.add(refusal);
        }
      }
    }
    return best.orElseThrow(() -> refusals.get(0));
  }

  /** Throws a {@link KernelRefusal} if there is none. */
  public static Alternatives of(CapturedKernel kernel) {
    long plainModulus = PlainModulus.leastFor(kernel);
    List<Sized> found = new ArrayList<>();
    List<KernelRefusal> refusals = new ArrayList<>();
    for (Set<Encoding> encodings : choices(kernel)) {
      try {
        Sized next = Sized.of(Encoder.encode(kernel, plainModulus, encodings, Optional.empty()));
        if (found.stream()
            .noneMatch(
                other -> other.levels == next.levels && other.operations == next.operations)) {
          found.add(next);
        }
      } catch (KernelRefusal refusal) {
        refusals.add(refusal);
      }
    }
    if (found.isEmpty()) {
      // With digits it gets further, so that is where the kernel is really stuck.
      throw refusals.get(Math.min(1, refusals.size() - 1));
    }
    return new Alternatives(found);
  }

  private static List<Set<Encoding>> choices(CapturedKernel kernel) {
    KernelOptions options = kernel.declaration().options();
    boolean mayHelp =
        options.layout() != Layout.NATURAL
            && kernel.declaration().parameters().stream().anyMatch(Digits::isWide)
            && kernel.program().nodes().stream()
                .anyMatch(node -> node.isSecret() && !node.isRingOperation());
    return Stream.concat(
            Stream.of(Encoding.WHOLE),
            DIGITS.stream()
                // In a batch, each indicator is a ciphertext of its own.
                .filter(digits -> mayHelp && !(options.batch() && digits == Encoding.LARGE_DIGITS))
                .map(Encoding::andTheRest))
        .toList();
  }
}
