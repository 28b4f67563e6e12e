package dev.fhekernel.processor.program;

import dev.fhekernel.runtime.internal.plan.PureFunction;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;

/**
 * Derives what is known of an instruction from what is known of its operands.
 *
 * <p>A stored program is encoded by its stored ranges, so ranges may get tighter in a later
 * release. Which nodes have a curve, and on what base, must follow from those ranges as it does
 * here: the encoding {@code interpolation} depends on it.
 */
final class Analysis {
  private final ProgramBuilder builder;
  private final Curves curves;
  private final Conditions conditions;
  private final FunctionCalls calls;

  Analysis(ProgramBuilder builder, Curves curves, Conditions conditions) {
    this.builder = builder;
    this.curves = curves;
    this.conditions = conditions;
    calls = new FunctionCalls(curves, new RealBounds(builder.parameters()));
  }

  /** Takes any instruction but an input or a constant. */
  Insight of(Instruction instruction, boolean secret) {
    List<Node> operands = instruction.operands();
    Node a = operands.get(0);
    Node b = operands.get(operands.size() - 1);
    return switch (instruction.opcode()) {
      case ADD, SUBTRACT, MULTIPLY -> arithmetic(instruction.opcode(), a, b, secret);
      case NOT -> arithmetic(Opcode.SUBTRACT, builder.constant(1), a, secret);
      case EITHER -> {
        Insight sum = arithmetic(Opcode.ADD, a, b, secret);
        yield sum.in(sum.range().narrowed(Range.TRUTH));
      }
      case LESS, EQUAL -> comparison(instruction.opcode(), a, b);
      case SELECT -> selection(a, operands.get(1), b);
      case ONE_OF ->
          Insight.of(
              IntStream.range(0, operands.size() / 2)
                  .mapToObj(i -> operands.get(2 * i + 1).range())
                  .reduce(Range::union)
                  .orElseThrow());
      case LOOKUP -> {
        Table table = (Table) instruction.detail();
        yield function(table, a, table::at, table.range());
      }
      case RETURNED -> Insight.of(a.range());
      case ELEMENT ->
          Insight.of(builder.boundsOf(((Instruction.Array) instruction.detail()).parameter()));
      case WRAP ->
          function(
              instruction.type(),
              a,
              instruction.type()::cast,
              LinearForm.ofCast(a, instruction.type()));
      case CALL -> calls.of((PureFunction) instruction.detail(), operands, secret);
      case REDUCE -> reduction(a, b);
      case WHEN, UNLESS -> {
        // Now, so that the nodes which the facts name come before the path in a program's text.
        conditions.factsOf(b, instruction.opcode() == Opcode.WHEN);
        yield Insight.of(Range.TRUTH);
      }
      case GIVEN -> conditions.narrowed(a, conditions.factsOf(b, true));
      default -> bounded(instruction, a, b, secret);
    };
  }

  private Insight arithmetic(Opcode opcode, Node a, Node b, boolean secret) {
    boolean same = a.value().equals(b.value());
    Range range =
        switch (opcode) {
          case ADD -> a.range().plus(b.range());
          case SUBTRACT -> same ? Range.of(0, 0) : a.range().plus(b.range().negated());
          default -> same ? a.range().narrowed(b.range()).squared() : a.range().times(b.range());
        };
    // Entries outside the operands' ranges could wrap, but are never looked up.
    boolean fits = range.fitsLong() && a.range().fitsLong() && b.range().fitsLong();
    return Insight.of(LinearForm.cancelled(opcode, a, b, range))
        .along(secret && fits ? curves.arithmetic(opcode, a, b) : Optional.empty());
  }

  /**
   * Adds what follows from the final range: {@code b - a} is a curve on {@code a - b}, so that
   * mirrored comparisons share a base. Arithmetic also gets its value off any path.
   */
  Insight completed(Instruction instruction, boolean secret, Insight insight) {
    Opcode opcode = instruction.opcode();
    if (!(opcode.isArithmetic() || opcode == Opcode.NOT) || isTable(instruction, insight.curve())) {
      return insight;
    }
    Node a = instruction.operand(0);
    Node b = instruction.operand(instruction.operands().size() - 1);
    Insight completed = insight;
    if (opcode == Opcode.SUBTRACT
        && secret
        && insight.curve().isEmpty()
        && !a.value().isConstant()
        && !b.value().isConstant()
        && a.value().id() > b.value().id()
        && Curve.fits(insight.range().negated())) {
      Node base = builder.apply(opcode, b.value(), a.value());
      completed =
          insight.along(
              Table.identity(insight.range().negated())
                  .linear(-1, 0)
                  .map(table -> new Curve(base, table, true)));
    }
    return a.value().equals(a) && b.value().equals(b)
        ? completed
        : completed.equalTo(
            builder.apply(
                instruction.on(instruction.operands().stream().map(Node::value).toList())));
  }

