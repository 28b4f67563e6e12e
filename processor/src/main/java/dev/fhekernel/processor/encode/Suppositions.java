package dev.fhekernel.processor.encode;

import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Opcode;
import dev.fhekernel.processor.program.Range;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Evaluates selections as far as the supposed truths of some tests decide them. It looks only at
 * the operands that the method would, so each node that it reaches is valid there.
 */
final class Suppositions {
  private final Map<Node, Boolean> outer;
  private final Map<Node, Boolean> truths = new HashMap<>();
  private final Set<Node> open = new HashSet<>();

  Suppositions() {
    this(Map.of());
  }

  private Suppositions(Map<Node, Boolean> outer) {
    this.outer = outer;
  }

  void suppose(Node test, boolean truth) {
    truths.put(test, truth);
    open.clear();
  }

  /** A trial with one more, which leaves these as they are. */
  Suppositions with(Node test, boolean truth) {
    Suppositions trial = new Suppositions(truths);
    trial.suppose(test, truth);
    return trial;
  }

  /** The node that it equals, past all selections that are decided. */
  Node valueOf(Node node) {
    Node bare = node.bare();
    return bare.opcode() == Opcode.SELECT
        ? truthOf(bare.operand(0)).map(truth -> valueOf(bare.operand(truth ? 1 : 2))).orElse(bare)
        : bare;
  }

  /**
   * What an undecided condition waits for: the test that it asks first, then what asks that, and so
   * on up to itself.
   */
  List<Node> openTests(Node condition) {
    Deque<Node> tests = new ArrayDeque<>();
    Optional<Node> next = Optional.of(valueOf(condition));
    while (next.isPresent()) {
      Node test = next.get();
      boolean isHalfDecided =
          test.opcode() == Opcode.EITHER && truthOf(test.operand(0)).isPresent();
      if (!isHalfDecided && test.opcode() != Opcode.NOT) {
        tests.push(test);
      }
      next = (isHalfDecided ? Optional.of(test.operand(1)) : askedFirst(test)).map(this::valueOf);
    }
    return List.copyOf(tests);
  }

  /** A comparison waits for a selection, as in {@code if (found < 0 && …) found = i}. */
  private Optional<Node> askedFirst(Node test) {
    return switch (test.opcode()) {
      case NOT, EITHER, SELECT -> Optional.of(test.operand(0));
      case LESS, EQUAL ->
          test.operands().stream()
              .map(this::valueOf)
              .filter(operand -> operand.opcode() == Opcode.SELECT)
              .map(selection -> selection.operand(0))
              .findFirst();
      default -> Optional.empty();
    };
  }

  private Optional<Boolean> truthOf(Node condition) {
    Node bare = condition.bare();
    Boolean known = truths.getOrDefault(bare, outer.get(bare));
    if (known != null || open.contains(bare)) {
      return Optional.ofNullable(known);
    }
    Optional<Boolean> truth = derived(bare);
    truth.ifPresentOrElse(found -> truths.put(bare, found), () -> open.add(bare));
    return truth;
  }

  private Optional<Boolean> derived(Node condition) {
    return switch (condition.opcode()) {
      case CONSTANT -> Optional.of(!condition.is(0));
      case NOT -> truthOf(condition.operand(0)).map(truth -> !truth);
      case EITHER ->
          truthOf(condition.operand(0))
              .flatMap(first -> first ? Optional.of(true) : truthOf(condition.operand(1)));
      case SELECT ->
          truthOf(condition.operand(0)).flatMap(truth -> truthOf(condition.operand(truth ? 1 : 2)));
      case LESS, EQUAL -> compared(condition);
      default -> Optional.empty();
    };
  }

  /** By the ranges of what its operands have come to. */
  private Optional<Boolean> compared(Node comparison) {
    Range a = valueOf(comparison.operand(0)).range();
    Range b = valueOf(comparison.operand(1)).range();
    if (!a.fitsLong() || !b.fitsLong()) {
      return Optional.empty();
    }
    boolean isLess = comparison.opcode() == Opcode.LESS;
    if (a.high() < b.low() || a.low() > b.high()) {
      return Optional.of(isLess && a.high() < b.low());
    }
    return (isLess ? a.low() == b.high() : a.isSingle() && b.isSingle())
        ? Optional.of(!isLess)
        : Optional.empty();
  }
}
