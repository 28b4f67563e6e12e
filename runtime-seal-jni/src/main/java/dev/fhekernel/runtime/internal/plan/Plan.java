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
    List<Output> outputs,
    Provenance provenance) {
  public Plan {
    outputs = List.copyOf(outputs);
  }

  /**
   * Whether responses are exact and can only be decrypted, so that they may lose their low bits.
   */
  public static boolean mayRound(Signature signature, Parameters parameters) {
    return signature.role() == Signature.Role.KERNEL
        && !signature.sums()
        && !parameters.areForReals();
  }

  public boolean hasPublicKey() {
    return signature.publicKey()
        || !circuit.all(Operation.Rerandomize.class).isEmpty()
        || !circuit.all(Operation.Blind.class).isEmpty();
  }

  /** That of its real results, or 0 if it has none. */
  public double tolerance() {
    return outputs.stream().mapToDouble(Output::tolerance).max().orElse(0);
  }

  public boolean hasRelinearizationKey() {
    return !circuit.all(Operation.Relinearize.class).isEmpty();
  }

  /** The slots up to the last that a source gives a value. */
  public int slotsFilledBy(Operation.Source source) {
    return circuit.period() > 0 ? parameters.slots() : source.slots().size();
  }

  /** What native code takes for an atom's value: its residue, or in CKKS the bits of a double. */
  public long inSlot(Atom atom, long value) {
    if (!parameters.areForReals()) {
      return Math.floorMod(value, parameters.plainModulus());
    }
    boolean isInteger =
        atom instanceof Atom.Secret secret
            ? !signature.parameters().get(secret.parameter()).type().isReal()
            : atom instanceof Atom.Constant;
    return isInteger ? Double.doubleToLongBits((double) value) : value;
  }

  /** Whether a plaintext of a batch is encoded for each row. */
  public boolean variesByRow(Operation.Plaintext plaintext) {
    return signature.batch() && plaintext.uniform().isEmpty();
  }

  /** Whether the client gives an input's one value to all slots. */
  public boolean fillsAllSlots(Operation.Input input) {
    return signature.batch()
        ? signature.isShared(signature.ownerOf(input))
        : signature.role() == Signature.Role.RECORD && input.slots().size() == 1;
  }

  public Plan with(VectorCircuit other) {
    return new Plan(signature, parameters, clear, other, outputs, provenance);
  }

  /** The evaluation keys that it needs. */
  public KeySet keys() {
    return new KeySet(hasPublicKey(), hasRelinearizationKey(), circuit.rotationSteps());
  }

  /** The number of ciphertext-sized parts in the evaluation keys. */
  public int keyParts() {
    return keys().parts(parameters);
  }

  /** The form of each operation's value, which means nothing for a plaintext. */
  public List<Form> forms() {
    List<Form> forms = new ArrayList<>();
    for (Operation operation : circuit.operations()) {
      forms.add(Form.of(operation, circuit.operations(), forms, parameters));
    }
    return forms;
  }

  public Plan with(Signature other) {
    return new Plan(other, parameters, clear, circuit, outputs, provenance);
  }

  public Plan with(Provenance other) {
    return new Plan(signature, parameters, clear, circuit, outputs, other);
  }
}
