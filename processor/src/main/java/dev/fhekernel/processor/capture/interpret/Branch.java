package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Premises;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * A way through the method, with what it has written since it parted from its parent.
 *
 * <p>Numbers grow from parent to child, so {@code number > cell.birth} says that this branch was
 * made after the cell, and must keep its writes to itself. Any other branch writes the cell's base,
 * which all can see. That is right only if <b>a cell is made before the branches that share it
 * part</b>: a variable gets its cell where its scope begins, never at its first assignment.
 */
final class Branch {
  final Branch parent;
  final int depth;

  /** Shared only by the two sides of one condition. */
  final int number;

  /** They grow where the method throws on the inputs that do not meet them. */
  Premises premises;

  final Map<Cell, Value> writes = new LinkedHashMap<>();
  private final Supplier<Scalar> makeCondition;
  private Scalar condition;

  Branch(Branch parent, int number, Premises premises, Supplier<Scalar> condition) {
    this.parent = parent;
    this.depth = parent == null ? 0 : parent.depth + 1;
    this.number = number;
    this.premises = premises;
    this.makeCondition = condition;
  }

  /** Whether this branch is taken, given that its parent is. Most are never asked. */
  Scalar condition() {
    if (condition == null) {
      condition = makeCondition.get();
    }
    return condition;
  }

  /** Null if the cell is not assigned. */
  Value read(Cell cell) {
    for (Branch branch = this;
        branch != null && branch.number > cell.birth;
        branch = branch.parent) {
      Value value = branch.writes.get(cell);
      if (value != null) {
        return premises.narrow(value);
      }
    }
    return cell.base == null ? null : premises.narrow(cell.base);
  }

  void write(Cell cell, Value value) {
    if (number > cell.birth) {
      writes.put(cell, value);
    } else {
      cell.base = value;
    }
  }

  /** The branches below an ancestor that lead here, outermost first. */
  List<Branch> since(Branch ancestor) {
    List<Branch> chain = new ArrayList<>();
    for (Branch branch = this; !branch.equals(ancestor); branch = branch.parent) {
      chain.add(branch);
    }
    Collections.reverse(chain);
    return chain;
  }

  Branch commonAncestor(Branch other) {
    Branch a = this;
    Branch b = other;
    while (!a.equals(b)) {
      if (a.depth >= b.depth) {
        a = a.parent;
      } else {
        b = b.parent;
      }
    }
    return a;
  }
}
