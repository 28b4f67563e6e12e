package dev.fhekernel.processor.encode;

import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.ir.ScalarCircuit;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.ir.Terms;
import dev.fhekernel.processor.program.Curve;
import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Opcode;
import dev.fhekernel.processor.program.OperatorRanges;
import dev.fhekernel.processor.program.Program;
import dev.fhekernel.processor.program.Range;
import dev.fhekernel.processor.program.Site;
import dev.fhekernel.processor.program.Table;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.ClearProgram;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.PlanWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/** Gives each node a term that equals it modulo the plain modulus, wherever the node is valid. */
final class NodeEncoder {
  private final Map<Range, Table> signs = new HashMap<>();
  private final ResidueBuilder builder;
  private final Program program;
  private final Set<Encoding> encodings;
  private final ClearEncoder clear;
  private final Interpolation interpolation;
  private final Optional<Digits> digits;
  private final Selections selections;
  private final Tournaments tournaments;
  private final Winners winners;
  private final Optional<DecisionLists> searches;
  private final Map<Node, Term> terms = new HashMap<>();
  private final List<Site> sites = new ArrayList<>();

  NodeEncoder(ResidueBuilder builder, Program program, Set<Encoding> encodings) {
    this.program = program;
    this.builder = builder;
    this.encodings = encodings;
    clear = new ClearEncoder(builder);
    interpolation = new Interpolation(builder);
    digits =
        Encoding.digitBits(encodings) == 0
            ? Optional.empty()
            : Optional.of(
                new Digits(
                    builder, program.parameters(), clear, interpolation, this::term, encodings));
    selections = new Selections(builder, interpolation, this::term);
    tournaments = new Tournaments(builder, interpolation, this::term);
    winners = new Winners(builder, new Choices(), this::byTable, this::term);
    searches =
        Optional.of(program)
            .filter(any -> encodings.contains(Encoding.FIRST_MATCH))
            .map(DecisionLists::new);
  }

  /** The results that these encodings leave to a last step. */
  Map<Node, LastSteps.Cut> cuts() {
    boolean isShort = encodings.contains(Encoding.SHORT_LAST_STEP);
    return isShort || encodings.contains(Encoding.LAST_STEP)
        ? new LastSteps(program, builder.terms().field(), isShort, this::tableLevels).cuts()
        : Map.of();
  }

  ScalarCircuit encode(Map<Node, LastSteps.Cut> cuts) {
    Function<Node, List<Node>> subjects =
        result -> cuts.containsKey(result) ? cuts.get(result).subjects() : List.of(result);
    List<Node> roots = program.results().stream().map(subjects).flatMap(List::stream).toList();
    // In the order of the source, which keeps arrays' elements side by side for the rewriter.
    for (Node node : Node.reachable(roots, this::needs)) {
      if (node.isSecret()) {
        node.operands().stream().filter(Node::isConstant).forEach(this::term);
      }
      if (node.isSecret() || node.opcode() == Opcode.INPUT) {
        term(node);
      }
    }
    return new ScalarCircuit(
        builder.terms(), program.results().stream().map(subjects).map(this::numbered).toList());
  }

  /** As {@link LastSteps#numbersOf} counts. */
  private Term numbered(List<Node> subjects) {
    if (subjects.size() == 1) {
      return term(subjects.get(0));
    }
    Terms made = builder.terms();
    Term number = made.constant(0);
    for (Node subject : subjects) {
      number =
          builder.add(
              builder.multiply(number, made.constant(subject.range().size().longValueExact())),
              builder.subtract(term(subject), made.constant(subject.range().low())));
      attribute(subject);
    }
    return number;
  }

  /** Those of the table that a node needs by itself, or -1 if digits give it from inputs. */
  private int tableLevels(Node node) {
    if (digits.filter(way -> way.spareAllBelow(node)).isPresent()) {
      return -1;
    }
    boolean needsTable =
        switch (node.opcode()) {
          case INPUT, RETURNED, ADD, SUBTRACT, MULTIPLY, NOT, EITHER, SELECT, ONE_OF, GIVEN ->
              false;
          case REDUCE -> !isFree(node);
          default -> !isScaledShift(node) && digits.filter(way -> way.suit(node)).isEmpty();
        };
    return needsTable
        ? node.curve()
            .map(curve -> Parameters.bitLength(curve.table().size() - 1L))
            .orElse(LastSteps.BEYOND_TABLES)
        : 0;
  }

  private void attribute(Node node) {
    sites.addAll(Collections.nCopies(builder.terms().size() - sites.size(), node.site()));
  }

  /** The expressions that terms came from, by their ids. */
  List<Site> sites() {
    return sites;
  }

  Site siteOf(Term term) {
    return sites.get(term.id());
  }

  /** Nodes are encoded on demand too, so this may list too few. */
  private List<Node> needs(Node node) {
    if (recipe(node).isPresent()) {
      return List.of();
    }
    return isTable(node) ? List.of(node.curve().orElseThrow().base()) : node.sources();
  }

  /** A way to the node's term that passes over its operands. */
  private Optional<Supplier<Term>> recipe(Node node) {
    return byDigits(node)
        .or(() -> encodings.contains(Encoding.CONTEST) ? winners.of(node) : Optional.empty())
        .or(
            () ->
                searches
                    .flatMap(all -> all.of(node))
                    .map(list -> () -> selections.firstMatch(list)));
  }

