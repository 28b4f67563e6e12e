package dev.fhekernel.processor.ir;

import java.util.List;

/**
 * Operations on vectors of slots, each after its operands.
 *
 * <p>No result of a circuit from the rewriter depends on where a row wraps, so it is right for
 * every degree whose rows have at least {@code width} slots. In a batch kernel the width is one,
 * and that slot stands for each of the independent calls.
 *
 * @param results where each result cell is found, always in a ciphertext
 */
public record VectorCircuit(List<Operation> operations, List<Cell> results, int width) {
  public VectorCircuit {
    operations = List.copyOf(operations);
    results = List.copyOf(results);
  }

  /** A slot in the first row of an operation's value. */
  public record Cell(int operation, int slot) {}

  public boolean isPlaintext(int position) {
    return operations.get(position) instanceof Operation.Plaintext;
  }

  /** The positions of the response's ciphertexts, in its order. */
  public List<Integer> outputs() {
    return results.stream().map(Cell::operation).distinct().toList();
  }
}
