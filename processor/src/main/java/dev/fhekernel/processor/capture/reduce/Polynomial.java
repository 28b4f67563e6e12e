package dev.fhekernel.processor.capture.reduce;

import dev.fhekernel.processor.capture.graph.Node;
import dev.fhekernel.processor.ir.PrimeField;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.ir.Terms;
import java.util.HashMap;
import java.util.Map;

/**
 * The polynomial through a table, evaluated by Paterson and Stockmeyer's method: about 2·√n
 * products of secrets, at the least depth that its degree allows.
 */
final class Polynomial {
  private final ResidueBuilder builder;
  private final Term x;
  private final long[] coefficients;
  private final int block;
  private final Map<Integer, Term> powers = new HashMap<>();

  private Polynomial(ResidueBuilder builder, Term x, long[] coefficients) {
    this.builder = builder;
    this.x = x;
    this.coefficients = coefficients;
    block = Math.max(2, Integer.highestOneBit((int) Math.sqrt(2.0 * coefficients.length)));
  }

  static Term of(Node.Lookup table, Term x, ResidueBuilder builder) {
    long[] coefficients = interpolate(table, builder.terms().field());
    int span = Math.max(2, Integer.highestOneBit(coefficients.length - 1) * 2);
    return new Polynomial(builder, x, coefficients).evaluate(0, span);
  }

  /** Newton's divided differences, then Horner's scheme to multiply the basis out. */
  private static long[] interpolate(Node.Lookup table, PrimeField field) {
    long[] values = table.values().stream().mapToLong(field::reduce).toArray();
    int count = values.length;
    for (int order = 1; order < count; order++) {
      long inverse = field.inverse(order);
      for (int i = count - 1; i >= order; i--) {
        values[i] = field.multiply(field.subtract(values[i], values[i - 1]), inverse);
      }
    }
    for (int k = count - 2; k >= 0; k--) {
      long point = field.reduce(table.from() + k);
      for (int i = k; i < count - 1; i++) {
        values[i] = field.subtract(values[i], field.multiply(point, values[i + 1]));
      }
    }
    return values;
  }

  /** The part with the powers from {@code first}, divided by that power. */
  private Term evaluate(int first, int span) {
    Terms terms = builder.terms();
    if (span > block && first + span / 2 < coefficients.length) {
      Term high = evaluate(first + span / 2, span / 2);
      return builder.add(evaluate(first, span / 2), builder.multiply(high, power(span / 2)));
    }
    if (span > block) {
      return evaluate(first, span / 2);
    }
    Term sum = terms.constant(0);
    for (int i = 0; i < span && first + i < coefficients.length; i++) {
      if (coefficients[first + i] != 0) {
        sum = builder.add(sum, builder.multiply(power(i), terms.constant(coefficients[first + i])));
      }
    }
    return sum;
  }

  private Term power(int exponent) {
    if (exponent <= 1) {
      return exponent == 1 ? x : builder.terms().constant(1);
    }
    if (!powers.containsKey(exponent)) {
      int high = Integer.highestOneBit(exponent - 1);
      powers.put(exponent, builder.multiply(power(high), power(exponent - high)));
    }
    return powers.get(exponent);
  }
}
