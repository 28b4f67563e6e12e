package dev.fhekernel.processor.lower;

import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Relinearizes only what is multiplied or rotated next, so a sum of products takes one. */
final class LazyRelinearizer {
  private LazyRelinearizer() {}

  static VectorCircuit apply(VectorCircuit circuit, boolean outputsToo) {
    List<Operation> operations = circuit.operations();
    BitSet mustBeLinear = new BitSet();
    for (int i = 0; i < operations.size(); i++) {
      if (circuit.isProduct(i) || operations.get(i) instanceof Operation.Rotate) {
        operations.get(i).operands().forEach(mustBeLinear::set);
      }
    }
    if (outputsToo) {
      circuit.outputs().forEach(mustBeLinear::set);
    }
    List<Operation> result = new ArrayList<>();
    BitSet quadratic = new BitSet();
    int[] moved = new int[operations.size()];
    for (int i = 0; i < operations.size(); i++) {
      result.add(operations.get(i).renumbered(position -> moved[position]));
      if (circuit.isProduct(i) || operations.get(i).operands().stream().anyMatch(quadratic::get)) {
        if (mustBeLinear.get(i)) {
          result.add(new Operation.Relinearize(result.size() - 1));
        } else {
          quadratic.set(i);
        }
      }
      moved[i] = result.size() - 1;
    }
    return circuit.moved(result, position -> moved[position]);
  }
}
