package dev.fhekernel.processor.program;

import dev.fhekernel.runtime.internal.plan.PureFunction;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * An instruction, and what is known of its value wherever it is valid. {@link ProgramBuilder} makes
 * each once, so they compare by identity.
 */
public final class Node {
  // A kernel may have millions, so a node is one small object unless it has something rare.
  private final int id;
  private final Opcode opcode;
  private final Object detail;
  private final boolean secret;
  private final Site site;
  private final Range range;

  /** Each is null if there are fewer operands. */
  private final Node first;

  private final Node second;
  private final Rare rare;

  /** Each part is null where a node does not have it. The operands are given if they exceed two. */
  private record Rare(
      List<Node> operands, Node value, Curve curve, Node argument, Extremum extremum) {
    static final Rare NOTHING = new Rare(null, null, null, null, null);

    static Rare of(List<Node> operands, Insight insight) {
      return operands.size() <= 2 && insight.isRangeAlone()
          ? NOTHING
          : new Rare(
              operands.size() <= 2 ? null : operands,
              insight.value().orElse(null),
              insight.curve().orElse(null),
              insight.argument().orElse(null),
              insight.extremum().orElse(null));
    }
  }

  /** A selection that gives the greater of two values, or the lesser. */
  public record Extremum(boolean greatest, Node first, Node second) {}

  Node(int id, Instruction instruction, boolean secret, Site site, Insight insight) {
    this.id = id;
    this.secret = secret;
    this.site = site;
    List<Node> operands = instruction.operands();
    opcode = instruction.opcode();
    detail = instruction.detail();
    range = insight.range();
    first = operands.isEmpty() ? null : operands.get(0);
    second = operands.size() < 2 ? null : operands.get(1);
    rare = Rare.of(operands, insight);
  }

  /** Greater than that of every node that it refers to. */
  public int id() {
    return id;
  }

  public Instruction instruction() {
    return new Instruction(opcode, operands(), detail);
  }

  boolean computes(Instruction instruction) {
    List<Node> operands = instruction.operands();
    if (opcode != instruction.opcode() || arity() != operands.size()) {
      return false;
    }
    for (int i = 0; i < operands.size(); i++) {
      if (!operand(i).equals(operands.get(i))) {
        return false;
      }
    }
    return detail.equals(instruction.detail());
  }

  public Opcode opcode() {
    return opcode;
  }

  /** See {@link Instruction}. */
  public Object detail() {
    return detail;
  }

  /** The number of its operands. */
  public int arity() {
    return first == null
        ? 0
        : second == null ? 1 : rare.operands() == null ? 2 : rare.operands().size();
  }

  public List<Node> operands() {
    return switch (arity()) {
      case 0 -> List.of();
      case 1 -> List.of(first);
      case 2 -> List.of(first, second);
      default -> rare.operands();
    };
  }

  public Node operand(int position) {
    return position == 0 && first != null
        ? first
        : position == 1 && second != null ? second : operands().get(position);
  }

  /** The nodes that its value is computed from. A path only tells of a range. */
  public List<Node> sources() {
    return isAlias() ? List.of(aliased()) : operands();
  }

  /** Whether it depends on a secret input. */
  public boolean isSecret() {
    return secret;
  }

  /** The expression that first computed it. */
  public Site site() {
    return site;
  }

  public Range range() {
    return range;
  }

  /** The same integer without what a path tells of it. Nodes that share this are equal. */
  public Node value() {
    return rare.value() == null ? this : rare.value();
  }

  /** Its values as a function of one other secret, if that has few. */
  public Optional<Curve> curve() {
    return Optional.ofNullable(rare.curve());
  }

  /** The one number that it depends on: a comparison's difference, or its operands as a pair. */
  public Optional<Node> argument() {
    return Optional.ofNullable(rare.argument());
  }

  public Optional<Extremum> extremum() {
    return Optional.ofNullable(rare.extremum());
  }

  /** Whether it only gives another node's value a range: on a path, or where two paths meet. */
  public boolean isAlias() {
    return opcode == Opcode.GIVEN || (opcode == Opcode.SELECT && instruction().isAlias());
  }

  /** The node that an alias equals. */
  public Node aliased() {
    return opcode() == Opcode.GIVEN ? operand(0) : value();
  }

  /** Without the ranges that paths give it. */
  public Node bare() {
    return isAlias() ? aliased().bare() : this;
  }

  /** Whether it multiplies two functions of one secret, and one of them is more than arithmetic. */
  public boolean isProductOfTables() {
    return Analysis.isTable(instruction(), curve());
  }

  /** Whether it is an input, a constant, or an operation that a ring modulo a prime has too. */
  public boolean isRingOperation() {
    return first == null
        || opcode().isArithmetic()
        || opcode() == Opcode.REDUCE
        || opcode() == Opcode.RETURNED;
  }

  public boolean isComparison() {
    return opcode() == Opcode.LESS || opcode() == Opcode.EQUAL;
  }

  /** Whether it is its first operand modulo a positive constant, however it was written. */
  public boolean isReduction() {
    return opcode() == Opcode.REDUCE
        || (opcode() == Opcode.FLOOR_MODULO
            && operand(1).isConstant()
            && operand(1).constant() > 0
            && !OperatorRanges.mayWrap(opcode(), type(), operand(0).range(), operand(1).range()));
  }

  public boolean isConstant() {
    return opcode() == Opcode.CONSTANT;
  }

  public boolean is(long constant) {
    return isConstant() && constant() == constant;
  }

  public long constant() {
    return (Long) detail;
  }

  public Instruction.Element element() {
    return (Instruction.Element) detail;
  }

  public Instruction.Array array() {
    return (Instruction.Array) detail;
  }

  public Table table() {
    return (Table) detail;
  }

  public PureFunction function() {
    return (PureFunction) detail;
  }

  public ScalarType type() {
    return (ScalarType) detail;
  }

  /** The roots and all that the edges lead to from them, in the order of their ids. */
  public static List<Node> reachable(Collection<Node> roots, Function<Node, List<Node>> edges) {
    BitSet seen = new BitSet();
    List<Node> found = new ArrayList<>();
    Deque<Node> pending = new ArrayDeque<>(roots);
    while (!pending.isEmpty()) {
      Node node = pending.pop();
      if (!seen.get(node.id)) {
        seen.set(node.id);
        found.add(node);
        edges.apply(node).forEach(pending::push);
      }
    }
    if (found.size() < seen.length() / Long.SIZE) {
      found.sort(Comparator.comparingInt(Node::id));
      return found;
    }
    // Comparing would fetch each node from memory many times.
    Node[] byId = new Node[seen.length()];
    found.forEach(node -> byId[node.id] = node);
    found.clear();
    seen.stream().forEach(id -> found.add(byId[id]));
    return found;
  }

  @Override
  public boolean equals(Object other) {
    return this == other;
  }

  /** From the id, so that hash tables of nodes iterate alike in every run. */
  @Override
  public int hashCode() {
    return (id * 0x9E3779B1) >>> 4;
  }

  @Override
  public String toString() {
    return opcode() + "#" + id;
  }
}