  /** All pairs take the same table, so that one vector can compare them. */
  private Winners.Referee byTable(Contests.Contest contest) {
    Optional<Range> differences = contest.differences();
    return (low, high, strict, site) ->
        differences.map(
            range ->
                () ->
                    interpolation.of(
                        signs.computeIfAbsent(range, first -> Table.of(range, d -> d > 0 ? 1 : 0)),
                        builder.add(
                            builder.subtract(term(high.bare()), term(low.bare())),
                            builder.terms().constant(strict ? 0 : 1)),
                        site));
  }

  private Optional<Supplier<Term>> byDigits(Node node) {
    return isScaledShift(node) ? Optional.empty() : digits.flatMap(way -> way.recipe(node));
  }

  /** Its condition is then cheaper than any table that the selection could share with it. */
  private boolean selectsByDigits(Node node) {
    if (node.opcode() != Opcode.SELECT) {
      return false;
    }
    Node condition = node.operand(0);
    return byDigits(condition.opcode() == Opcode.NOT ? condition.operand(0) : condition)
        .isPresent();
  }

  private boolean isTable(Node node) {
    if (node.curve().isEmpty() || node.isAlias() || isScaledShift(node)) {
      return false;
    }
    return switch (node.opcode()) {
      case ADD, SUBTRACT, NOT, EITHER -> false;
      case MULTIPLY -> node.isProductOfTables();
      case SELECT ->
          !(node.operand(1).isConstant() && node.operand(2).isConstant())
              && !(selectsByDigits(node)
                  && node.curve().orElseThrow().base().opcode() != Opcode.INPUT);
      case REDUCE -> !isFree(node);
      default -> true;
    };
  }

  private boolean isFree(Node reduction) {
    return reduction.operand(1).is(builder.terms().field().modulus());
  }

  private boolean isScaledShift(Node node) {
    if (node.opcode() != Opcode.SHIFT_LEFT || !encodings.contains(Encoding.SCALED_SHIFT)) {
      return false;
    }
    Range distance = node.operand(1).range();
    boolean oneVariable = node.curve().isPresent() && node.argument().isEmpty();
    return !oneVariable
        && distance.isWithin(Range.of(0, Long.SIZE - 2))
        && !OperatorRanges.mayWrap(
            Opcode.SHIFT_LEFT, node.type(), node.operand(0).range(), distance);
  }

  private Term term(Node node) {
    Term term = terms.get(node);
    if (term == null) {
      term = node.isSecret() ? encoded(node) : clear.term(node);
      terms.put(node, term);
      attribute(node);
    }
    return term;
  }

  private Term encoded(Node node) {
    if (node.isAlias()) {
      return term(node.aliased());
    }
    Optional<Supplier<Term>> recipe = recipe(node);
    if (recipe.isPresent()) {
      return recipe.get().get();
    }
    Term term = isTable(node) ? tabulated(node, node.curve().orElseThrow()) : computed(node);
    return encodings.contains(Encoding.TOURNAMENT)
            && node.extremum().isPresent()
            && !selectsByDigits(node)
        ? tournaments.regrouped(node, term)
        : term;
  }

  private Term tabulated(Node node, Curve curve) {
    if (!encodings.contains(Encoding.INTERPOLATION)) {
      throw unencodable(node);
    }
    return digits.isPresent()
        ? digits.get().tabulated(curve, node.site())
        : interpolation.of(curve.table(), term(curve.base()), node.site());
  }

  private Term computed(Node node) {
    if (isScaledShift(node)) {
      return builder.multiply(term(node.operand(0)), powerOfTwo(node, node.operand(1)));
    }
    return switch (node.opcode()) {
      case INPUT ->
          builder.terms().atom(new Atom.Secret(node.element().parameter(), node.element().index()));
      case ADD, SUBTRACT, MULTIPLY ->
          builder.apply(Term.Kind.valueOf(node.opcode().name()), operands(node));
      case RETURNED -> term(node.operand(0));
      case NOT -> selections.not(node);
      case SELECT ->
          (encodings.contains(Encoding.SPLIT_FLAG)
                  ? selections.byKeptFlag(node)
                  : Optional.<Term>empty())
              .orElseGet(() -> selections.select(node, !selectsByDigits(node)));
      case EITHER -> selections.either(node);
      case ONE_OF -> builder.sumOfProducts(operands(node));
      case WHEN, UNLESS -> throw unencodable(node);
      default -> {
        if (node.opcode() != Opcode.REDUCE || !isFree(node)) {
          throw Obstacles.refusal(node, digits.isPresent());
        }
        yield term(node.operand(0));
      }
    };
  }

  private List<Term> operands(Node node) {
    return node.operands().stream().map(this::term).toList();
  }

  private Term powerOfTwo(Node shift, Node distance) {
    if (!distance.isSecret()) {
      return builder.clear(
          builder.apply(
              ClearProgram.Operator.SHIFT_LEFT,
              builder.literal(1),
              clear.exact(distance, shift.site())));
    }
    Curve curve = Curve.of(distance).orElseThrow();
    Table powers =
        Table.of(
            curve.table().domain(), point -> 1L << distance.range().clamp(curve.table().at(point)));
    return tabulated(shift, new Curve(curve.base(), powers, false));
  }

  /** For what capture never gives, and only an edited program has. */
  static KernelRefusal unencodable(Node node) {
    return new KernelRefusal("no encoding suits " + PlanWriter.word(node.opcode()));
  }
}
