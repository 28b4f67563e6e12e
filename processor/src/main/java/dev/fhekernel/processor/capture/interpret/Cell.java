package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Value;

/** A variable or an array element. Read and write it through {@link Flow}. */
final class Cell {
  /** The number of branches made before this cell. */
  final int birth;

  /** The value on the branch that made the cell; null before the first assignment. */
  Value base;

  Cell(int birth, Value base) {
    this.birth = birth;
    this.base = base;
  }
}
