package dev.fhekernel.processor.encode;

import dev.fhekernel.processor.encode.DecisionLists.DecisionList;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.ir.Terms;
import dev.fhekernel.processor.program.Curve;
import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Opcode;
import dev.fhekernel.processor.program.Range;
import dev.fhekernel.processor.program.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Encodes selections and logic, in the forms that leave long chains of them plain products. */
final class Selections {
  /** How far a condition is searched for a flag. */
  private static final int MOST_NESTING = 4;

  private final ResidueBuilder builder;
  private final Interpolation interpolation;
  private final Cancellation cancellation;
  private final Function<Node, Term> termOf;

  Selections(ResidueBuilder builder, Interpolation interpolation, Function<Node, Term> termOf) {
    this.builder = builder;
    this.interpolation = interpolation;
    this.termOf = termOf;
    cancellation = new Cancellation(builder);
  }

  Term not(Node node) {
    return cancellation.complement(termOf.apply(node.operand(0)));
  }

  /** Starting from a constant side keeps a chain of these a product, which can be balanced. */
  Term select(Node node, boolean mayShareTable) {
    boolean truth = !node.operand(1).isConstant();
    Term a = termOf.apply(node.operand(truth ? 1 : 2));
    Term b = termOf.apply(node.operand(truth ? 2 : 1));
    Term difference = builder.subtract(a, b);
    Term change = cancellation.cancelled(a, b).orElse(difference);
    Optional<Term> fused =
        mayShareTable
            ? fused(node, truth, difference).or(() -> fused(node, truth, change))
            : Optional.empty();
    if (fused.isPresent()) {
      return builder.add(b, fused.get());
    }
    Term test = termOf.apply(node.operand(0));
    Term condition = truth ? test : cancellation.complement(test);
    // The complement of 1 - c * (1 - a) is a plain product, so a chain of || is one too.
    return b.isConstant(1)
        ? cancellation.complement(builder.multiply(condition, cancellation.complement(a)))
        : builder.add(b, builder.multiply(condition, change));
  }

  /**
   * Each test is used once, and in a product of the kind that one fold gives for all. The values
   * before the one that is taken cancel exactly, and those after it are multiplied by zero.
   */
  Term firstMatch(DecisionList list) {
    List<Term> passes = new ArrayList<>();
    Term sum = termOf.apply(list.cases().get(0).value());
    for (DecisionLists.Case own : list.cases()) {
      Term test = termOf.apply(own.test());
      Term value = termOf.apply(own.value());
      Term next =
          own.addends().stream()
              .map(termOf)
              .reduce(termOf.apply(list.after(passes.size())), builder::add);
      passes.add(own.truth() ? cancellation.complement(test) : test);
      Term change =
          cancellation.cancelled(next, value).orElseGet(() -> builder.subtract(next, value));
      sum = builder.add(sum, builder.multiply(builder.product(passes), change));
    }
    return sum;
  }

  /**
   * A flag that a selection both tests and keeps, as in {@code if (hit && !seen) seen = true},
   * would be squared in each turn. Here the selection is split by that flag, which then occurs
   * once.
   */
  Optional<Term> byKeptFlag(Node node) {
    return node.operands().subList(1, 3).stream()
        .map(Node::bare)
        .filter(
            side ->
                side.isSecret()
                    && side.range().isWithin(Range.TRUTH)
                    && tests(node.operand(0), side, MOST_NESTING))
        .findFirst()
        .map(
            flag ->
                builder.select(
                    termOf.apply(flag),
                    where(node, flag, 1, MOST_NESTING + 1),
                    where(node, flag, 0, MOST_NESTING + 1)));
  }

  private static boolean tests(Node condition, Node flag, int depth) {
    Node bare = condition.bare();
    return bare.equals(flag)
        || (depth > 0
            && bare.id() > flag.id()
            && (bare.opcode() == Opcode.NOT || bare.opcode() == Opcode.SELECT)
            && bare.operands().stream().anyMatch(operand -> tests(operand, flag, depth - 1)));
  }

  /** A node's term where the flag has a value. */
  private Term where(Node node, Node flag, long value, int depth) {
    Node bare = node.bare();
    if (bare.equals(flag)) {
      return builder.terms().constant(value);
    }
    if (!tests(bare, flag, depth)) {
      return termOf.apply(node);
    }
    List<Term> operands =
        bare.operands().stream().map(operand -> where(operand, flag, value, depth - 1)).toList();
    return operands.size() == 1
        ? cancellation.complement(operands.get(0))
        : builder.select(operands.get(0), operands.get(1), operands.get(2));
  }

  /**
   * In {@code a > b ? a : b} the condition is a function of the very difference that it scales, so
   * their product is one table.
   */
  private Optional<Term> fused(Node selection, boolean truth, Term change) {
    return Curve.of(selection.operand(0))
        .flatMap(
            test -> {
              Term base = termOf.apply(test.base());
              if (!change.equals(base) && !Terms.areOpposite(change, base)) {
                return Optional.empty();
              }
              Table gated =
                  Table.of(test.table().domain(), x -> (test.table().at(x) != 0) == truth ? x : 0);
              Term product = interpolation.of(gated, base, selection.site());
              return Optional.of(change.equals(base) ? product : builder.negate(product));
            });
  }

  /**
   * A loop that may leave early asks for {@code a + (1 - a) * c}. As {@code 1 - (1 - a) * (1 - c)},
   * all its turns make one product of like factors.
   */
  Term either(Node node) {
    Term a = termOf.apply(node.operand(0));
    Term b = termOf.apply(node.operand(1));
    if (node.curve().isPresent()) {
      return builder.add(a, b);
    }
    Term notA = cancellation.complement(a);
    return cancellation
        .quotient(b, notA)
        .map(c -> cancellation.complement(builder.multiply(notA, cancellation.complement(c))))
        .orElseGet(() -> builder.add(a, b));
  }
}
