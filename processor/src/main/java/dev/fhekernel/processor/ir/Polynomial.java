package dev.fhekernel.processor.ir;

import dev.fhekernel.runtime.internal.plan.PrimeField;
import java.util.Arrays;

/** A function of one value modulo the plain modulus: what a table becomes. */
public final class Polynomial {
  /** From the constant one up. The last is not zero, unless it is the only one. */
  private final long[] coefficients;

  private final int hash;

  public Polynomial(long... coefficients) {
    int length = coefficients.length;
    while (length > 1 && coefficients[length - 1] == 0) {
      length--;
    }
    this.coefficients = Arrays.copyOf(coefficients, length);
    hash = Arrays.hashCode(this.coefficients);
  }

  /**
   * The one of least degree that has the given residues at {@code from}, {@code from + 1} and so
   * on: Newton's divided differences, then Horner's scheme to multiply the basis out.
   */
  public static Polynomial through(long from, long[] residues, PrimeField field) {
    long[] values = residues.clone();
    int count = values.length;
    for (int order = 1; order < count; order++) {
      long inverse = field.inverse(order);
      for (int i = count - 1; i >= order; i--) {
        values[i] = field.multiply(field.subtract(values[i], values[i - 1]), inverse);
      }
    }
    for (int k = count - 2; k >= 0; k--) {
      long point = field.reduce(from + k);
      for (int i = k; i < count - 1; i++) {
        values[i] = field.subtract(values[i], field.multiply(point, values[i + 1]));
      }
    }
    return new Polynomial(values);
  }

  public int degree() {
    return coefficients.length - 1;
  }

  public long coefficient(int power) {
    return power < coefficients.length ? coefficients[power] : 0;
  }

  /** The part with so many powers from the first, divided by that power. */
  public Polynomial piece(int first, int count) {
    return first > degree()
        ? new Polynomial(0)
        : new Polynomial(Arrays.copyOfRange(coefficients, first, first + count));
  }

  /** The least multiplicative depth at which it can be evaluated. */
  public int levels() {
    return Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(0, degree() - 1));
  }

  /** About how many products of secrets that takes. */
  public int products() {
    return Math.min(degree() - 1, (int) (2 * Math.sqrt(degree())));
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Polynomial polynomial
        && hash == polynomial.hash
        && Arrays.equals(coefficients, polynomial.coefficients);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
