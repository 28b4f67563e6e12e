package dev.fhekernel.processor.rewrite.circuit;

import dev.fhekernel.processor.ir.Polynomial;
import dev.fhekernel.runtime.internal.plan.Atom;
import java.util.List;
import java.util.Objects;

/**
 * The coefficients of the polynomial in each lane, as one plaintext for each power.
 *
 * @param lanes null for a lane that is zero or unread, where only the constant coefficient counts
 * @param distinct the polynomials among them
 */
record Coefficients(List<Polynomial> lanes, List<Polynomial> distinct, int count) {
  static Coefficients of(List<Polynomial> lanes) {
    List<Polynomial> distinct = lanes.stream().filter(Objects::nonNull).distinct().toList();
    return new Coefficients(
        lanes, distinct, 1 + distinct.stream().mapToInt(Polynomial::degree).max().orElseThrow());
  }

  boolean areUniform() {
    return distinct.size() == 1;
  }

  boolean isZero(int power) {
    return distinct.stream().allMatch(polynomial -> polynomial.coefficient(power) == 0);
  }

  Gate gate(Gates gates, int power) {
    long first = distinct.get(0).coefficient(power);
    boolean alike =
        distinct.stream().allMatch(polynomial -> polynomial.coefficient(power) == first);
    if (alike && (power > 0 || first == 0 || lanes.stream().allMatch(Objects::nonNull))) {
      return gates.constant(first);
    }
    return gates.plaintext(
        List.of(this, power),
        false,
        () ->
            lanes.stream()
                .<Atom>map(
                    polynomial ->
                        new Atom.Constant(polynomial == null ? 0 : polynomial.coefficient(power)))
                .toList());
  }

  @Override
  public boolean equals(Object other) {
    return this == other
        || (other instanceof Coefficients coefficients && lanes.equals(coefficients.lanes));
  }

  @Override
  public int hashCode() {
    return 31 * distinct.get(0).hashCode() + lanes.size();
  }
}
