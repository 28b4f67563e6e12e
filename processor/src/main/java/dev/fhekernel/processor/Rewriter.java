package dev.fhekernel.processor;

import dev.fhekernel.processor.ir.Candidate;
import dev.fhekernel.processor.ir.EncodedKernel;
import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.ir.Regime;
import dev.fhekernel.processor.ir.ScalarCircuit;
import dev.fhekernel.processor.lower.BothRows;
import dev.fhekernel.processor.policy.Policy;
import dev.fhekernel.processor.policy.PolicySearch;
import dev.fhekernel.processor.rewrite.GreedySearch;
import dev.fhekernel.processor.rewrite.LayerSearch;
import dev.fhekernel.processor.rewrite.Task;
import dev.fhekernel.processor.rewrite.circuit.Arrangement;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the vector circuits that are worth lowering. It loads the policy when first needed. */
final class Rewriter implements AutoCloseable {
  /** Past this many operations, the C++ compiler takes minutes. */
  private static final int MOST_OPERATIONS = 200_000;

  private static final int MANY_TERMS = 5000;
  private static final int VERY_MANY_TERMS = 100_000;

  private final ProcessorOptions options;
  private Optional<Policy> policy = Optional.empty();

  Rewriter(ProcessorOptions options) {
    this.options = options;
  }

  /** The most promising come first, and those with one ciphertext a scalar last. */
  List<Candidate> candidates(
      EncodedKernel kernel, List<Regime> regimes, List<Arrangement> arrangements) {
    Map<VectorCircuit, Candidate> distinct = new LinkedHashMap<>();
    List<Candidate> scalar = new ArrayList<>();
    for (ScalarCircuit circuit : kernel.circuits()) {
      for (Arrangement arrangement : arrangements) {
        Task first = new Task(circuit, arrangement, regimes.get(0));
        // Digits leave the schemes little to differ in, and a large search takes seconds.
        Space space = first.space();
        boolean isSlow = space.hasDigits() && space.size() > MANY_TERMS;
        List<Candidate> found = new ArrayList<>(search(first, kernel, options.rollouts()));
        for (Regime regime : regimes.subList(1, isSlow ? 1 : regimes.size())) {
          found.addAll(search(first.under(regime), kernel, options.rollouts()));
        }
        if (BothRows.mayPay(kernel) && found.stream().anyMatch(own -> overflows(own, space))) {
          Regime wide = regimes.get(0).withRowsOf(2 * space.rowSlots());
          found.addAll(0, search(first.under(wide), kernel, 1));
        }
        found.forEach(candidate -> distinct.putIfAbsent(candidate.circuit(), candidate));
        if (!space.isVast() || distinct.isEmpty()) {
          scalar.add(first.scalarCircuit());
        }
      }
    }
    scalar.forEach(candidate -> distinct.putIfAbsent(candidate.circuit(), candidate));
    distinct.keySet().removeIf(circuit -> circuit.operations().size() > MOST_OPERATIONS);
    if (distinct.isEmpty()) {
      throw new KernelRefusal(
          String.format(
              Locale.ROOT,
              "The circuit has more than %,d operations on ciphertexts. Make the kernel smaller, and"
                  + " leave its optimizer and batch at their defaults.",
              MOST_OPERATIONS));
    }
    return List.copyOf(distinct.values());
  }

  /** Whether its inputs fill several rows, so that a second row would spare ciphertexts. */
  private static boolean overflows(Candidate candidate, Space space) {
    return candidate.circuit().all(Operation.Input.class).stream()
            .filter(input -> 2 * input.slots().size() > space.rowSlots())
            .count()
        > 1;
  }

  private List<Candidate> search(Task task, EncodedKernel kernel, int rollouts) {
    return switch (kernel.declaration().options().optimizer()) {
      case POLICY -> {
        boolean isReal = kernel.reals().isPresent();
        int terms = task.space().size();
        List<Candidate> layered =
            (isReal || (terms > MANY_TERMS && !task.space().hasDigits()))
                    && task.space().rowSlots() > 1
                ? new LayerSearch(task).candidates()
                : List.of();
        // On so many terms the policy takes many seconds, and only a regular circuit is worth
        // running.
        yield !layered.isEmpty() && terms > (isReal ? MANY_TERMS : VERY_MANY_TERMS)
            ? layered
            : Stream.concat(
                    layered.stream(),
                    new PolicySearch(policy(), rollouts).candidates(task).stream())
                .toList();
      }
      case GREEDY -> new GreedySearch().candidates(task);
      case NONE -> List.of();
    };
  }

  private Policy policy() {
    if (policy.isEmpty()) {
      policy = Optional.of(options.model().map(Policy::fromFile).orElseGet(Policy::shipped));
    }
    return policy.get();
  }

  @Override
  public void close() {
    policy.ifPresent(Policy::close);
  }
}
