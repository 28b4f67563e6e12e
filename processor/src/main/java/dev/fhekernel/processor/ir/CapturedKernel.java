package dev.fhekernel.processor.ir;

import dev.fhekernel.runtime.internal.CapturedTable;
import dev.fhekernel.runtime.internal.plan.ClearProgram;
import dev.fhekernel.runtime.internal.plan.Output;
import java.util.List;

/**
 * A method's meaning: what the server computes in the clear, then a circuit modulo the plain
 * modulus.
 *
 * @param outputs one for each component of the declared result
 * @param lines the work on secrets that each source line adds
 * @param tables the static tables that may have changed by the time the kernel runs
 */
public record CapturedKernel(
    KernelDeclaration declaration,
    ClearProgram clear,
    ScalarCircuit circuit,
    List<Output> outputs,
    List<LineCost> lines,
    List<CapturedTable> tables) {
  public CapturedKernel {
    outputs = List.copyOf(outputs);
    lines = List.copyOf(lines);
    tables = List.copyOf(tables);
  }

  /** A source line, with its products of two secrets and its other scalar operations. */
  public record LineCost(String place, String text, int products, int others) {}
}
