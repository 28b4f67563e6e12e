package dev.fhekernel.processor.encode;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.program.Curve;
import dev.fhekernel.processor.program.InputGrids;
import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Opcode;
import dev.fhekernel.processor.program.Site;
import dev.fhekernel.processor.program.Table;
import dev.fhekernel.runtime.internal.plan.KernelParameter;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;

/** Encodes what it can from the digits of inputs, which need no table over all of their values. */
final class Digits {
  /** Any function of an input of no more values is linear, and needs no digits. */
  private static final int TWO_VALUES = 2;

  /** A function of no more values stays a polynomial, but for {@link Encoding#CATEGORIES}. */
  private static final int FEW_VALUES = 8;

  private final ResidueBuilder builder;
  private final Interpolation interpolation;
  private final Function<Node, Term> termOf;
  private final int digitBits;
  private final int fewValues;
  private final Indicators indicators;
  private final Comparisons comparisons;
  private final Winners winners;
  private final Bits bits;
  private final Map<Node, Optional<Supplier<Term>>> recipes = new HashMap<>();

  private final InputGrids grids = new InputGrids();
  private final GridTables tables;

  /** The nodes whose recipe takes carries, which makes it a last resort. */
  private final Set<Node> carrying = new HashSet<>();

  /** Those that are tabulated over inputs, whatever lies between. */
  private final Set<Node> overInputs = new HashSet<>();

  /** With digits of one bit, it uses no indicator where bits will do. */
  Digits(
      ResidueBuilder builder,
      List<KernelParameter> parameters,
      ClearEncoder clear,
      Interpolation interpolation,
      Function<Node, Term> termOf,
      Set<Encoding> encodings) {
    this.builder = builder;
    this.interpolation = interpolation;
    this.termOf = termOf;
    digitBits = Encoding.digitBits(encodings);
    fewValues = encodings.contains(Encoding.CATEGORIES) ? TWO_VALUES : FEW_VALUES;
    indicators = new Indicators(builder, parameters, digitBits == 1);
    tables = new GridTables(builder, indicators, digitBits);
    Choices choices = new Choices();
    comparisons =
        new Comparisons(
            builder, clear, new DigitComparisons(builder, indicators, digitBits), choices, termOf);
    winners = new Winners(builder, choices, contest -> comparisons::ordered, termOf);
    bits = new Bits(builder, clear, indicators, termOf, this::tabulated);
  }

  /** What makes the node's term, if digits suit it. */
  Optional<Supplier<Term>> recipe(Node node) {
    Optional<Supplier<Term>> known = recipes.get(node);
    if (known == null) {
      known = node.isSecret() && !node.isAlias() ? derived(node) : Optional.empty();
      recipes.put(node, known);
    }
    return known;
  }

  /** Whether digits give the node without a table of a computed value, and without carries. */
  boolean suit(Node node) {
    return (recipe(node).isPresent() && !carrying.contains(node)) || spareAllBelow(node);
  }

  /** Whether it is a table over inputs. */
  boolean spareAllBelow(Node node) {
    return recipe(node).isPresent() ? overInputs.contains(node) : isCurveOnInput(node);
  }

  private boolean isCurveOnInput(Node node) {
    return node.curve().filter(curve -> isWideInput(curve.base().bare())).isPresent();
  }

  /** A curve's table: by indicators where its base is an input, and else as a polynomial. */
  Term tabulated(Curve curve, Site site) {
    Node base = curve.base().bare();
    Table table = curve.table();
    return isWideInput(base)
            && base.range().size().compareTo(BigInteger.valueOf(Curve.MOST_ENTRIES)) <= 0
        ? indicators.table(base, digitBits, x -> builder.terms().constant(table.at(x)))
        : interpolation.of(table, termOf.apply(curve.base()), site);
  }

