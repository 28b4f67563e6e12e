package dev.fhekernel.processor.program;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What conditions and paths imply, and what that does to a value's range. */
final class Conditions {
  private static final Range ZERO = Range.of(0, 0);

  private final ProgramBuilder builder;
  private final Curves curves;
  private final Map<Node, Facts> whenTrue = new HashMap<>();
  private final Map<Node, Facts> whenFalse = new HashMap<>();

  Conditions(ProgramBuilder builder, Curves curves) {
    this.builder = builder;
    this.curves = curves;
  }

  /** What holds where a condition, or a path, has the given value. */
  Facts factsOf(Node condition, boolean truth) {
    Map<Node, Facts> known = truth ? whenTrue : whenFalse;
    Facts facts = known.get(condition);
    if (facts == null) {
      facts = derived(condition, truth);
      known.put(condition, facts);
    }
    return facts;
  }

  private Facts derived(Node condition, boolean truth) {
    if (condition.opcode() == Opcode.WHEN || condition.opcode() == Opcode.UNLESS) {
      return truth
          ? factsOf(condition.operand(0), true)
              .and(factsOf(condition.operand(1), condition.opcode() == Opcode.WHEN))
          : Facts.NONE;
    }
    long value = truth ? 1 : 0;
    Facts facts = implied(condition, truth).with(condition, Range.of(value, value));
    return condition
        .curve()
        .map(curve -> facts.with(curve.base(), curve.table().where(value)))
        .orElse(facts);
  }

  private Facts implied(Node condition, boolean truth) {
    return switch (condition.opcode()) {
      case NOT -> factsOf(condition.operand(0), !truth);
      case GIVEN -> factsOf(condition.operand(0), truth);
      case LESS ->
          truth
              ? ordered(condition.operand(0), condition.operand(1), 1)
              : ordered(condition.operand(1), condition.operand(0), 0);
      case EQUAL -> equal(condition, truth);
      case SELECT -> selected(condition, truth);
      default -> Facts.NONE;
    };
  }

  private Facts ordered(Node low, Node high, int gap) {
    return Facts.NONE
        .with(low, high.range().below(gap))
        .with(high, low.range().above(gap))
        .with(builder.apply(Opcode.SUBTRACT, low, high), ZERO.below(gap))
        .with(builder.apply(Opcode.SUBTRACT, high, low), ZERO.above(gap));
  }

  private static Facts equal(Node test, boolean truth) {
    Node a = test.operand(0);
    Node b = test.operand(1);
    return truth
        ? Facts.NONE.with(a, b.range()).with(b, a.range())
        : Facts.NONE
            .with(a, without(a, b))
            .with(b, without(b, a))
            .with(test.argument().orElseThrow(), Range.NON_ZERO);
  }

  private static Range without(Node value, Node excluded) {
    if (!excluded.isConstant()) {
      return Range.ANY;
    }
    if (value.range().min().equals(excluded.range().min())) {
      return excluded.range().above(1);
    }
    if (value.range().max().equals(excluded.range().max())) {
      return excluded.range().below(1);
    }
    return excluded.is(0) ? Range.NON_ZERO : Range.ANY;
  }

  /** If one side cannot have the outcome, the other was selected and has it. */
  private Facts selected(Node selection, boolean outcome) {
    long opposite = outcome ? 0 : 1;
    boolean first = selection.operand(2).is(opposite);
    Node side = selection.operand(first ? 1 : 2);
    return (first || selection.operand(1).is(opposite)) && side.range().isWithin(Range.TRUTH)
        ? factsOf(selection.operand(0), first).and(factsOf(side, outcome))
        : Facts.NONE;
  }

  /** What is known of a node where the facts hold. */
  Insight narrowed(Node node, Facts facts) {
    Insight insight = Insight.of(node.range()).equalTo(node.value());
    insight =
        insight.along(
            node.curve()
                .map(
                    curve ->
                        facts
                            .on(curve.base())
                            .map(bounds -> curves.restricted(curve, bounds))
                            .orElse(curve)));
    return insight.in(
        facts.on(node.value()).map(insight.range()::narrowed).orElse(insight.range()));
  }

  /** Whether {@code condition ? a : b} is the greater or the lesser of what it compares. */
  Optional<Node.Extremum> extremum(Node condition, Node a, Node b) {
    boolean negated = condition.opcode() == Opcode.NOT;
    Node test = negated ? condition.operand(0) : condition;
    if (test.opcode() != Opcode.LESS) {
      return Optional.empty();
    }
    Node low = test.operand(negated ? 1 : 0);
    Node high = test.operand(negated ? 0 : 1);
    return Stream.of(true, false)
        .filter(
            greatest ->
                isWhere(condition, true, a, greatest ? high : low)
                    && isWhere(condition, false, b, greatest ? low : high))
        .findFirst()
        .map(greatest -> new Node.Extremum(greatest, low, high));
  }

  /** A side has been narrowed by its condition, perhaps to a constant. */
  private boolean isWhere(Node condition, boolean truth, Node side, Node operand) {
    return side.value().equals(operand.value())
        || (side.isConstant()
            && narrowed(operand, factsOf(condition, truth)).range().isWithin(side.range()));
  }
}
