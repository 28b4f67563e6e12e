package dev.fhekernel.processor.ir;

import dev.fhekernel.runtime.internal.ClearProgram;
import java.util.List;

/**
 * A method's meaning: what the server computes in the clear, then a circuit modulo the plain
 * modulus.
 *
 * @param outputs one for each component of the declared result
 */
public record CapturedKernel(
    KernelDeclaration declaration,
    ClearProgram clear,
    ScalarCircuit circuit,
    List<Output> outputs) {
  public CapturedKernel {
    outputs = List.copyOf(outputs);
  }
}
