package dev.fhekernel.runtime.internal.plan;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;

/**
 * Operations on vectors of slots, each after its operands. In a batch kernel a vector has one slot,
 * which stands for each of the independent calls.
 *
 * @param results where each result cell is found, always in a ciphertext
 * @param period 0, or a power of two that no source is longer than. Each source is then filled up
 *     to a power of two, and repeated through both rows, so that all values repeat with this
 *     period.
 * @param responseBits the bits that each polynomial's coefficients are rounded to when a response
 *     is written, or none if they stay whole
 */
public record VectorCircuit(
    List<Operation> operations, List<Cell> results, int period, List<Integer> responseBits) {
  /** The most bits to which the native code rounds exactly enough. */
  public static final int MOST_RESPONSE_BITS = 56;

  public VectorCircuit {
    operations = List.copyOf(operations);
    results = List.copyOf(results);
    responseBits = List.copyOf(responseBits);
  }

  public VectorCircuit(List<Operation> operations, List<Cell> results, int period) {
    this(operations, results, period, List.of());
  }

  public VectorCircuit(List<Operation> operations, List<Cell> results) {
    this(operations, results, 0);
  }

  /** The least power of two that holds so many slots. */
  public static int periodOf(int slots) {
    return slots <= 1 ? 1 : Integer.highestOneBit(2 * slots - 1);
  }

  /** What a source has in any slot. */
  public Atom atomAt(Operation.Source source, int slot) {
    List<Atom> slots = source.slots();
    boolean repeats = period > 0 || (source instanceof Operation.Plaintext && slots.size() == 1);
    int index = repeats ? slot & (periodOf(slots.size()) - 1) : slot;
    return index < slots.size() ? slots.get(index) : Atom.UNUSED;
  }

  /** The ciphertexts that an output adds to a response. */
  public int ciphertextsOf(int output) {
    return operations.get(output) instanceof Operation.Blind blind ? blind.ciphertexts() : 1;
  }

  /** The step that finishes a result, if the cell holds only its subject. */
  public Optional<Operation.Listing> listingOf(Cell cell) {
    return operations.get(cell.operation()) instanceof Operation.Blind blind
        ? Optional.of(blind.listings().get(cell.slot()))
        : Optional.empty();
  }

  /** Other operations in the same positions. */
  public VectorCircuit with(List<Operation> replacement) {
    return new VectorCircuit(replacement, results, period, responseBits);
  }

  public VectorCircuit roundedTo(List<Integer> bits) {
    return new VectorCircuit(operations, results, period, bits);
  }

  /** A slot of an operation's value. Those of the second row follow those of the first. */
  public record Cell(int operation, int slot) {}

  public boolean isPlaintext(int position) {
    return operations.get(position) instanceof Operation.Plaintext;
  }

  /** Whether the operation is a plaintext of one value for all slots. */
  public boolean isUniform(int position) {
    return operations.get(position) instanceof Operation.Plaintext plaintext
        && plaintext.uniform().isPresent();
  }

  /** Whether the operation would mix slots, if those were coefficients. */
  public boolean isConvolution(int position) {
    return operations.get(position) instanceof Operation.Multiply product
        && !isUniform(product.right());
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

  /** The positions of the operations that give the response, in its order. */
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

  /** The values that are rotated more than once, so that their rotations share a decomposition. */
  public Set<Integer> hoisted() {
    Set<Integer> rotated = new HashSet<>();
    Set<Integer> again = new HashSet<>();
    for (Operation.Rotate rotation : all(Operation.Rotate.class)) {
      if (!rotated.add(rotation.operand())) {
        again.add(rotation.operand());
      }
    }
    return again;
  }

  /** The same results, from operations that have moved. */
  public VectorCircuit moved(List<Operation> replacement, IntUnaryOperator position) {
    return new VectorCircuit(
        replacement,
        results.stream()
            .map(cell -> new Cell(position.applyAsInt(cell.operation()), cell.slot()))
            .toList(),
        period,
        responseBits);
  }
}
