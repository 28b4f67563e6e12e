package dev.fhekernel.processor.rewrite.circuit;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Vec;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Tells with which period a vector's slots repeat, if all inputs and plaintexts repeat with their
 * own.
 */
final class Periods {
  static final int NONE = Integer.MAX_VALUE;

  private final Map<Vec, Definition> definitions;
  private final Predicate<Definition> isSpread;
  private final Map<Vec, Integer> known = new HashMap<>();

  /** Takes what tells the tables that may be spread. */
  Periods(Map<Vec, Definition> definitions, Predicate<Definition> isSpread) {
    this.isSpread = isSpread;
    this.definitions = definitions;
  }

  int of(Vec vector) {
    Integer period = known.get(vector);
    if (period == null) {
      period = derived(vector, definitions.get(vector));
      known.put(vector, period);
    }
    return period;
  }

  private int derived(Vec vector, Definition definition) {
    if (definition == null) {
      return vector.isLeaf() ? VectorCircuit.periodOf(vector.width()) : NONE;
    }
    int operands = definition.operands().stream().mapToInt(this::of).max().orElse(NONE);
    if (definition instanceof Definition.Fold fold) {
      boolean goesRound =
          fold.kind() != Term.Kind.SUBTRACT
              && Integer.bitCount(fold.stride() * fold.count()) == 1
              && operands <= fold.stride() * fold.count();
      return goesRound ? fold.stride() : operands;
    }
    if (definition instanceof Definition.Repeat repeat) {
      return operands <= repeat.stride() ? operands : NONE;
    }
    if (definition instanceof Definition.Lookup) {
      return isSpread.test(definition)
          ? NONE
          : Math.max(operands, VectorCircuit.periodOf(vector.width()));
    }
    return definition instanceof Definition.Sum
            || definition instanceof Definition.Scan
            || definition instanceof Definition.Selection
            || definition instanceof Definition.Blend
            || definition instanceof Definition.Product
            || definition instanceof Definition.Shift
        ? operands
        : NONE;
  }
}
