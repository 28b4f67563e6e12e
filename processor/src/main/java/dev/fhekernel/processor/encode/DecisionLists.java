package dev.fhekernel.processor.encode;

import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Opcode;
import dev.fhekernel.processor.program.Program;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Recognizes the selections that take the value of the first case that holds, as a search does. It
 * follows their evaluation, so early returns, breaks, flags and overwriting all read alike. What it
 * finds decides the polynomials of {@link Encoding#FIRST_MATCH}, and so must not change.
 */
final class DecisionLists {
  /** Fewer values are as quickly selected one by one. */
  private static final int LEAST_CHANGES = 4;

  private static final int MOST_CASES = 1024;

  /** How many parts of one condition are tried as the next test. */
  private static final int MOST_TESTS = 64;

  /** The selections within the value of one case, as in {@code return Math.abs(x)}. */
  private static final int MOST_VALUE_HEIGHT = 2;

  /**
   * Unless an earlier one has, it gives its value where its test has this truth.
   *
   * @param addends those of all later values
   */
  record Case(Node test, boolean truth, Node value, List<Node> addends) {}

  record DecisionList(List<Case> cases, Node otherwise) {
    /** The value that follows that of a case. */
    Node after(int index) {
      return index + 1 < cases.size() ? cases.get(index + 1).value() : otherwise;
    }

    private long changes() {
      return IntStream.range(0, cases.size())
          .filter(i -> !after(i).equals(cases.get(i).value()) || !cases.get(i).addends().isEmpty())
          .count();
    }
  }

  private final Map<Node, Integer> heights = new HashMap<>();
  private final Map<Node, Integer> uses = new HashMap<>();
  private final Map<Node, Optional<DecisionList>> known = new HashMap<>();

  DecisionLists(Program program) {
    program.results().forEach(result -> uses.merge(result.bare(), 1, Integer::sum));
    for (Node node : Node.reachable(program.results(), Node::sources)) {
      if (!node.isAlias()) {
        node.operands().forEach(operand -> uses.merge(operand.bare(), 1, Integer::sum));
        heights.put(node, heightFromOperands(node));
      }
    }
  }

  /** The cases of its last list that is no contest, or 0 if it has none. */
  static int lengthIn(Program program) {
    if (program.nodes().stream().noneMatch(DecisionLists::isSelection)) {
      return 0;
    }
    DecisionLists lists = new DecisionLists(program);
    Contests contests = new Contests(new Choices());
    return lists.heights.keySet().stream()
        .filter(node -> lists.heightOf(node) > 1)
        .sorted(Comparator.comparingInt(node -> -node.id()))
        .filter(node -> contests.of(node).isEmpty())
        .map(lists::of)
        .filter(Optional::isPresent)
        .mapToInt(list -> list.orElseThrow().cases().size())
        .findFirst()
        .orElse(0);
  }

  /** A function of one secret is a table instead, and a running maximum a tournament. */
  Optional<DecisionList> of(Node node) {
    return isSelection(node) && node.curve().isEmpty() && node.extremum().isEmpty()
        ? known.computeIfAbsent(node, this::read)
        : Optional.empty();
  }

  private static boolean isSelection(Node node) {
    return node.opcode() == Opcode.SELECT && !node.isAlias() && node.operand(0).isSecret();
  }

  private int heightFromOperands(Node node) {
    if (isSelection(node)) {
      return 1 + Math.max(heightOf(node.operand(1)), heightOf(node.operand(2)));
    }
    return node.opcode() == Opcode.ADD
        ? Math.max(heightOf(node.operand(0)), heightOf(node.operand(1)))
        : 0;
  }

  /** The most selections between a node and a value that it may have. */
  private int heightOf(Node node) {
    return heights.getOrDefault(node.bare(), 0);
  }

  private Optional<DecisionList> read(Node root) {
    List<Case> cases = new ArrayList<>();
    Suppositions passed = new Suppositions();
    Node rest = root;
    // A list can only end where all that was asked of a selection has been answered.
    int complete = 0;
    while (cases.size() < MOST_CASES
        && isSelection(rest)
        && (cases.isEmpty() || isOwn(rest, root))) {
      Optional<Case> next = nextCase(rest, passed, cases);
      if (next.isEmpty()) {
        break;
      }
      Case found = next.get();
      passed.suppose(found.test(), !found.truth());
      Node following = passed.valueOf(rest);
      List<Node> addends = new ArrayList<>();
      while (following.opcode() == Opcode.ADD
          && heightOf(following) > 0
          && isOwn(following, root)) {
        int taller = heightOf(following.operand(0)) > heightOf(following.operand(1)) ? 0 : 1;
        addends.add(following.operand(1 - taller));
        following = passed.valueOf(following.operand(taller));
      }
      cases.add(new Case(found.test(), found.truth(), found.value(), addends));
      complete = following.equals(rest) ? complete : cases.size();
      rest = following;
    }
    return Optional.of(new DecisionList(List.copyOf(cases.subList(0, complete)), rest))
        .filter(list -> list.changes() >= LEAST_CHANGES);
  }

  /** What others use too is computed once, by itself. */
  private boolean isOwn(Node node, Node root) {
    return node.equals(root) || uses.getOrDefault(node, 0) < 2;
  }

  /** A test like the last one, which lines them up, or else the one with the simplest value. */
  private Optional<Case> nextCase(Node selection, Suppositions passed, List<Case> earlier) {
    Optional<Case> simplest = Optional.empty();
    List<Node> tests = passed.openTests(selection.operand(0));
    for (Node test : tests.stream().filter(Node::isSecret).limit(MOST_TESTS).toList()) {
      for (boolean truth : List.of(true, false)) {
        Node value = passed.with(test, truth).valueOf(selection);
        if (!value.equals(selection) && heightOf(value) <= MOST_VALUE_HEIGHT) {
          Case own = new Case(test, truth, value, List.of());
          if (!earlier.isEmpty() && resembles(own, earlier.get(earlier.size() - 1))) {
            return Optional.of(own);
          }
          simplest =
              simplest
                  .filter(other -> heightOf(other.value()) <= heightOf(value))
                  .or(() -> Optional.of(own));
        }
      }
    }
    return simplest;
  }

  private boolean resembles(Case own, Case last) {
    return own.test().opcode() == last.test().opcode()
        && own.truth() == last.truth()
        && heightOf(own.value()) <= heightOf(last.value());
  }
}
