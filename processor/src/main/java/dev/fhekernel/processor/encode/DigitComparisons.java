package dev.fhekernel.processor.encode;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.program.Node;
import dev.fhekernel.runtime.internal.plan.ClearProgram.Operator;
import dev.fhekernel.runtime.internal.plan.Digit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Compares a secret input with another, with a plain value or with a constant, digit by digit. One
 * is greater where some digit is, and all above it are equal.
 */
final class DigitComparisons {
  /** An input is compared with a secret input, or with a step of the clear program. */
  sealed interface Other {}

  record Input(Node input) implements Other {}

  record Plain(int step) implements Other {}

  record Constant(long value) implements Other {}

  private final ResidueBuilder builder;
  private final Indicators indicators;
  private final int mostBits;

  DigitComparisons(ResidueBuilder builder, Indicators indicators, int mostBits) {
    this.builder = builder;
    this.indicators = indicators;
    this.mostBits = mostBits;
  }

  Term equal(Node x, Other other) {
    return group(List.of(digits(x, other).stream().map(digit -> equal(x, other, digit)).toList()));
  }

  Term greater(Node x, Other other) {
    return ordered(x, other, 1, false);
  }

  /** Against a constant, this is one minus the opposite, as there are indicators only for that. */
  Term atMost(Node x, Other other) {
    return other instanceof Constant
        ? builder.subtract(builder.terms().constant(1), greater(x, other))
        : ordered(x, other, -1, true);
  }

  /** Takes no constant. */
  Term less(Node x, Other other) {
    return ordered(x, other, -1, false);
  }

  /** Whether x is on the side of the other that the sign gives. A tie is left to the last digit. */
  private Term ordered(Node x, Other other, int sign, boolean orEqual) {
    List<Digit> digits = digits(x, other);
    List<Term> equalAbove = new ArrayList<>();
    List<List<Term>> rows = new ArrayList<>();
    for (Digit digit : digits) {
      boolean last = equalAbove.size() + 1 == digits.size();
      List<Term> row = new ArrayList<>(equalAbove);
      row.add(sum(beyond(x, other, digit, sign, last && orEqual ? 0 : 1)));
      rows.add(row);
      equalAbove.add(last ? null : equal(x, other, digit));
    }
    return group(rows);
  }

  private Term group(List<List<Term>> rows) {
    List<List<Term>> needed =
        rows.stream()
            .filter(row -> row.stream().noneMatch(factor -> factor.isConstant(0)))
            .map(row -> row.stream().filter(factor -> !factor.isConstant(1)).toList())
            .map(row -> row.isEmpty() ? List.of(builder.terms().constant(1)) : row)
            .toList();
    Term sum =
        needed.stream().map(builder::product).reduce(builder.terms().constant(0), builder::add);
    return builder.terms().group(sum, needed);
  }

  /** One digit's outcome is a group of its own, for where the whole does not fit a row. */
  private Term sum(Term outcome) {
    return builder.terms().group(outcome, List.of(List.of(outcome)));
  }

  /** As few as the base allows, and then as small as they can be. */
  private List<Digit> digits(Node x, Other other) {
    Node[] inputs = other instanceof Input y ? new Node[] {x, y.input()} : new Node[] {x};
    int count = indicators.digits(mostBits, inputs).size();
    return IntStream.rangeClosed(1, mostBits)
        .mapToObj(bits -> indicators.digits(bits, inputs))
        .filter(digits -> digits.size() <= count)
        .findFirst()
        .orElseThrow();
  }

  private Term equal(Node x, Other other, Digit digit) {
    if (other instanceof Constant constant) {
      return indicators.equals(x, digit, digit.of(constant.value()));
    }
    return sum(
        indicators.function(
            x,
            digit,
            v ->
                other instanceof Input y
                    ? indicators.equals(y.input(), digit, v)
                    : test(Operator.EQUAL, other, digit, v)));
  }

  /**
   * Whether the digit of x is at least the gap above the other's, or below if the sign is negative.
   */
  private Term beyond(Node x, Other other, Digit digit, int sign, int gap) {
    if (other instanceof Constant constant) {
      return indicators.exceeds(x, digit, digit.of(constant.value()));
    }
    if (other instanceof Input y) {
      Node high = sign > 0 ? x : y.input();
      return indicators.function(
          sign > 0 ? y.input() : x,
          digit,
          v -> gap == 1 ? indicators.exceeds(high, digit, v) : indicators.reaches(high, digit, v));
    }
    return indicators.function(
        x,
        digit,
        v -> {
          // To be beyond or equal is not to be beyond on the other side.
          Term strict =
              (sign > 0) == (gap == 1)
                  ? test(Operator.LESS, other, digit, v)
                  : above(other, digit, v);
          return gap == 1 ? strict : builder.subtract(builder.terms().constant(1), strict);
        });
  }

  private Term above(Other plain, Digit digit, long value) {
    return builder.clear(
        builder.apply(Operator.LESS, builder.literal(value), digitOf(plain, digit)));
  }

  /** Tests a plain value's digit against a constant. */
  private Term test(Operator operator, Other plain, Digit digit, long value) {
    return builder.clear(builder.apply(operator, digitOf(plain, digit), builder.literal(value)));
  }

  private int digitOf(Other plain, Digit digit) {
    int step = ((Plain) plain).step();
    step =
        digit.shift() == 0
            ? step
            : builder.apply(Operator.SHIFT_RIGHT, step, builder.literal(digit.shift()));
    return digit.mask() == Digit.HIGHEST
        ? step
        : builder.apply(Operator.AND, step, builder.literal(digit.mask()));
  }
}
