package dev.fhekernel.processor.ir;

import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The result cells of a kernel, as polynomials of its inputs modulo the plain modulus t. In an
 * encoded circuit every term that is not secret is an atom, since the clear program does such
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
              : operands.max().orElse(term.isSecret() ? 1 : 0)
                  * (term.isTable() ? term.table().degree() : 1);
      highest = Math.max(highest, degrees[term.id()]);
    }
    return Math.getExponent(highest)
        + (highest > Math.scalb(1.0, Math.getExponent(highest)) ? 1 : 0);
  }

  /** Returns the results' values, one after another. */
  public long[] evaluate(Ring ring, Ring.Inputs inputs) {
    int width = ring.width();
    long[] values = new long[terms.size() * width];
    for (Term term : Term.reachableFrom(results)) {
      int at = term.id() * width;
      switch (term.kind()) {
        case ATOM -> ring.atom(term.atom(), inputs, values, at);
        case NEGATE -> ring.negate(values, term.left().id() * width, values, at);
        case GROUP -> System.arraycopy(values, term.left().id() * width, values, at, width);
        case TABLE -> ring.apply(term.table(), values, term.left().id() * width, values, at);
        default ->
            ring.apply(
                term.kind(),
                values,
                term.left().id() * width,
                values,
                term.right().id() * width,
                values,
                at);
      }
    }
    long[] found = new long[results.size() * width];
    for (int i = 0; i < results.size(); i++) {
      System.arraycopy(values, results.get(i).id() * width, found, i * width, width);
    }
    return found;
  }
}
