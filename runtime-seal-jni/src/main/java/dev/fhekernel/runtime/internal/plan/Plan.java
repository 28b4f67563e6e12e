package dev.fhekernel.runtime.internal.plan;

import java.util.ArrayList;
import java.util.List;

/**
 * All that fixes a compiled kernel's keys, messages and code. Each operation of its circuit is one
 * SEAL call: the operands of each have the same primes, and each rotation has a key of its own.
 */
public record Plan(
    Signature signature,
    Parameters parameters,
    ClearProgram clear,
    VectorCircuit circuit,
    List<Output> outputs) {
  public Plan {
    outputs = List.copyOf(outputs);
  }

  public boolean hasPublicKey() {
    return signature.publicKey() || !circuit.all(Operation.Rerandomize.class).isEmpty();
  }

  public boolean hasRelinearizationKey() {
    return !circuit.all(Operation.Relinearize.class).isEmpty();
  }

  /** The number of ciphertext-sized parts in the evaluation keys. */
  public int keyParts() {
    int switching = circuit.rotationSteps().size() + (hasRelinearizationKey() ? 1 : 0);
    return switching * parameters.dataPrimes() + (hasPublicKey() ? 1 : 0);
  }

  /** The form of each operation's value, which means nothing for a plaintext. */
  public List<Form> forms() {
    List<Form> forms = new ArrayList<>();
    for (Operation operation : circuit.operations()) {
      forms.add(Form.of(operation, circuit.operations(), forms, parameters));
    }
    return forms;
  }
}
