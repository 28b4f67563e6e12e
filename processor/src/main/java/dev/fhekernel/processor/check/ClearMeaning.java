package dev.fhekernel.processor.check;

import dev.fhekernel.processor.lower.PlanChecker;
import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Opcode;
import dev.fhekernel.processor.program.ProgramBuilder;
import dev.fhekernel.processor.program.Range;
import dev.fhekernel.runtime.internal.plan.ClearProgram;
import dev.fhekernel.runtime.internal.plan.ClearProgram.Operator;
import dev.fhekernel.runtime.internal.plan.PureFunction;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The steps of a clear program as nodes, so that they are compared by what they compute. */
final class ClearMeaning {
  private static final List<ScalarType> NARROW =
      List.of(ScalarType.BYTE, ScalarType.SHORT, ScalarType.CHAR, ScalarType.INT);

  private final List<ClearProgram.Step> steps;
  private final ProgramBuilder builder;
  private final Node[] nodes;

  ClearMeaning(ClearProgram program, ProgramBuilder builder) {
    steps = program.steps();
    this.builder = builder;
    nodes = new Node[steps.size()];
  }

  Node of(int step) {
    if (nodes[step] == null) {
      nodes[step] = meaning(steps.get(step));
    }
    return nodes[step];
  }

  /** The comparisons among all steps. */
  List<Node> comparisons() {
    return Node.reachable(
            IntStream.range(0, nodes.length).mapToObj(this::of).toList(), Node::sources)
        .stream()
        .filter(Node::isComparison)
        .toList();
  }

  private Node meaning(ClearProgram.Step step) {
    if (step instanceof ClearProgram.Argument argument) {
      return builder.input(argument.parameter(), argument.index());
    }
    if (step instanceof ClearProgram.Apply apply) {
      return cast(apply).orElseGet(() -> applied(apply));
    }
    return builder.constant(((ClearProgram.Literal) step).value());
  }

  /** A cast is a shift to the left and back. */
  private Optional<Node> cast(ClearProgram.Apply back) {
    boolean unsigned = back.operator() == Operator.SHIFT_RIGHT_UNSIGNED;
    if (!(unsigned || back.operator() == Operator.SHIFT_RIGHT)
        || !(steps.get(back.operands().get(0)) instanceof ClearProgram.Apply forth)
        || forth.operator() != Operator.SHIFT_LEFT
        || !forth.operands().get(1).equals(back.operands().get(1))) {
      return Optional.empty();
    }
    return NARROW.stream()
        .filter(type -> (type.min() == 0) == unsigned)
        .filter(
            type ->
                of(back.operands().get(1)).is(Long.numberOfLeadingZeros(type.max() - type.min())))
        .findFirst()
        .map(type -> builder.apply(Opcode.WRAP, type, of(forth.operands().get(0))));
  }

  private Node applied(ClearProgram.Apply apply) {
    List<Node> operands = apply.operands().stream().map(this::of).toList();
    return apply.operator() instanceof Operator operator
        ? applied(operator, operands.toArray(Node[]::new))
        : builder.call((PureFunction) apply.operator(), operands);
  }

  private Node applied(Operator operator, Node[] operands) {
    Node zero = builder.constant(0);
    return switch (operator) {
      case ADD, SUBTRACT, MULTIPLY ->
          builder.apply(Opcode.WRAP, builder.apply(Opcode.valueOf(operator.name()), operands));
      case SELECT ->
          operands[0].range().isWithin(Range.TRUTH)
              ? builder.apply(Opcode.SELECT, operands)
              : builder.apply(
                  Opcode.SELECT,
                  builder.apply(Opcode.EQUAL, operands[0], zero),
                  operands[2],
                  operands[1]);
      case MULTIPLY_MODULO -> {
        if (!operands[2].isConstant() || operands[2].constant() <= 0) {
          throw new PlanChecker.Rejection(
              "multiply-modulo needs a positive literal as its modulus");
        }
        yield builder.apply(
            Opcode.REDUCE, builder.apply(Opcode.MULTIPLY, operands[0], operands[1]), operands[2]);
      }
      default -> builder.apply(Opcode.valueOf(operator.name()), operands);
    };
  }
}
