package dev.fhekernel.processor.capture.reduce;

import dev.fhekernel.processor.ir.PrimeField;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.ir.Terms;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.ClearProgram;
import dev.fhekernel.runtime.internal.plan.ClearProgram.Operator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Makes terms, but moves arithmetic that involves no secret into the clear program. */
final class ResidueBuilder {
  private final Terms terms;
  private final Map<ClearProgram.Step, Integer> steps = new LinkedHashMap<>();

  ResidueBuilder(PrimeField field) {
    terms = new Terms(field);
  }

  Terms terms() {
    return terms;
  }

  ClearProgram program() {
    return new ClearProgram(List.copyOf(steps.keySet()));
  }

  int step(ClearProgram.Step step) {
    return steps.computeIfAbsent(step, unused -> steps.size());
  }

  /** The step that gives a term, which is not secret, as a residue. */
  int step(Term term) {
    return term.atom() instanceof Atom.Constant constant
        ? step(new ClearProgram.Literal(constant.value()))
        : apply(Operator.FLOOR_MODULO, ((Atom.Clear) term.atom()).step(), modulus());
  }

  Term clear(int step) {
    return terms.atom(new Atom.Clear(step));
  }

  Term add(Term a, Term b) {
    return apply(Term.Kind.ADD, List.of(a, b));
  }

  Term multiply(Term a, Term b) {
    return apply(Term.Kind.MULTIPLY, List.of(a, b));
  }

  Term apply(Term.Kind kind, List<Term> operands) {
    Term term = terms.apply(kind, operands);
    if (term.isSecret() || term.kind() == Term.Kind.ATOM) {
      return term;
    }
    int left = step(term.kind() == Term.Kind.NEGATE ? terms.constant(0) : term.left());
    int right = step(term.operands().get(term.operands().size() - 1));
    return clear(
        switch (term.kind()) {
          case ADD -> apply(Operator.ADD, left, right);
          case MULTIPLY -> apply(Operator.MULTIPLY_MODULO, left, right, modulus());
          default -> apply(Operator.SUBTRACT, left, right);
        });
  }

  private int modulus() {
    return step(new ClearProgram.Literal(terms.field().modulus()));
  }

  private int apply(Operator operator, Integer... operands) {
    return step(new ClearProgram.Apply(operator, List.of(operands)));
  }
}
