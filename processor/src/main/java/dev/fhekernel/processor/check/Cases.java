package dev.fhekernel.processor.check;

import dev.fhekernel.processor.check.Fingerprints.Print;
import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Opcode;
import dev.fhekernel.processor.program.Range;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Fingerprints a compound condition by its truth table. Thresholds on one value split it into
 * intervals, so {@code p > 3 || p > 5} comes out as {@code p > 3}: which is what capture makes of
 * it, but not of {@code p > 5 || p > 3}.
 */
final class Cases {
  private static final int MOST_PARTS = 64;
  private static final int MOST_CASES = 1024;

  /** A test of {@code sign * subject + offset} against zero. */
  private record Test(BigInteger subject, int sign, long offset) {}

  /** An interval of a subject: one of its values, and the fingerprint of being in it. */
  private record Interval(long value, Print weight) {}

  private final Fingerprints prints;
  private final Map<Node, Long> offsets = new HashMap<>();

  Cases(Fingerprints prints) {
    this.prints = prints;
  }

  /** Empty unless the node is a compound condition of few cases. */
  Optional<Print> of(Node node) {
    List<Node> parts = new ArrayList<>(List.of(node));
    for (int i = 0; i < parts.size() && parts.size() <= MOST_PARTS; i++) {
      if (isCompound(parts.get(i))) {
        parts.get(i).sources().stream().filter(part -> !parts.contains(part)).forEach(parts::add);
      }
    }
    if (!isCompound(node) || parts.size() > MOST_PARTS) {
      return Optional.empty();
    }
    Map<Node, Test> tests = new HashMap<>();
    Map<Print, SortedSet<Long>> thresholds = new TreeMap<>(Comparator.comparing(Print::value));
    parts.stream()
        .filter(part -> !isCompound(part) && !part.isConstant())
        .forEach(part -> tests.put(part, test(part, thresholds)));
    // A flag that is also compared turns at 1.
    thresholds.forEach(
        (subject, own) -> {
          if (!own.isEmpty()
              && tests.keySet().stream()
                  .anyMatch(
                      part ->
                          !part.isComparison()
                              && tests.get(part).subject().equals(subject.value()))) {
            own.add(1L);
          }
        });
    if (thresholds.values().stream()
            .mapToDouble(own -> Math.max(2, own.size() + 1))
            .reduce(1, (a, b) -> a * b)
        > MOST_CASES) {
      return Optional.empty();
    }
    Map<BigInteger, List<Interval>> intervals = new LinkedHashMap<>();
    thresholds.forEach((subject, own) -> intervals.put(subject.value(), intervals(subject, own)));
    return Optional.of(sum(node, tests, List.copyOf(intervals.entrySet()), new HashMap<>()));
  }

  private static boolean isCompound(Node node) {
    return (node.isAlias()
            || node.opcode() == Opcode.NOT
            || node.opcode() == Opcode.SELECT
            || node.opcode() == Opcode.EITHER)
        && node.sources().stream().allMatch(source -> source.range().isWithin(Range.TRUTH));
  }

  /**
   * Also notes the values from which the outcome may be another. A mere flag is its own subject.
   */
  private Test test(Node part, Map<Print, SortedSet<Long>> thresholds) {
    if (!part.isComparison()) {
      Print flag = prints.exact(part);
      thresholds.putIfAbsent(flag, new TreeSet<>());
      return new Test(flag.value(), 1, 0);
    }
    // Any offset is sound. This one is the same however the sides are written, and cannot overflow.
    long offset = (offsetOf(part.operand(0)) - offsetOf(part.operand(1))) % (1L << 61);
    Print rest = prints.minus(prints.difference(part), prints.constant(offset));
    Print negated = prints.minus(prints.constant(0), rest);
    int sign = rest.value().compareTo(negated.value()) < 0 ? 1 : -1;
    Print subject = sign > 0 ? rest : negated;
    thresholds
        .computeIfAbsent(subject, first -> new TreeSet<>())
        .addAll(List.of(-sign * offset, 1 - sign * offset));
    return new Test(subject.value(), sign, offset);
  }

  /** The value where all that is not arithmetic is zero. */
  private long offsetOf(Node node) {
    Long known = offsets.get(node);
    if (known == null) {
      if (node.isAlias()) {
        known = offsetOf(node.aliased());
      } else if (node.opcode().isArithmetic()) {
        known =
            node.opcode()
                .asJava(ScalarType.LONG, offsetOf(node.operand(0)), offsetOf(node.operand(1)));
      } else {
        known = node.isConstant() ? node.constant() : 0;
      }
      offsets.put(node, known);
    }
    return known;
  }

  private List<Interval> intervals(Print subject, SortedSet<Long> thresholds) {
    Print one = prints.constant(1);
    if (thresholds.isEmpty()) {
      return List.of(new Interval(0, prints.minus(one, subject)), new Interval(1, subject));
    }
    List<Interval> intervals = new ArrayList<>();
    Interval rest = new Interval(thresholds.first() - 1, one);
    for (long threshold : thresholds) {
      Print above = prints.isNatural(prints.minus(subject, prints.constant(threshold)));
      intervals.add(new Interval(rest.value(), prints.minus(rest.weight(), above)));
      rest = new Interval(threshold, above);
    }
    intervals.add(rest);
    return intervals;
  }

  /** Over all cases of the subjects that have no value yet. */
  private Print sum(
      Node node,
      Map<Node, Test> tests,
      List<Map.Entry<BigInteger, List<Interval>>> open,
      Map<BigInteger, Long> values) {
    if (open.isEmpty()) {
      return prints.constant(outcome(node, tests, values, new HashMap<>()));
    }
    Print sum = prints.constant(0);
    for (Interval interval : open.get(0).getValue()) {
      values.put(open.get(0).getKey(), interval.value());
      sum =
          prints.plus(
              sum,
              prints.times(
                  interval.weight(), sum(node, tests, open.subList(1, open.size()), values)));
    }
    return sum;
  }

  private static long outcome(
      Node node, Map<Node, Test> tests, Map<BigInteger, Long> values, Map<Node, Long> known) {
    Test test = tests.get(node);
    if (test != null) {
      long value = test.sign() * values.get(test.subject()) + test.offset();
      return (node.opcode() == Opcode.LESS
              ? value < 0
              : node.opcode() == Opcode.EQUAL ? value == 0 : value > 0)
          ? 1
          : 0;
    }
    if (!known.containsKey(node)) {
      long[] of =
          node.sources().stream()
              .mapToLong(source -> outcome(source, tests, values, known))
              .toArray();
      known.put(
          node,
          node.isAlias()
              ? of[0]
              : switch (node.opcode()) {
                case NOT -> 1 - of[0];
                case EITHER -> of[0] + of[1];
                case SELECT -> of[of[0] != 0 ? 1 : 2];
                default -> node.constant();
              });
    }
    return known.get(node);
  }
}
