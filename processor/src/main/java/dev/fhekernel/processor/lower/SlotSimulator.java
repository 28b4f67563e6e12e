package dev.fhekernel.processor.lower;

import dev.fhekernel.processor.ir.PrimeField;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Runs a circuit on unencrypted slots, as SEAL would. It computes only those that results read. */
public final class SlotSimulator {
  private final VectorCircuit circuit;
  private final PrimeField field;
  private final int rowSlots;
  private final int[][] needed;

  public SlotSimulator(VectorCircuit circuit, PrimeField field, int rowSlots) {
    this.circuit = circuit;
    this.field = field;
    this.rowSlots = rowSlots;
    List<Operation> operations = circuit.operations();
    BitSet[] read = Stream.generate(BitSet::new).limit(operations.size()).toArray(BitSet[]::new);
    circuit.results().forEach(cell -> read[cell.operation()].set(cell.slot()));
    needed = new int[read.length][];
    for (int i = read.length - 1; i >= 0; i--) {
      needed[i] = read[i].stream().toArray();
      for (int operand : operations.get(i).operands()) {
        for (int slot : needed[i]) {
          read[operand].set(sourceOf(operations.get(i), slot));
        }
      }
    }
  }

  /** Returns the residue of each result cell, given the value of each secret and clear atom. */
  public long[] run(ToLongFunction<Atom> inputs) {
    long[][] values = new long[needed.length][];
    for (int i = 0; i < values.length; i++) {
      values[i] = new long[needed[i].length];
      for (int j = 0; j < needed[i].length; j++) {
        values[i][j] = compute(circuit.operations().get(i), needed[i][j], values, inputs);
      }
    }
    return circuit.results().stream()
        .mapToLong(cell -> read(values, cell.operation(), cell.slot()))
        .toArray();
  }

  private int sourceOf(Operation operation, int slot) {
    return operation instanceof Operation.Rotate rotate
        ? Math.floorMod(slot + rotate.steps(), rowSlots)
        : slot;
  }

  private long compute(
      Operation operation, int slot, long[][] values, ToLongFunction<Atom> inputs) {
    if (operation instanceof Operation.Source source) {
      boolean uniform = source instanceof Operation.Plaintext plain && plain.uniform().isPresent();
      int index = uniform ? 0 : slot;
      Atom atom = index < source.slots().size() ? source.slots().get(index) : Atom.UNUSED;
      if (atom instanceof Atom.Constant constant) {
        return constant.value();
      }
      return atom.equals(Atom.UNUSED) ? 0 : field.reduce(inputs.applyAsLong(atom));
    }
    if (operation instanceof Operation.Binary binary) {
      long left = read(values, binary.left(), slot);
      long right = read(values, binary.right(), slot);
      if (binary instanceof Operation.Multiply) {
        return field.multiply(left, right);
      }
      return binary instanceof Operation.Add ? field.add(left, right) : field.subtract(left, right);
    }
    long value = read(values, ((Operation.Unary) operation).operand(), sourceOf(operation, slot));
    return operation instanceof Operation.Negate ? field.negate(value) : value;
  }

  private long read(long[][] values, int position, int slot) {
    return values[position][Arrays.binarySearch(needed[position], slot)];
  }
}
