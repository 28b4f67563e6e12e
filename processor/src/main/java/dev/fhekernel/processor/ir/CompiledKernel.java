package dev.fhekernel.processor.ir;

import dev.fhekernel.runtime.internal.plan.OverflowChecks;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.List;

/**
 * A checked plan, and how it came about.
 *
 * @param lines the work on secrets that each source line adds
 * @param before the circuit with one ciphertext a scalar
 * @param rewrites empty if the plan was given in a file
 * @param seconds the time from the captured program to the checked plan
 */
public record CompiledKernel(
    CapturedKernel source,
    List<EncodedKernel.LineCost> lines,
    VectorCircuit before,
    Plan plan,
    OverflowChecks overflowChecks,
    Forecast forecast,
    List<Candidate.Rewrite> rewrites,
    double seconds) {
  public CompiledKernel {
    lines = List.copyOf(lines);
    rewrites = List.copyOf(rewrites);
  }

  public KernelDeclaration declaration() {
    return source.declaration();
  }
}
