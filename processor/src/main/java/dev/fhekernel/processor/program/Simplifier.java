package dev.fhekernel.processor.program;

import dev.fhekernel.runtime.internal.plan.PureFunction;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.List;
import java.util.Optional;

/** The instructions that need no node of their own. */
final class Simplifier {
  private Simplifier() {}

  static Optional<Node> simplified(Instruction instruction, ProgramBuilder builder) {
    List<Node> operands = instruction.operands();
    if (operands.isEmpty()) {
      return Optional.empty();
    }
    Opcode opcode = instruction.opcode();
    Node a = operands.get(0);
    Node b = operands.get(operands.size() - 1);
    if (opcode.isBounded()) {
      return bounded(instruction, a, b, builder);
    }
    return Optional.ofNullable(
        switch (opcode) {
          case ADD, EITHER -> a.is(0) ? b : b.is(0) ? a : null;
          case SUBTRACT -> b.is(0) ? a : null;
          case MULTIPLY -> a.is(1) ? b : b.is(1) ? a : null;
          case NOT -> a.opcode() == Opcode.NOT ? a.operand(0) : null;
          case SELECT ->
              a.is(0) ? b : a.is(1) || operands.get(1).equals(b) ? operands.get(1) : null;
          case LOOKUP ->
              a.isConstant()
                  ? builder.constant(((Table) instruction.detail()).at(a.constant()))
                  : null;
          case CALL ->
              operands.stream().allMatch(Node::isConstant)
                  ? builder.constant(
                      FunctionCalls.apply(
                          (PureFunction) instruction.detail(), operands, Node::constant))
                  : null;
          case WRAP ->
              a.range().isWithin(Range.of(instruction.type()))
                  ? a
                  : a.isConstant() ? builder.constant(instruction.type().cast(a.constant())) : null;
          case REDUCE ->
              a.range().isWithin(Range.of(0, b.constant() - 1))
                  ? a
                  : a.isConstant()
                      ? builder.constant(Math.floorMod(a.constant(), b.constant()))
                      : null;
          default -> null;
        });
  }

  private static Optional<Node> bounded(
      Instruction instruction, Node a, Node b, ProgramBuilder builder) {
    Opcode opcode = instruction.opcode();
    ScalarType type = instruction.type();
    if (a.isConstant() && b.isConstant()) {
      return Optional.of(builder.constant(opcode.asJava(type, a.constant(), b.constant())));
    }
    if (type == ScalarType.INT && OperatorRanges.isAlikeOnLongs(opcode, a.range(), b.range())) {
      return Optional.of(
          builder.apply(new Instruction(opcode, instruction.operands(), ScalarType.LONG)));
    }
    Node value = opcode.commutes() && a.isConstant() ? b : a;
    Node other = value.equals(a) ? b : a;
    boolean fits = value.range().isWithin(Range.of(type));
    return fits
            && other.isConstant()
            && OperatorRanges.leavesUnchanged(opcode, value.range(), other.constant())
        ? Optional.of(value)
        : Optional.empty();
  }

  /** The one that the ranges show it to be, as in {@code max(0, x)} for a natural x. */
  static Optional<Node> certain(Node.Extremum extremum) {
    Node x = extremum.first();
    Node y = extremum.second();
    if (x.range().max().compareTo(y.range().min()) <= 0) {
      return Optional.of(extremum.greatest() ? y : x);
    }
    return y.range().max().compareTo(x.range().min()) <= 0
        ? Optional.of(extremum.greatest() ? x : y)
        : Optional.empty();
  }
}
