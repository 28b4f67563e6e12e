package dev.fhekernel.processor.ir;

import dev.fhekernel.runtime.internal.plan.PrimeField;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The result cells of a kernel, as polynomials of its inputs modulo the plain modulus t. In an
 * encoded circuit every term that is not secret is an atom, since the clear program does such
 * arithmetic.
 */
public final class ScalarCircuit {
  private final Terms terms;
  private final List<Term> results;

  // Many stages ask for these, and each takes a pass over all terms. Null until then.
  private List<Term> usedTerms;
  private Integer leastLevels;

  public ScalarCircuit(Terms terms, List<Term> results) {
    this.terms = terms;
    this.results = List.copyOf(results);
  }

  public Terms terms() {
    return terms;
  }

  public List<Term> results() {
    return results;
  }

  /** The terms that the results depend on, each after its operands. */
  public List<Term> usedTerms() {
    if (usedTerms == null) {
      usedTerms = List.copyOf(Term.reachableFrom(results));
    }
    return usedTerms;
  }

  public PrimeField field() {
    return terms.field();
  }

  /** The multiplicative depth if all products were balanced: the logarithm of the degree. */
  public int leastLevels() {
    if (leastLevels == null) {
      leastLevels = levelsOfDegree();
    }
    return leastLevels;
  }

  private int levelsOfDegree() {
    double[] degrees = new double[terms.size()];
    double highest = 1;
    for (Term term : usedTerms()) {
      DoubleStream operands =
          term.operands().stream().mapToDouble(operand -> degrees[operand.id()]);
      degrees[term.id()] =
          term.kind() == Term.Kind.MULTIPLY
              ? operands.sum()
              : operands.max().orElse(term.isSecret() ? 1 : 0)
                  * (term.isTable()
                      ? term.table().degree()
                      : term.kind() == Term.Kind.ENTRY ? term.rows().size() : 1);
      highest = Math.max(highest, degrees[term.id()]);
    }
    return Math.getExponent(highest)
        + (highest > Math.scalb(1.0, Math.getExponent(highest)) ? 1 : 0);
  }

  /** Returns the results' values, one after another. */
  public long[] evaluate(Ring ring, Ring.Inputs inputs) {
    DeepStack.stopIfAsked();
    int width = ring.width();
    long[] values = new long[terms.size() * width];
    for (Term term : usedTerms()) {
      int at = term.id() * width;
      switch (term.kind()) {
        case ATOM -> ring.atom(term.atom(), inputs, values, at);
        case NEGATE -> ring.negate(values, term.left().id() * width, values, at);
        case GROUP -> System.arraycopy(values, term.left().id() * width, values, at, width);
        case ENTRY ->
            System.arraycopy(contracted(term, 0, 0, ring, inputs, values), 0, values, at, width);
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

  /** The sum over one axis and all after it, where those before it lead to this position. */
  private static long[] contracted(
      Term entry, int axis, int position, Ring ring, Ring.Inputs inputs, long[] values) {
    int width = ring.width();
    List<Term> indicators = entry.rows().get(axis);
    long[] sum = new long[width];
    long[] next = new long[width];
    long[] product = new long[width];
    long[] weight = new long[width];
    ring.constant(0, sum, 0);
    for (int i = 0; i < indicators.size(); i++) {
      int inner = position * indicators.size() + i;
      if (axis + 1 < entry.rows().size()) {
        weight = contracted(entry, axis + 1, inner, ring, inputs, values);
      } else {
        ring.atom(entry.entries().get(inner), inputs, weight, 0);
      }
      ring.apply(Term.Kind.MULTIPLY, values, indicators.get(i).id() * width, weight, 0, product, 0);
      ring.apply(Term.Kind.ADD, sum, 0, product, 0, next, 0);
      System.arraycopy(next, 0, sum, 0, width);
    }
    return sum;
  }
}
