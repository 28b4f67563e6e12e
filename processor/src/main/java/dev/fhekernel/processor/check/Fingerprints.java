package dev.fhekernel.processor.check;

import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Opcode;
import dev.fhekernel.processor.program.Program;
import dev.fhekernel.processor.program.Range;
import dev.fhekernel.processor.program.Table;
import java.math.BigInteger;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Evaluates nodes at a random point modulo a random prime, so that equal fingerprints mean equal
 * integers on all inputs. Arithmetic is done as it stands, which sees through any regrouping. Each
 * other operation is a random function of its operands, brought to one form first.
 *
 * <p>A difference of degree d with coefficients of d bits vanishes with a chance of about d/2^300.
 * A value whose d passes 2^64 is replaced by a random function of it, so that the chance of any
 * false match stays under 2^-150.
 */
final class Fingerprints {
  private static final int BITS = 320;
  private static final double MOST_SIZE = 0x1p64;
  private static final int MOST_MEMBERS = 64;

  /** A fingerprint, with a bound on both the degree and the bits of what it stands for. */
  record Print(BigInteger value, double size) {}

  /** A node of which only the residue is wanted, or all if the modulus is 0. */
  private record Wanted(Node node, BigInteger modulus) {}

  private final Chance chance;
  private final BigInteger prime;
  private final Map<Wanted, Print> prints = new HashMap<>();
  private final Map<List<?>, BigInteger> functions = new HashMap<>();
  private final Map<List<?>, Table> slices = new HashMap<>();

  /** For each value of an associative operation, what it is of. */
  private final Map<List<?>, Members> members = new HashMap<>();

  private final Optional<Cases> cases;

  /** The sum of a random function over all operands, and those themselves while they are few. */
  private record Members(BigInteger sum, Set<BigInteger> few) {}

  Fingerprints(Chance chance) {
    this(chance, false);
  }

  /** Each way to read compound conditions sees through spellings that the other does not. */
  Fingerprints(Chance chance, boolean byCases) {
    this.chance = chance;
    prime = chance.prime(BITS);
    cases = byCases ? Optional.of(new Cases(this)) : Optional.empty();
  }

  /** Drawing their prime takes longer than most checks. */
  static Supplier<Fingerprints> whenNeeded(Chance chance) {
    Map<Chance, Fingerprints> drawn = new HashMap<>();
    return () -> drawn.computeIfAbsent(chance, Fingerprints::new);
  }

  /** The results in which two programs are equal, modulo the modulus unless that is 0. */
  static BitSet equalResults(Program a, Program b, long modulus, Chance chance) {
    BitSet equal = new BitSet();
    int count = a.results().size();
    for (boolean byCases : List.of(false, true)) {
      if (equal.cardinality() < count) {
        Fingerprints prints = new Fingerprints(chance, byCases);
        IntStream.range(0, count)
            .filter(
                i ->
                    prints
                        .of(a.results().get(i), modulus)
                        .equals(prints.of(b.results().get(i), modulus)))
            .forEach(equal::set);
      }
    }
    return equal;
  }

  /** Equal for nodes that are equal modulo the modulus, or equal if that is 0. */
  BigInteger of(Node node, long modulus) {
    return print(node, BigInteger.valueOf(modulus)).value();
  }

  /** That of one minus a value. */
  BigInteger complement(BigInteger fingerprint) {
    return BigInteger.ONE.subtract(fingerprint).mod(prime);
  }

  Print exact(Node node) {
    return print(node, BigInteger.ZERO);
  }

  private Print print(Node node, BigInteger modulus) {
    Wanted wanted = new Wanted(node, modulus);
    Print print = prints.get(wanted);
    if (print == null) {
      print = cases.flatMap(way -> way.of(node)).orElseGet(() -> computed(node, modulus));
      print = print.size() > MOST_SIZE ? function("large", print.value()) : print;
      prints.put(wanted, print);
    }
    return print;
  }

  private Print computed(Node node, BigInteger modulus) {
    if (node.isAlias()) {
      return print(node.aliased(), modulus);
    }
    IntFunction<Print> operand = position -> print(node.operand(position), modulus);
    return switch (node.opcode()) {
      case INPUT -> function(node.element());
      case CONSTANT -> constant(node.constant());
      case RETURNED -> operand.apply(0);
      case ADD, EITHER -> plus(operand.apply(0), operand.apply(1));
      case SUBTRACT -> minus(operand.apply(0), operand.apply(1));
      case MULTIPLY -> times(operand.apply(0), operand.apply(1));
      case NOT -> minus(constant(1), operand.apply(0));
      case LESS -> minus(constant(1), isNatural(difference(node)));
      case EQUAL ->
          minus(isNatural(difference(node)), isNatural(minus(difference(node), constant(1))));
      case SELECT ->
          extremum(node)
              .orElseGet(
                  () ->
                      plus(
                          operand.apply(2),
                          times(
                              exact(node.operand(0)), minus(operand.apply(1), operand.apply(2)))));
      case ONE_OF ->
          IntStream.range(0, node.operands().size() / 2)
              .mapToObj(i -> times(exact(node.operand(2 * i)), operand.apply(2 * i + 1)))
              .reduce(this::plus)
              .orElseThrow();
      case LOOKUP ->
          function(slice(node.table(), node.operand(0).range()), exact(node.operand(0)).value());
      case WRAP -> reduced(node.type(), Range.of(node.type()).size(), node.operand(0), modulus);
      case REDUCE -> reduced(node, modulus);
      case FLOOR_MODULO -> node.isReduction() ? reduced(node, modulus) : opaque(node);
      case AND, OR, XOR ->
          associative(
              List.of(node.opcode(), node.type()),
              node.opcode() != Opcode.XOR,
              exact(node.operand(0)),
              exact(node.operand(1)));
      default -> opaque(node);
    };
  }

