package dev.fhekernel.processor.rewrite.circuit;

import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Evaluates a polynomial in each lane: about 2·√n products of secrets, at the least depth that the
 * degree allows. Gates are made once, so all polynomials of one vector share its powers.
 */
final class PatersonStockmeyer {
  private final Gates gates;
  private final Gate x;
  private final Coefficients coefficients;
  private final int block;
  private final Map<Integer, Gate> powers = new HashMap<>();

  private PatersonStockmeyer(Gates gates, Gate x, Coefficients coefficients) {
    this.gates = gates;
    this.x = x;
    this.coefficients = coefficients;
    block = blockOf(coefficients.count());
  }

  private static int blockOf(int coefficients) {
    return Math.max(2, Integer.highestOneBit((int) Math.sqrt(2.0 * coefficients)));
  }

  /** The products of secrets for so many coefficients: small powers, large ones, and the joins. */
  static int products(int coefficients) {
    int block = blockOf(coefficients);
    int blocks = (coefficients + block - 1) / block;
    return block - 2 + Integer.numberOfTrailingZeros(VectorCircuit.periodOf(blocks)) + blocks - 1;
  }

  static Gate apply(Gates gates, Gate x, Coefficients coefficients) {
    int span = Math.max(2, Integer.highestOneBit(coefficients.count() - 1) * 2);
    return new PatersonStockmeyer(gates, x, coefficients).evaluate(0, span);
  }

  /** The part with the powers from {@code first}, divided by that power. */
  private Gate evaluate(int first, int span) {
    if (span > block && first + span / 2 < coefficients.count()) {
      Gate high = evaluate(first + span / 2, span / 2);
      return gates.add(evaluate(first, span / 2), gates.multiply(high, power(span / 2)));
    }
    if (span > block) {
      return evaluate(first, span / 2);
    }
    List<Gate> used = new ArrayList<>();
    List<Integer> exponents = new ArrayList<>();
    for (int i = 1; i < span && first + i < coefficients.count(); i++) {
      if (!coefficients.isZero(first + i)) {
        used.add(power(i));
        exponents.add(first + i);
      }
    }
    Gate sum =
        gates.combination(
            List.of(coefficients, first),
            used,
            coefficients.areUniform(),
            i -> coefficients.gate(gates, exponents.get(i)));
    return gates.add(sum, coefficients.gate(gates, first));
  }

  private Gate power(int exponent) {
    Gate power = exponent == 1 ? x : powers.get(exponent);
    if (power == null) {
      int high = Integer.highestOneBit(exponent - 1);
      power = gates.multiply(power(high), power(exponent - high));
      powers.put(exponent, power);
    }
    return power;
  }
}
