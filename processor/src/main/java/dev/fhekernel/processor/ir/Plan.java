package dev.fhekernel.processor.ir;

import dev.fhekernel.runtime.internal.ClearProgram;
import java.util.List;

/**
 * All that fixes a compiled kernel's keys, messages and code. Each operation of its circuit is one
 * SEAL call: the operands of each have the same primes, and each rotation has a key of its own.
 */
public record Plan(
    KernelDeclaration declaration,
    Parameters parameters,
    ClearProgram clear,
    VectorCircuit circuit,
    List<Output> outputs) {
  public Plan {
    outputs = List.copyOf(outputs);
  }
}
