package dev.fhekernel.processor.program;

import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;

/**
 * Applies operations to curves. It computes each table once, however many elements of an array it
 * is asked for, and gives no new ones once it holds too many.
 */
final class Curves {
  /** The most entries, for arithmetic and again for the other operations. */
  private static final long MOST_ENTRIES = 16_000_000;

  private final Map<List<?>, Table> known = new HashMap<>();
  private final Map<Table, Table> distinct = new HashMap<>();
  private final long[] entries = new long[2];

  /** A constant, or a table on some base. */
  private record Side(Optional<Table> table, long constant) {
    long at(long point) {
      return table.isPresent() ? table.get().at(point) : constant;
    }
  }

  /** A sum, difference or product, if each operand is a constant or on one base. */
  Optional<Curve> arithmetic(Opcode opcode, Node a, Node b) {
    if (!a.isConstant() && !isOn(Curve.baseOf(a), b)) {
      return Optional.empty();
    }
    return linear(opcode, a, b)
        .or(() -> combined(opcode, a, b, (x, y) -> opcode.asJava(ScalarType.LONG, x, y), true));
  }

  private static Optional<Curve> linear(Opcode opcode, Node a, Node b) {
    if (a.isConstant() == b.isConstant() || a.is(Long.MIN_VALUE) || b.is(Long.MIN_VALUE)) {
      return Optional.empty();
    }
    long constant = (a.isConstant() ? a : b).constant();
    boolean negates = opcode == Opcode.SUBTRACT && a.isConstant();
    long factor = opcode == Opcode.MULTIPLY ? constant : negates ? -1 : 1;
    long term =
        opcode == Opcode.MULTIPLY ? 0 : opcode == Opcode.ADD || negates ? constant : -constant;
    return Curve.of(a.isConstant() ? b : a)
        .flatMap(
            curve ->
                curve
                    .table()
                    .linear(factor, term)
                    .map(table -> new Curve(curve.base(), table, curve.arithmetic())));
  }

  /**
   * Any function of two operands, if each is a constant or on one base.
   *
   * @param name equal only for equal functions
   */
  Optional<Curve> combined(
      Object name, Node a, Node b, LongBinaryOperator function, boolean arithmetic) {
    Node unknown = a.isConstant() ? b : a;
    if (!isOn(Curve.baseOf(unknown), b)) {
      return Optional.empty();
    }
    Optional<Curve> left = Curve.of(unknown);
    Optional<Curve> right = b.isConstant() ? left : Curve.of(b);
    if (left.isEmpty() || right.isEmpty()) {
      return Optional.empty();
    }
    Side x = side(a);
    Side y = side(b);
    return curve(
        List.of(name, x, y),
        left.get().base(),
        left.get().table().domain().narrowed(right.get().table().domain()),
        point -> function.applyAsLong(x.at(point), y.at(point)),
        arithmetic && left.get().arithmetic() && right.get().arithmetic());
  }

  /** Any function of one secret, on its own base if that has fewer values than its curve's. */
  Optional<Curve> mapped(Object name, Node secret, LongUnaryOperator function) {
    Range range = secret.range();
    return Curve.of(secret)
        .filter(
            curve ->
                range.fitsLong()
                    && !(curve.arithmetic()
                        && range.size().compareTo(curve.table().domain().size()) < 0))
        .or(() -> Curve.identity(secret.value(), range))
        .flatMap(
            curve ->
                curve(
                    List.of(name, curve.table(), range),
                    curve.base(),
                    curve.table().domain(),
                    // A curve may have values that conditions have since ruled out.
                    point -> function.applyAsLong(range.clamp(curve.table().at(point))),
                    false));
  }

  /** A selection whose sides are constants, or on its condition's base. */
  Optional<Curve> selected(Node condition, Node a, Node b) {
    return Curve.of(condition)
        .filter(
            test -> Stream.of(a, b).allMatch(side -> isOn(test.base(), side) && isTabulated(side)))
        .flatMap(
            test -> {
              Side x = side(a);
              Side y = side(b);
              return curve(
                  List.of(Opcode.SELECT, test.table(), x, y),
                  test.base(),
                  test.table().domain(),
                  point -> (test.table().at(point) != 0 ? x : y).at(point),
                  false);
            });
  }

  /** The part of a curve where its base is within bounds. */
  Curve restricted(Curve curve, Range bounds) {
    Table table = curve.table();
    Range domain = table.domain().narrowed(bounds);
    Range interval = Range.of(domain.low(), domain.high());
    return interval.equals(table.domain())
        ? curve
        : curve(List.of(table, interval), curve.base(), interval, table::at, curve.arithmetic())
            .orElse(curve);
  }

  private static boolean isOn(Node base, Node operand) {
    return operand.isConstant() || Curve.baseOf(operand).equals(base);
  }

  private static boolean isTabulated(Node operand) {
    return operand.isConstant() || Curve.of(operand).isPresent();
  }

  private static Side side(Node operand) {
    return new Side(
        Curve.of(operand).map(Curve::table), operand.isConstant() ? operand.constant() : 0);
  }

  private Optional<Curve> curve(
      List<?> key, Node base, Range domain, LongUnaryOperator function, boolean arithmetic) {
    int kind = arithmetic ? 0 : 1;
    if (!known.containsKey(key) && entries[kind] < MOST_ENTRIES) {
      Table table = Table.of(domain, function);
      entries[kind] += distinct.putIfAbsent(table, table) == null ? table.size() : 0;
      known.put(key, distinct.get(table));
    }
    return Optional.ofNullable(known.get(key)).map(table -> new Curve(base, table, arithmetic));
  }
}
