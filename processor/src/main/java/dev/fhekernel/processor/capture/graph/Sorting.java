package dev.fhekernel.processor.capture.graph;

import dev.fhekernel.processor.capture.graph.Scalar.Known;
import dev.fhekernel.processor.program.Opcode;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Sorts by ranks. All pairs are compared side by side, where a sorting network would compare the
 * outcomes of other comparisons, which is deep and has no digits.
 */
public final class Sorting {
  private Sorting() {}

  public static List<Scalar> ascending(List<Scalar> values, Arithmetic arithmetic) {
    if (values.stream().allMatch(Known.class::isInstance)) {
      return values.stream()
          .sorted(Comparator.comparingLong(value -> ((Known) value).value()))
          .toList();
    }
    Logic logic = arithmetic.logic();
    List<Scalar> ranks =
        IntStream.range(0, values.size()).mapToObj(i -> rank(values, i, arithmetic)).toList();
    return IntStream.range(0, values.size())
        .mapToObj(Known::ofInt)
        .map(
            place ->
                logic.oneOf(ranks.stream().map(rank -> logic.equal(rank, place)).toList(), values))
        .toList();
  }

  /** How many come before one value. Of equal values, the earlier does. */
  private static Scalar rank(List<Scalar> values, int own, Arithmetic arithmetic) {
    Logic logic = arithmetic.logic();
    Scalar rank = Known.ofInt(0);
    for (int other = 0; other < values.size(); other++) {
      Scalar precedes =
          other < own
              ? logic.atMost(values.get(other), values.get(own))
              : other > own ? logic.less(values.get(other), values.get(own)) : Scalar.FALSE;
      rank = arithmetic.apply(Opcode.ADD, rank, precedes.as(rank.type()));
    }
    return rank;
  }
}
