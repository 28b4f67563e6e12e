package dev.fhekernel.processor.lower;

import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.List;

/**
 * What a circuit sends back.
 *
 * @param outputs the positions of its ciphertexts
 * @param cells how many different results they hold
 * @param bits as in {@link VectorCircuit#responseBits}
 */
record Response(List<Integer> outputs, int cells, List<Integer> bits) {
  static Response of(VectorCircuit circuit) {
    return new Response(
        circuit.outputs(),
        (int) circuit.results().stream().distinct().count(),
        circuit.responseBits());
  }

  Response roundedTo(List<Integer> otherBits) {
    return new Response(outputs, cells, otherBits);
  }
}
