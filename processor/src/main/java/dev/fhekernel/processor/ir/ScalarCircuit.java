package dev.fhekernel.processor.ir;

import dev.fhekernel.runtime.internal.plan.Atom;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.DoubleStream;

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

  /** The multiplicative depth if all products were balanced: the logarithm of the degree. */
  public int leastLevels() {
    double[] degrees = new double[terms.size()];
    double highest = 1;
    for (Term term : Term.reachableFrom(results)) {
      DoubleStream operands =
          term.operands().stream().mapToDouble(operand -> degrees[operand.id()]);
      degrees[term.id()] =
          term.kind() == Term.Kind.MULTIPLY
              ? operands.sum()
              : operands.max().orElse(term.isSecret() ? 1 : 0);
      highest = Math.max(highest, degrees[term.id()]);
    }
    return Math.getExponent(highest)
        + (highest > Math.scalb(1.0, Math.getExponent(highest)) ? 1 : 0);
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