  private Optional<Supplier<Term>> derived(Node node) {
    Opcode opcode = node.opcode();
    if (opcode == Opcode.ONE_OF) {
      return element(node);
    }
    if (opcode == Opcode.ELEMENT) {
      overInputs.add(node);
      return grids.dialsOf(node.operand(0)).map(dials -> () -> tables.element(node, dials));
    }
    if (opcode == Opcode.SELECT) {
      return digitBits > 1 ? winners.of(node) : Optional.empty();
    }
    boolean needsTable =
        node.isComparison()
            || opcode.isBounded()
            || opcode == Opcode.LOOKUP
            || opcode == Opcode.WRAP
            || (opcode == Opcode.CALL && node.curve().isEmpty());
    if (!needsTable || staysPolynomial(node)) {
      return Optional.empty();
    }
    Optional<Supplier<Term>> byBits =
        bits.computes(node) ? Optional.of(() -> bits.value(node)) : Optional.empty();
    Optional<Supplier<Term>> direct =
        node.isComparison()
            ? comparisons
                .of(node)
                .map(found -> digitBits == 1 && areInputs(node) ? byBits.orElse(found) : found)
            : byBits.filter(found -> node.sources().stream().allMatch(bits::isFree));
    if (direct.isPresent() || isCurveOnInput(node)) {
      return direct;
    }
    Optional<List<InputGrids.Dial>> dials = grids.dialsOf(node);
    if (dials.filter(all -> all.size() == 1 && all.get(0).size() > fewValues).isPresent()) {
      return overInputs(node, dials.get());
    }
    if (byBits.isPresent() && node.sources().stream().allMatch(bits::isShallow)) {
      return byBits;
    }
    // Without any table, it is worth even a carry.
    if (node.curve().isEmpty() && byBits.isPresent()) {
      carrying.add(node);
      return byBits;
    }
    return dials.filter(all -> node.curve().isEmpty()).flatMap(all -> overInputs(node, all));
  }

  /** Only inputs have their indicators for nothing. */
  private boolean staysPolynomial(Node node) {
    int most =
        isCurveOnInput(node) || (node.isComparison() && areInputs(node)) ? fewValues : FEW_VALUES;
    return node.curve().filter(curve -> curve.table().size() <= most).isPresent();
  }

  private Optional<Supplier<Term>> overInputs(Node node, List<InputGrids.Dial> dials) {
    overInputs.add(node);
    return Optional.of(() -> tables.of(node, dials));
  }

  private static boolean areInputs(Node comparison) {
    return comparison.operands().stream()
        .map(Node::bare)
        .allMatch(side -> !side.isSecret() || side.opcode() == Opcode.INPUT);
  }

  /** An array's element at an index that is an input. */
  private Optional<Supplier<Term>> element(Node node) {
    return Choices.element(node)
        .flatMap(
            element -> {
              Node index = element.index().bare();
              Term zero = builder.terms().constant(0);
              LongFunction<Term> value =
                  x ->
                      element.values().containsKey(x)
                          ? termOf.apply(element.values().get(x))
                          : zero;
              return isWideInput(index)
                      && indicators.hasTable(index)
                      && index
                              .range()
                              .size()
                              .compareTo(BigInteger.valueOf(4L * element.values().size()))
                          <= 0
                  ? Optional.of(() -> indicators.table(index, digitBits, value))
                  : Optional.empty();
            });
  }

  /** Whether it reads a table, or could only be computed by one. */
  static boolean isTable(Node node) {
    return node.opcode() == Opcode.ELEMENT
        || node.opcode() == Opcode.LOOKUP
        || node.opcode() == Opcode.CALL;
  }

  static boolean isWide(KernelParameter parameter) {
    return parameter.secret()
        && Long.compareUnsigned(parameter.max() - parameter.min(), TWO_VALUES) >= 0;
  }

  private boolean isWideInput(Node node) {
    return node.opcode() == Opcode.INPUT
        && node.isSecret()
        && node.range().size().compareTo(BigInteger.valueOf(fewValues)) > 0;
  }
}
