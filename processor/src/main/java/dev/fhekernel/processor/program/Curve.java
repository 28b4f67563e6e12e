package dev.fhekernel.processor.program;

import java.util.Optional;

/**
 * A value as a function of one secret of few values, its base. Operations on curves of one base
 * give another, and so an exact range. Wherever the value is valid, the base is in the table's
 * domain.
 *
 * @param arithmetic whether only {@code + - *} lie between the two
 */
public record Curve(Node base, Table table, boolean arithmetic) {
  /** The most values of a base. */
  public static final int MOST_ENTRIES = 4096;

  /** The node's own curve; or else, if it is a secret of few values, the identity on it. */
  public static Optional<Curve> of(Node node) {
    return node.isSecret()
        ? node.curve().or(() -> identity(node.value(), node.range()))
        : Optional.empty();
  }

  static Optional<Curve> identity(Node base, Range domain) {
    return fits(domain)
        ? Optional.of(new Curve(base, Table.identity(domain), true))
        : Optional.empty();
  }

  static boolean fits(Range domain) {
    return domain.fitsLong()
        && (domain.high() < domain.low()
            || Long.compareUnsigned(domain.high() - domain.low(), MOST_ENTRIES) < 0);
  }

  /** The base that {@link #of} would give, without making the curve. */
  static Node baseOf(Node node) {
    return node.curve().isPresent() ? node.curve().get().base() : node.value();
  }

  Range range() {
    return table.range();
  }
}
