package dev.fhekernel.processor.ir;

import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.List;

/**
 * A checked plan, and how it came about.
 *
 * @param before the circuit with one ciphertext a scalar
 * @param rewrites empty if the plan was given in a file
 */
public record CompiledKernel(
    CapturedKernel source,
    VectorCircuit before,
    Plan plan,
    Forecast forecast,
    List<Candidate.Rewrite> rewrites) {
  public CompiledKernel {
    rewrites = List.copyOf(rewrites);
  }

  public KernelDeclaration declaration() {
    return source.declaration();
  }
}
