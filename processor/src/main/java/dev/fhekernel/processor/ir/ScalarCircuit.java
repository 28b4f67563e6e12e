package dev.fhekernel.processor.ir;

import java.util.List;
import java.util.function.ToLongFunction;

/**
 * The result cells of a kernel, as polynomials of its inputs modulo the plain modulus t. In a
 * captured circuit every term that is not secret is an atom, since the clear program does such
 * arithmetic.
 */
public record ScalarCircuit(Terms terms, List<Term> results) {
  public ScalarCircuit {
    results = List.copyOf(results);
  }

  public PrimeField field() {
    return terms.field();
  }

  /** Returns the residue of each result, given the value of each secret and clear atom. */
  public long[] evaluate(ToLongFunction<Atom> inputs) {
    PrimeField field = field();
    long[] values = new long[terms.size()];
    for (Term term : Term.reachableFrom(results)) {
      values[term.id()] =
          switch (term.kind()) {
            case ATOM ->
                term.atom() instanceof Atom.Constant constant
                    ? constant.value()
                    : field.reduce(inputs.applyAsLong(term.atom()));
            case ADD -> field.add(values[term.left().id()], values[term.right().id()]);
            case SUBTRACT -> field.subtract(values[term.left().id()], values[term.right().id()]);
            case MULTIPLY -> field.multiply(values[term.left().id()], values[term.right().id()]);
            case NEGATE -> field.negate(values[term.left().id()]);
          };
    }
    return results.stream().mapToLong(result -> values[result.id()]).toArray();
  }
}
