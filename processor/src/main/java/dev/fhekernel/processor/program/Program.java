package dev.fhekernel.processor.program;

import dev.fhekernel.runtime.internal.plan.KernelParameter;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The value of each cell of a method's result, row-major, as a function of its inputs.
 *
 * @param failures conditions under which the method throws, so that the results mean nothing. Each
 *     is valid where none before it holds, and the results are valid where none does
 */
public record Program(List<KernelParameter> parameters, List<Node> results, List<Node> failures) {
  /** The most operations and array elements of a kernel, unless its values become coefficients. */
  public static final int MOST_SIZE = 3_000_000;

  public Program {
    parameters = List.copyOf(parameters);
    results = List.copyOf(results);
    failures = List.copyOf(failures);
  }

  public Program(List<KernelParameter> parameters, List<Node> results) {
    this(parameters, results, List.of());
  }

  /**
   * Tests arguments, as the row-major elements of each parameter, for whether the method returns.
   */
  public Predicate<long[][]> returning(long modulus) {
    ProgramEvaluator evaluator = new ProgramEvaluator(failures, modulus);
    return arguments -> LongStream.of(evaluator.run(arguments)).allMatch(fails -> fails == 0);
  }

  /**
   * All that the results, the failures and their ranges depend on, each after what it refers to.
   */
  public List<Node> nodes() {
    return Sweep.from(
        Stream.concat(results.stream(), failures.stream()).toList(),
        node ->
            node.argument().isEmpty()
                ? node.operands()
                : Stream.concat(node.operands().stream(), node.argument().stream()).toList());
  }

  /** The same meaning, simplified by all that today's analysis finds. */
  public Program simplified() {
    ProgramCopy copy = new ProgramCopy(parameters, nodes());
    return new Program(parameters, copy.of(results), copy.of(failures));
  }
}
