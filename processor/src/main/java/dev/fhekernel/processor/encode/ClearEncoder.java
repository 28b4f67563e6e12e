package dev.fhekernel.processor.encode;

import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Opcode;
import dev.fhekernel.processor.program.OperatorRanges;
import dev.fhekernel.processor.program.Range;
import dev.fhekernel.processor.program.Site;
import dev.fhekernel.runtime.internal.plan.ClearProgram;
import dev.fhekernel.runtime.internal.plan.ClearProgram.Operator;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * Encodes the nodes that depend on no secret as steps of the clear program, which computes on
 * longs. With a modulus, a sum or product may outgrow those, and is then only known as a residue.
 */
final class ClearEncoder {
  private final ResidueBuilder builder;

  /** Empty for a node that is only known as a residue. */
  private final Map<Node, OptionalInt> steps = new HashMap<>();

  private final Map<Node, Term> residues = new HashMap<>();

  ClearEncoder(ResidueBuilder builder) {
    this.builder = builder;
  }

  Term term(Node node) {
    if (node.isConstant()) {
      return builder.terms().constant(node.constant());
    }
    OptionalInt step = step(node);
    if (step.isPresent()) {
      return builder.clear(step.getAsInt());
    }
    Term residue = residues.get(node);
    if (residue == null) {
      residue = residue(node);
      residues.put(node, residue);
    }
    return residue;
  }

  /** Lets a step stand for a node, which may then be a secret one. */
  void assume(Node node, int step) {
    steps.put(node, OptionalInt.of(step));
  }

  /** The step of a value that the expression at a site needs exactly. */
  int exact(Node node, Site user) {
    return step(node)
        .orElseThrow(() -> new KernelRefusal.At(user, Problem.RESIDUE.message(node.range())));
  }

  private Term residue(Node node) {
    if (node.isAlias()) {
      return term(node.aliased());
    }
    List<Term> operands = node.operands().stream().map(this::term).toList();
    return switch (node.opcode()) {
      case SELECT ->
          builder.clear(
              builder.apply(
                  Operator.SELECT,
                  exact(node.operand(0), node.site()),
                  builder.step(operands.get(1)),
                  builder.step(operands.get(2))));
      case ONE_OF -> builder.sumOfProducts(operands);
      default -> builder.apply(Term.Kind.valueOf(node.opcode().name()), operands);
    };
  }

  private OptionalInt step(Node node) {
    OptionalInt step = steps.get(node);
    if (step == null) {
      step = isExact(node) ? OptionalInt.of(computed(node)) : OptionalInt.empty();
      steps.put(node, step);
    }
    return step;
  }

  private boolean isExact(Node node) {
    if (node.isAlias()) {
      return step(node.aliased()).isPresent();
    }
    if (node.opcode().isArithmetic() || node.opcode() == Opcode.SELECT) {
      return node.range().fitsLong()
          && node.operands().stream().allMatch(operand -> step(operand).isPresent());
    }
    return node.opcode() != Opcode.ONE_OF;
  }

  private int computed(Node node) {
    if (node.isAlias()) {
      return exact(node.aliased(), node.site());
    }
    return switch (node.opcode()) {
      case INPUT -> argument(node);
      case CONSTANT -> builder.literal(node.constant());
      case ADD, SUBTRACT, MULTIPLY, LESS, EQUAL, SELECT ->
          onOperands(Operator.valueOf(node.opcode().name()), node);
      case EITHER -> onOperands(Operator.ADD, node);
      case NOT ->
          builder.apply(Operator.SUBTRACT, builder.literal(1), exact(node.operand(0), node.site()));
      case WRAP -> wrapped(lowBits(node.operand(0), node.site()), node.type());
      case CALL -> onOperands(node.function(), node);
      case REDUCE -> reduced(node);
      case LOOKUP, ELEMENT, RETURNED, WHEN, UNLESS -> throw NodeEncoder.unencodable(node);
      default -> bounded(node);
    };
  }

  private int argument(Node input) {
    if (input.isSecret()) {
      throw new KernelRefusal("a clear program cannot read a secret");
    }
    return builder.step(
        new ClearProgram.Argument(input.element().parameter(), input.element().index()));
  }

  private int onOperands(ClearProgram.Computation operator, Node node) {
    return builder.step(
        new ClearProgram.Apply(
            operator,
            node.operands().stream().map(operand -> exact(operand, node.site())).toList()));
  }

  /** One operation on exact values is right in its low 64 bits, whatever its range. */
  private int lowBits(Node node, Site user) {
    // The operands of a secret that a step stands for are unknown here.
    return step(node).isEmpty()
            && node.opcode().isArithmetic()
            && node.operands().stream().allMatch(operand -> step(operand).isPresent())
        ? onOperands(Operator.valueOf(node.opcode().name()), node)
        : exact(node, user);
  }

  private int reduced(Node node) {
    Node value = node.operand(0);
    long modulus = node.operand(1).constant();
    return step(value).isEmpty() && modulus == builder.terms().field().modulus()
        ? builder.step(term(value))
        : onOperands(Operator.FLOOR_MODULO, node);
  }

  private int bounded(Node node) {
    Opcode opcode = node.opcode();
    ScalarType type = node.type();
    if (type == ScalarType.LONG) {
      return onOperands(opcode.onLongs(), node);
    }
    Node b = node.operand(1);
    int left = anInt(node.operand(0), node.site());
    int right = anInt(b, node.site());
    if (opcode == Opcode.SHIFT_RIGHT_UNSIGNED) {
      left = builder.apply(Operator.AND, left, builder.literal(0xFFFFFFFFL));
    }
    if (opcode.isShift() && !b.range().isWithin(OperatorRanges.distances(type))) {
      right = builder.apply(Operator.AND, right, builder.literal(Integer.SIZE - 1));
    }
    int result = builder.apply(opcode.onLongs(), left, right);
    return OperatorRanges.mayWrap(opcode, type, node.operand(0).range(), b.range())
        ? wrapped(result, type)
        : result;
  }

  private int anInt(Node node, Site user) {
    int step = exact(node, user);
    return node.range().isWithin(Range.of(ScalarType.INT)) ? step : wrapped(step, ScalarType.INT);
  }

  /** A long, cut to a type as a cast does. */
  private int wrapped(int step, ScalarType type) {
    if (type == ScalarType.LONG) {
      return step;
    }
    int spare = builder.literal(Long.numberOfLeadingZeros(type.max() - type.min()));
    Operator back = type.min() == 0 ? Operator.SHIFT_RIGHT_UNSIGNED : Operator.SHIFT_RIGHT;
    return builder.apply(back, builder.apply(Operator.SHIFT_LEFT, step, spare), spare);
  }
}
