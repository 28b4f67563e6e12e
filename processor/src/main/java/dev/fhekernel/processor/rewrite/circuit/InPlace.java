package dev.fhekernel.processor.rewrite.circuit;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Shapes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Computes each scalar in the slot of its first input. Gates are made once, so terms of one shape,
 * whose inputs lie equally far apart, share theirs. It takes no mask, and so no more noise than
 * scalars do.
 */
final class InPlace {
  private final Shapes shapes;
  private final Gates gates;
  private final Leaves leaves;
  private final Map<Term, Slot> placed = new HashMap<>();

  InPlace(Shapes shapes, Gates gates, Leaves leaves) {
    this.shapes = shapes;
    this.gates = gates;
    this.leaves = leaves;
  }

  Slot of(Term term) {
    Slot slot = placed.get(term);
    if (slot == null) {
      slot = computed(term);
      placed.put(term, slot);
    }
    return slot;
  }

  private Slot computed(Term term) {
    if (term.kind() == Term.Kind.ATOM) {
      return term.isSecret() ? leaves.inTurn(term) : new Slot(gates.uniform(term.atom()), 0);
    }
    if (term.operands().size() == 1) {
      Slot operand = of(term.left());
      return new Slot(
          term.isTable()
              ? PatersonStockmeyer.apply(
                  gates, operand.gate(), Coefficients.of(List.of(term.table())))
              : term.isGroup() ? operand.gate() : gates.negate(operand.gate()),
          operand.slot());
    }
    // The client packs inputs as they are met, so like terms must meet theirs in the same order.
    int slot =
        term.operands().stream()
            .filter(Term::isSecret)
            .sorted(shapes.order())
            .mapToInt(operand -> of(operand).slot())
            .min()
            .orElse(0);
    return new Slot(gates.apply(term.kind(), at(term.left(), slot), at(term.right(), slot)), slot);
  }

  private Gate at(Term term, int slot) {
    Slot own = of(term);
    return term.isSecret() ? gates.rotate(own.gate(), own.slot() - slot) : own.gate();
  }
}
