package dev.fhekernel.processor.capture.graph;

import com.sun.source.util.TreePath;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.ir.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** Makes nodes, each once, and simplifies them by identities that hold for all integers. */
public final class Graph {
  /** The most nodes, table entries and array elements that a kernel may make. */
  private static final int MOST_SIZE = 3_000_000;

  /** How far a difference looks into two sums for a part that they share. */
  private static final int MOST_EXPANSIONS = 24;

  /** Shared factors can make a product exponentially long. Past this, they stay closed. */
  private static final int MOST_FACTORS = 4096;

  private record Key(Node.Function function, List<Node> operands) {}

  private final Map<Key, Node> nodes = new HashMap<>();
  private long size;
  private TreePath site;

  /** Later nodes are attributed to this expression. */
  public void moveTo(TreePath expression) {
    site = expression;
  }

  /** Counts towards the limit on a kernel's size. */
  public void charge(long amount) {
    size += amount;
    if (size > MOST_SIZE) {
      throw Problem.TOO_LARGE.fault(MOST_SIZE);
    }
  }

  public Node node(Node.Function function, Node... operands) {
    return nodes.computeIfAbsent(
        new Key(function, List.of(operands)),
        key -> {
          // Interpolating a table takes quadratic time.
          long entries = function instanceof Node.Lookup lookup ? lookup.values().size() : 1;
          charge(entries + entries * entries / 1024);
          return new Node(nodes.size(), function, key.operands(), site);
        });
  }

  public Node literal(long value) {
    return node(new Node.Literal(value));
  }

  Node add(Node a, Node b) {
    return a.is(0) ? b : b.is(0) ? a : commutative(Term.Kind.ADD, a, b);
  }

  Node negate(Node a) {
    if (a.function() instanceof Node.Literal literal && literal.value() != Long.MIN_VALUE) {
      return literal(-literal.value());
    }
    return a.is(Term.Kind.NEGATE) ? a.operands().get(0) : node(new Node.Ring(Term.Kind.NEGATE), a);
  }

  /** {@code b - a} is made as the negation of {@code a - b}, so that comparisons share it. */
  Node subtract(Node a, Node b) {
    if (a.equals(b)) {
      return literal(0);
    }
    if (a.function() instanceof Node.Literal || b.function() instanceof Node.Literal) {
      return add(a, negate(b));
    }
    return a.id() < b.id() ? node(new Node.Ring(Term.Kind.SUBTRACT), a, b) : negate(subtract(b, a));
  }

  Node multiply(Node a, Node b) {
    if (a.function() instanceof Node.Literal && !(b.function() instanceof Node.Literal)) {
      return multiply(b, a);
    }
    if (b.is(0)) {
      return b;
    }
    return b.is(1) ? a : b.is(-1) ? negate(a) : commutative(Term.Kind.MULTIPLY, a, b);
  }

  /** {@code 1 - a}. */
  Node complement(Node a) {
    return cancelled(literal(1), a).orElseGet(() -> subtract(literal(1), a));
  }

  /** What is left of a product without the factors of another, if it has them all. */
  Optional<Node> quotient(Node product, Node divisor) {
    List<Node> left = factors(product);
    return factors(divisor).stream().allMatch(left::remove)
        ? Optional.of(left.stream().reduce(literal(1), this::multiply))
        : Optional.empty();
  }

  private static List<Node> factors(Node product) {
    List<Node> factors = new ArrayList<>();
    Deque<Node> pending = new ArrayDeque<>(List.of(product));
    while (!pending.isEmpty()) {
      Node node = pending.pop();
      if (node.is(Term.Kind.MULTIPLY) && factors.size() + pending.size() < MOST_FACTORS) {
        node.operands().forEach(pending::push);
      } else {
        factors.add(node);
      }
    }
    return factors;
  }

  /** {@code a - b} without what the two share, if they share something: (s + x) - s is x. */
  Optional<Node> cancelled(Node a, Node b) {
    NavigableMap<Node, Long> sum = new TreeMap<>(Comparator.comparingInt(Node::id));
    Optional<Map<Node, Long>> shortest = Optional.empty();
    accumulate(sum, a, 1);
    if (accumulate(sum, b, -1)) {
      return Optional.of(literal(0));
    }
    for (int i = 0; i < MOST_EXPANSIONS; i++) {
      Optional<Node> newest = sum.descendingKeySet().stream().filter(Graph::isSum).findFirst();
      if (newest.isEmpty()) {
        break;
      }
      Node node = newest.get();
      long weight = sum.remove(node);
      List<Node> operands = node.operands();
      boolean cancels = operands.size() == 2 && accumulate(sum, operands.get(0), weight);
      Node last = operands.get(operands.size() - 1);
      cancels |= accumulate(sum, last, node.is(Term.Kind.ADD) ? weight : -weight);
      shortest = cancels ? Optional.of(new LinkedHashMap<>(sum)) : shortest;
    }
    return shortest.map(this::total);
  }

  /** Returns whether the node's weight has come to zero. */
  private boolean accumulate(Map<Node, Long> sum, Node node, long weight) {
    if (node.is(-1)) {
      return accumulate(sum, literal(1), -weight);
    }
    return sum.merge(node, weight, (x, y) -> x + y == 0 ? null : x + y) == null;
  }

  private Node total(Map<Node, Long> sum) {
    Node total = literal(0);
    for (Map.Entry<Node, Long> entry : sum.entrySet()) {
      total = add(total, multiply(entry.getKey(), literal(entry.getValue())));
    }
    return total;
  }

  private static boolean isSum(Node node) {
    return node.function() instanceof Node.Ring ring && ring.kind() != Term.Kind.MULTIPLY;
  }

  private Node commutative(Term.Kind kind, Node a, Node b) {
    return a.id() <= b.id() ? node(new Node.Ring(kind), a, b) : node(new Node.Ring(kind), b, a);
  }
}
