package dev.fhekernel.processor.encode;

import dev.fhekernel.processor.ir.Polynomial;
import dev.fhekernel.runtime.internal.plan.PrimeField;

/**
 * Lagrange's form over one domain of consecutive points. It takes linear time for each value that
 * is not zero, and a lookup asks for one such table for each of its entries.
 */
final class SparseInterpolation {
  private final long from;
  private final PrimeField field;

  /** The coefficients of the product of all {@code x - point}. */
  private final long[] vanishing;

  private final long[] factorials;

  SparseInterpolation(long from, int count, PrimeField field) {
    this.from = from;
    this.field = field;
    vanishing = new long[count + 1];
    factorials = new long[count];
    vanishing[0] = 1;
    for (int i = 0; i < count; i++) {
      factorials[i] = i == 0 ? 1 : field.multiply(factorials[i - 1], field.reduce(i));
      long point = field.reduce(from + i);
      for (int power = i + 1; power >= 0; power--) {
        long lower = power == 0 ? 0 : vanishing[power - 1];
        vanishing[power] = field.subtract(lower, field.multiply(point, vanishing[power]));
      }
    }
  }

  /** The same polynomial as {@link Polynomial#through} gives. */
  Polynomial through(long[] residues) {
    int last = residues.length - 1;
    long[] coefficients = new long[residues.length];
    for (int i = 0; i <= last; i++) {
      if (residues[i] != 0) {
        long divisor = field.multiply(factorials[i], factorials[last - i]);
        long weight =
            field.multiply(
                residues[i], field.inverse((last - i) % 2 == 0 ? divisor : field.negate(divisor)));
        long point = field.reduce(from + i);
        long quotient = 0;
        for (int power = last; power >= 0; power--) {
          quotient = field.add(vanishing[power + 1], field.multiply(point, quotient));
          coefficients[power] = field.add(coefficients[power], field.multiply(weight, quotient));
        }
      }
    }
    return new Polynomial(coefficients);
  }
}