  private Print opaque(Node node) {
    return function(
        node.opcode(),
        node.detail(),
        node.operands().stream().map(operand -> exact(operand).value()).toList());
  }

  Print difference(Node comparison) {
    return minus(exact(comparison.operand(0)), exact(comparison.operand(1)));
  }

  /** Of d and -d - 1 exactly one is natural, so one function serves every order of operands. */
  Print isNatural(Print d) {
    BigInteger mirrored = minus(constant(-1), d).value();
    return d.value().compareTo(mirrored) < 0
        ? function("natural", d.value())
        : minus(constant(1), function("natural", mirrored));
  }

  private Print reduced(Node reduction, BigInteger modulus) {
    return reduced(
        "residue",
        BigInteger.valueOf(reduction.operand(1).constant()),
        reduction.operand(0),
        modulus);
  }

  /** A reduction depends on its operand's residue alone, and keeps that of each of its divisors. */
  private Print reduced(Object name, BigInteger period, Node operand, BigInteger modulus) {
    return modulus.signum() > 0 && period.mod(modulus).signum() == 0
        ? print(operand, modulus)
        : function(name, period, print(operand, period).value());
  }

  private Optional<Print> extremum(Node selection) {
    if (selection.extremum().isPresent()) {
      Node.Extremum known = selection.extremum().get();
      return Optional.of(
          associative(known.greatest(), true, exact(known.first()), exact(known.second())));
    }
    boolean negated = selection.operand(0).opcode() == Opcode.NOT;
    Node test = negated ? selection.operand(0).operand(0) : selection.operand(0);
    if (test.opcode() != Opcode.LESS) {
      return Optional.empty();
    }
    // The sides may differ by a multiple of what is compared, as those of abs do.
    Print x = exact(selection.operand(negated ? 2 : 1));
    Print y = exact(selection.operand(negated ? 1 : 2));
    BigInteger gap = minus(x, y).value();
    List<Print> compared = List.of(difference(test), plus(difference(test), constant(1)));
    return Stream.of(1, -1, 2, -2)
        .filter(k -> compared.stream().anyMatch(d -> times(constant(k), d).value().equals(gap)))
        .findFirst()
        .map(k -> associative(k < 0, true, x, y));
  }

  /** An idempotent operation counts a repeated operand once, as in {@code max(x, max(x, y))}. */
  private Print associative(Object name, boolean idempotent, Print a, Print b) {
    Members left = membersOf(name, a);
    Members right = membersOf(name, b);
    BigInteger sum = left.sum().add(right.sum());
    Set<BigInteger> few = new HashSet<>(left.few());
    for (BigInteger member : right.few()) {
      sum = !few.add(member) && idempotent ? sum.subtract(member) : sum;
    }
    Print result = function(name, sum.mod(prime));
    members.put(
        List.of(name, result.value()),
        new Members(sum.mod(prime), few.size() > MOST_MEMBERS ? Set.of() : few));
    return result;
  }

  private Members membersOf(Object name, Print operand) {
    BigInteger own = function("member", operand.value()).value();
    return members.getOrDefault(List.of(name, operand.value()), new Members(own, Set.of(own)));
  }

  /** The entries that an index can reach. */
  private Table slice(Table table, Range index) {
    return slices.computeIfAbsent(
        List.of(table, index), key -> Table.of(table.domain().narrowed(index), table::at));
  }

  private Print function(Object... arguments) {
    return new Print(
        functions.computeIfAbsent(List.of(arguments), first -> chance.number(2 * BITS).mod(prime)),
        1);
  }

  Print constant(long value) {
    return new Print(BigInteger.valueOf(value).mod(prime), Long.SIZE);
  }

  Print plus(Print a, Print b) {
    return new Print(a.value().add(b.value()).mod(prime), Math.max(a.size(), b.size()) + 1);
  }

  Print minus(Print a, Print b) {
    return plus(a, new Print(b.value().negate(), b.size()));
  }

  Print times(Print a, Print b) {
    return new Print(a.value().multiply(b.value()).mod(prime), a.size() + b.size());
  }
}
