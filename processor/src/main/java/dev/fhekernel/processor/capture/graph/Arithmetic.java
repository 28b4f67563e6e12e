package dev.fhekernel.processor.capture.graph;

import dev.fhekernel.processor.capture.graph.Scalar.Known;
import dev.fhekernel.processor.capture.graph.Scalar.Level;
import dev.fhekernel.processor.capture.graph.Scalar.Unknown;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.runtime.internal.plan.ClearProgram.Operator;
import dev.fhekernel.runtime.internal.plan.KernelParameter;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.math.BigInteger;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;

/**
 * Java's numeric operators. Known and plain values wrap as Java's do; a secret that might is
 * refused. With a modulus, whatever depends on inputs is unbounded instead.
 */
public final class Arithmetic {
  private static final Set<Operator> SHIFTS =
      EnumSet.of(Operator.SHIFT_LEFT, Operator.SHIFT_RIGHT, Operator.SHIFT_RIGHT_UNSIGNED);
  private static final Set<Operator> DIVISIONS =
      EnumSet.of(Operator.DIVIDE, Operator.REMAINDER, Operator.FLOOR_DIVIDE, Operator.FLOOR_MODULO);
  private static final String WHAT = "division, shift or mask";

  private final Graph graph = new Graph();
  private final Tables tables = new Tables(graph);
  private final Integers integers = new Integers(graph, tables);
  private final Logic logic = new Logic(graph, tables, integers);
  private final long modulus;

  /** The modulus is 0 for exact arithmetic. */
  public Arithmetic(long modulus) {
    this.modulus = modulus;
  }

  public Graph graph() {
    return graph;
  }

  public Logic logic() {
    return logic;
  }

  public Scalar input(KernelParameter parameter, int position, int index) {
    return Unknown.of(
        parameter.type(),
        graph.node(new Node.Input(position, index, parameter.secret())),
        Range.of(parameter.min(), parameter.max()),
        parameter.secret() ? Level.NOBODY : Level.SERVER,
        Optional.empty());
  }

  /** A table's entry at a secret index, which is within it. */
  public Scalar lookup(ScalarType type, Scalar index, LongUnaryOperator table) {
    return tables.apply(type, index, table, "index");
  }

  public static ScalarType promoted(Scalar a, Scalar b) {
    return a.type() == ScalarType.LONG || b.type() == ScalarType.LONG
        ? ScalarType.LONG
        : ScalarType.INT;
  }

  public Scalar cast(Scalar value, ScalarType type) {
    if (value instanceof Known known) {
      return value.type() == type ? value : new Known(type, type.cast(known.value()));
    }
    if (Range.of(value.type()).isWithin(Range.of(type)) || value.range().isWithin(Range.of(type))) {
      return value.as(type);
    }
    if (value.level() == Level.SERVER) {
      return wrapped(value.node(graph), type);
    }
    throw Problem.LOSSY_CAST.fault(type.primitive(), value.range());
  }

  public Scalar negate(Scalar value) {
    return apply(Operator.SUBTRACT, Known.ofInt(0), value);
  }

  /** Applies any operator of two operands but a comparison. */
  public Scalar apply(Operator operator, Scalar left, Scalar right) {
    ScalarType type = promoted(left, SHIFTS.contains(operator) ? left : right);
    if (DIVISIONS.contains(operator) && right.range().mayBeZero()) {
      throw Problem.DIVISION_BY_ZERO.fault(right.range());
    }
    if (left instanceof Known a && right instanceof Known b) {
      return new Known(type, asJava(operator, type, a.value(), b.value()));
    }
    Scalar a = left.as(type);
    return switch (operator) {
      case ADD -> checked(operator, a, right, integers.add(a, right));
      case SUBTRACT -> checked(operator, a, right, integers.subtract(a, right));
      case MULTIPLY -> checked(operator, a, right, integers.multiply(a, right));
      default -> SHIFTS.contains(operator) ? shift(operator, a, right) : other(operator, a, right);
    };
  }

  private static long asJava(Operator operator, ScalarType type, long a, long b) {
    boolean narrow = type == ScalarType.INT;
    long left = narrow && operator == Operator.SHIFT_RIGHT_UNSIGNED ? a & 0xFFFFFFFFL : a;
    return type.cast(operator.apply(left, narrow && SHIFTS.contains(operator) ? b & 31 : b, 0));
  }

  private Scalar checked(Operator operator, Scalar a, Scalar b, Scalar result) {
    ScalarType type = result.type();
    if (modulus != 0 || result.range().isWithin(Range.of(type))) {
      return result;
    }
    if (result.level() != Level.NOBODY) {
      return wrapped(graph.node(new Node.Clear(operator), a.node(graph), b.node(graph)), type);
    }
    String widen = type == ScalarType.INT ? "Cast an operand to long, or narrow" : "Narrow";
    throw Problem.OVERFLOW.fault(
        type.primitive(),
        result.range(),
        widen + " the bounds with @Secret(min = ..., max = ...).");
  }

  private Scalar shift(Operator operator, Scalar a, Scalar distance) {
    int last = a.type() == ScalarType.INT ? Integer.SIZE - 1 : Long.SIZE - 1;
    Scalar bits =
        distance.range().isWithin(Range.of(0, last))
            ? distance
            : apply(Operator.AND, distance, Known.ofInt(last));
    if (bits instanceof Known known
        && operator == Operator.SHIFT_LEFT
        && a.level() != Level.SERVER) {
      // In two halves, since 2^63 is no long.
      Scalar half = integers.multiply(a, new Known(ScalarType.LONG, 1L << (known.value() / 2)));
      Known rest = new Known(ScalarType.LONG, 1L << (known.value() - known.value() / 2));
      return checked(operator, a, bits, integers.multiply(half, rest));
    }
    if (operator == Operator.SHIFT_RIGHT_UNSIGNED
        && a.type() == ScalarType.INT
        && !a.range().isNatural()) {
      return other(operator, a, bits, true);
    }
    return other(operator, a, bits);
  }

