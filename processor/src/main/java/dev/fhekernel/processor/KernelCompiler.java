package dev.fhekernel.processor;

import dev.fhekernel.Optimizer;
import dev.fhekernel.processor.ir.Candidate;
import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.CompiledKernel;
import dev.fhekernel.processor.ir.KernelDeclaration;
import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.lower.Lowering;
import dev.fhekernel.processor.lower.Lowering.Lowered;
import dev.fhekernel.processor.lower.PlanChecker;
import dev.fhekernel.processor.lower.PrimeChains;
import dev.fhekernel.processor.policy.Policy;
import dev.fhekernel.processor.policy.PolicySearch;
import dev.fhekernel.processor.rewrite.GreedySearch;
import dev.fhekernel.processor.rewrite.Task;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Takes a captured kernel to a checked plan. */
final class KernelCompiler implements AutoCloseable {
  /** Past this many operations, the C++ compiler takes minutes. */
  static final int MOST_OPERATIONS = 200_000;

  private final ProcessorOptions options;
  private final PrimeChains primeChains = new PrimeChains();
  private Optional<Policy> policy = Optional.empty();

  KernelCompiler(ProcessorOptions options) {
    this.options = options;
  }

  /** Throws a {@link KernelRefusal} if there is no secure plan, or a given one does not fit. */
  CompiledKernel compile(CapturedKernel kernel) {
    KernelDeclaration declaration = kernel.declaration();
    Lowering lowering = new Lowering(kernel, primeChains);
    lowering.refuseIfTooDeep();
    List<Task> tasks =
        lowering.regimes().stream()
            .map(regime -> new Task(kernel.circuit(), declaration.options().layout(), regime))
            .toList();
    Candidate scalar = tasks.get(0).scalarCircuit();

    Optional<Path> planFile = new StoredPlans(options.plans()).fileOf(declaration);
    if (planFile.isPresent()) {
      Lowered stored = StoredPlans.read(planFile.get(), kernel);
      return new CompiledKernel(
          kernel, scalar.circuit(), stored.plan(), stored.forecast(), List.of());
    }

    Lowered best = lowering.cheapest(candidates(tasks, declaration.options().optimizer(), scalar));
    CompiledKernel compiled =
        new CompiledKernel(kernel, scalar.circuit(), best.plan(), best.forecast(), best.rewrites());
    PlanChecker.check(kernel, compiled.plan());
    return compiled;
  }

  /** The circuits worth lowering, the most promising first. */
  private List<Candidate> candidates(List<Task> tasks, Optimizer optimizer, Candidate scalar) {
    Map<VectorCircuit, Candidate> distinct = new LinkedHashMap<>();
    for (Task task : tasks) {
      List<Candidate> found =
          switch (optimizer) {
            case POLICY -> new PolicySearch(policy(), options.rollouts()).candidates(task);
            case GREEDY -> new GreedySearch().candidates(task);
            case NONE -> List.of();
          };
      found.forEach(candidate -> distinct.putIfAbsent(candidate.circuit(), candidate));
    }
    distinct.putIfAbsent(scalar.circuit(), scalar);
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
