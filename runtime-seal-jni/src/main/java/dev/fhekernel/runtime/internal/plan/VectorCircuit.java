package dev.fhekernel.runtime.internal.plan;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;

/**
 * Operations on vectors of slots, each after its operands. In a batch kernel a vector has one slot,
 * which stands for each of the independent calls.
 *
 * @param results where each result cell is found, always in a ciphertext
 */
public record VectorCircuit(List<Operation> operations, List<Cell> results) {
  public VectorCircuit {
    operations = List.copyOf(operations);
    results = List.copyOf(results);
  }

  /** A slot in the first row of an operation's value. */
  public record Cell(int operation, int slot) {}

  public boolean isPlaintext(int position) {
    return operations.get(position) instanceof Operation.Plaintext;
  }

  /** Whether the operation multiplies two ciphertexts. */
  public boolean isProduct(int position) {
    return operations.get(position) instanceof Operation.Multiply product
        && !isPlaintext(product.right());
  }

  /** The operations of one kind, in order. */
  public <T extends Operation> List<T> all(Class<T> kind) {
    return operations.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  /** The positions of the response's ciphertexts, in its order. */
  public List<Integer> outputs() {
    return results.stream().map(Cell::operation).distinct().toList();
  }

  /** The result slots of each output. */
  public Map<Integer, SortedSet<Integer>> resultSlots() {
    Map<Integer, SortedSet<Integer>> slots = new LinkedHashMap<>();
    for (Cell cell : results) {
      slots.computeIfAbsent(cell.operation(), unused -> new TreeSet<>()).add(cell.slot());
    }
    return slots;
  }

  /** The distinct rotations, in the order of their keys. */
  public List<Integer> rotationSteps() {
    return all(Operation.Rotate.class).stream()
        .map(Operation.Rotate::steps)
        .distinct()
        .sorted()
        .toList();
  }

  /** The same results, from operations that have moved. */
  public VectorCircuit moved(List<Operation> replacement, IntUnaryOperator position) {
    return new VectorCircuit(
        replacement,
        results.stream()
            .map(cell -> new Cell(position.applyAsInt(cell.operation()), cell.slot()))
            .toList());
  }
}