  private Scalar other(Operator operator, Scalar a, Scalar b) {
    return other(operator, a, b, false);
  }

  private Scalar other(Operator operator, Scalar a, Scalar b, boolean unsignedInt) {
    ScalarType type = a.type();
    if (b instanceof Known known && leavesUnchanged(operator, a.range(), known.value())) {
      return a;
    }
    if (operator == Operator.FLOOR_MODULO && b instanceof Known known && known.value() == modulus) {
      return reduced(a);
    }
    if (a.level().and(b.level()) == Level.NOBODY) {
      return tabulated(operator, a, b);
    }
    Node left = logic.exact(a);
    Node right = logic.exact(b);
    if (unsignedInt) {
      left = graph.node(new Node.Clear(Operator.AND), left, graph.literal(0xFFFFFFFFL));
    }
    Range range =
        OperatorRanges.of(operator, unsignedInt ? Range.of(0, 0xFFFFFFFFL) : a.range(), b.range());
    Node node = graph.node(new Node.Clear(operator), left, right);
    ScalarType width = widthOf(a, b);
    return range.isWithin(Range.of(width))
        ? Unknown.of(type, node, range, Level.SERVER, Optional.empty())
        : wrapped(node, width).as(type);
  }

  /** The type to compute in. With a modulus, an int may have outgrown its own. */
  private static ScalarType widthOf(Scalar a, Scalar b) {
    return a.range().union(b.range()).isWithin(Range.of(a.type())) ? a.type() : ScalarType.LONG;
  }

  private static boolean leavesUnchanged(Operator operator, Range a, long b) {
    return switch (operator) {
      case DIVIDE, FLOOR_DIVIDE -> b == 1;
      case REMAINDER, FLOOR_MODULO -> b > 0 && a.isWithin(Range.of(0, b - 1));
      case AND -> b == -1 || ((b & (b + 1)) == 0 && a.isWithin(Range.of(0, b)));
      default -> b == 0;
    };
  }

  private Scalar reduced(Scalar value) {
    Range range = Range.of(0, modulus - 1);
    if (value.level() != Level.NOBODY) {
      Node node =
          graph.node(
              new Node.Clear(Operator.FLOOR_MODULO), value.node(graph), graph.literal(modulus));
      return Unknown.of(value.type(), node, range, Level.SERVER, Optional.empty());
    }
    Optional<Curve> curve =
        Curve.of(value).map(own -> own.with(x -> Math.floorMod(own.at(x), modulus), true));
    return Unknown.of(
        value.type(),
        graph.node(new Node.Reduction(), value.node(graph)),
        range,
        Level.NOBODY,
        curve);
  }

  private Scalar tabulated(Operator operator, Scalar a, Scalar b) {
    ScalarType type = a.type();
    if (!a.range().union(b.range()).fitsLong()) {
      throw Problem.TOO_WIDE.fault(WHAT, a.range().union(b.range()), Curve.MOST_ENTRIES);
    }
    ScalarType width = widthOf(a, b);
    LongBinaryOperator function =
        (x, y) -> asJava(operator, width, Tables.clamp(x, a.range()), Tables.clamp(y, b.range()));
    if (b instanceof Known known) {
      return tables.apply(type, a, x -> function.applyAsLong(x, known.value()), WHAT);
    }
    return Tables.combine(a, b, function, false)
        .map(curve -> tables.lookup(type, curve))
        .orElseGet(() -> paired(a, b, function));
  }

  /** A function of two values is one of their pair, numbered as a single value. */
  private Scalar paired(Scalar a, Scalar b, LongBinaryOperator function) {
    BigInteger pairs = a.range().size().multiply(b.range().size());
    if (pairs.compareTo(BigInteger.valueOf(Curve.MOST_ENTRIES)) > 0) {
      throw Problem.TOO_WIDE.fault(WHAT, a.range() + " times " + b.range(), Curve.MOST_ENTRIES);
    }
    long columns = b.range().size().longValue();
    long firstRow = a.range().low();
    long firstColumn = b.range().low();
    Scalar row = integers.subtract(a.as(ScalarType.LONG), new Known(ScalarType.LONG, firstRow));
    Scalar column =
        integers.subtract(b.as(ScalarType.LONG), new Known(ScalarType.LONG, firstColumn));
    Scalar pair = integers.add(integers.multiply(row, Known.ofInt(columns)), column);
    return tables.apply(
        a.type(),
        pair,
        n -> function.applyAsLong(firstRow + n / columns, firstColumn + n % columns),
        WHAT);
  }

  /** A plain long, cut to a type as a cast does. */
  private Scalar wrapped(Node value, ScalarType type) {
    Node spare = graph.literal(Long.numberOfLeadingZeros(type.max() - type.min()));
    Operator back = type.min() == 0 ? Operator.SHIFT_RIGHT_UNSIGNED : Operator.SHIFT_RIGHT;
    Node node =
        graph.node(
            new Node.Clear(back),
            graph.node(new Node.Clear(Operator.SHIFT_LEFT), value, spare),
            spare);
    return Unknown.of(type, node, Range.of(type), Level.SERVER, Optional.empty());
  }
}