  /** Whether a product is of two functions of one secret, not both of them arithmetic. */
  static boolean isTable(Instruction instruction, Optional<Curve> curve) {
    return instruction.opcode() == Opcode.MULTIPLY
        && curve.filter(found -> !found.arithmetic()).isPresent()
        && instruction.operands().stream().noneMatch(Node::isConstant);
  }

  private Insight comparison(Opcode opcode, Node a, Node b) {
    Node difference = builder.apply(Opcode.SUBTRACT, a, b);
    Range range = difference.range();
    boolean less = opcode == Opcode.LESS;
    boolean mayHold = less ? !range.isNatural() : range.mayBeZero();
    boolean mayFail = less ? range.max().signum() >= 0 : !range.isWithin(Range.of(0, 0));
    Range outcomes = Range.of(mayFail ? 0 : 1, mayHold ? 1 : 0);
    return Insight.of(outcomes)
        .along(
            difference.isSecret() && !outcomes.isSingle()
                ? curves.mapped(opcode, difference, d -> (less ? d < 0 : d == 0) ? 1 : 0)
                : Optional.empty())
        .over(difference);
  }

  private Insight selection(Node condition, Node a, Node b) {
    Insight either = Insight.of(a.range().union(b.range()));
    if (a.value().equals(b.value())) {
      return either.equalTo(a.value());
    }
    return either.along(curves.selected(condition, a, b)).as(conditions.extremum(condition, a, b));
  }

  private Insight reduction(Node a, Node modulus) {
    return Insight.of(Range.of(0, modulus.constant() - 1))
        .along(
            a.range().fitsLong()
                ? curves.combined(Opcode.REDUCE, a, modulus, Math::floorMod, true)
                : Optional.empty());
  }

  private Insight function(Object name, Node operand, LongUnaryOperator function, Range otherwise) {
    return along(
        operand.isSecret() ? curves.mapped(name, operand, function) : Optional.empty(), otherwise);
  }

  private static Insight along(Optional<Curve> curve, Range otherwise) {
    return Insight.of(curve.map(Curve::range).orElse(otherwise)).along(curve);
  }

  private Insight bounded(Instruction instruction, Node a, Node b, boolean secret) {
    Opcode opcode = instruction.opcode();
    ScalarType type = instruction.type();
    Range rows = a.range();
    Range columns = b.range();
    Range range = OperatorRanges.of(opcode, type, rows, columns);
    if (!secret || !rows.union(columns).fitsLong()) {
      return Insight.of(range);
    }
    List<?> name = List.of(opcode, type, rows, columns);
    LongBinaryOperator function = (x, y) -> opcode.asJava(type, rows.clamp(x), columns.clamp(y));
    if (b.isConstant() || instruction.operands().size() == 1) {
      return function(name, a, x -> function.applyAsLong(x, columns.low()), range);
    }
    Optional<Curve> curve = curves.combined(name, a, b, function, false);
    BigInteger pairs = rows.size().multiply(columns.size());
    if (curve.isPresent() || pairs.compareTo(BigInteger.valueOf(Curve.MOST_ENTRIES)) > 0) {
      return along(curve, range);
    }
    // A function of two values is one of their pair, numbered as a single value.
    long width = columns.size().longValue();
    Node row = builder.apply(Opcode.SUBTRACT, a, builder.constant(rows.low()));
    Node column = builder.apply(Opcode.SUBTRACT, b, builder.constant(columns.low()));
    Node pair =
        builder.apply(
            Opcode.ADD, builder.apply(Opcode.MULTIPLY, row, builder.constant(width)), column);
    return function(
            List.of(name),
            pair,
            n -> function.applyAsLong(rows.low() + n / width, columns.low() + n % width),
            range)
        .over(pair);
  }
}
