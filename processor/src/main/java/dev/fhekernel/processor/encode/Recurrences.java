package dev.fhekernel.processor.encode;

import dev.fhekernel.processor.ir.ScalarCircuit;
import dev.fhekernel.processor.ir.Term;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Makes shallow what a loop updates in each turn as {@code x = factor * x + offset}, which every
 * selection does. Two such turns are one of the same form, so n of them need only log n levels.
 */
final class Recurrences {
  /** A shallower circuit has more products, so it is only offered for this many levels. */
  private static final int LEAST_GAIN = 3;

  /** The most levels, and the most terms, of one turn. */
  private static final int TURN_LEVELS = 3;

  private static final int TURN_TERMS = 32;
  private static final int MOST_ROUNDS = 2;

  private record Linear(Term factor, Term offset) {}

  /** A term as a function of the one before, and its distance from the start of their chain. */
  private record Turn(Term before, Linear function, int number) {}

  private record Stretch(Term last, int turns) {}

  private final ResidueBuilder builder;
  private final Term zero;
  private final Term one;
  private final int[] depths;
  private final Map<Term, Optional<Turn>> turns = new HashMap<>();
  private final Map<Stretch, Linear> stretches = new HashMap<>();
  private final Map<Term, Term> balanced = new HashMap<>();

  private Recurrences(ScalarCircuit circuit, ResidueBuilder builder) {
    this.builder = builder;
    zero = builder.terms().constant(0);
    one = builder.terms().constant(1);
    depths = depths(circuit);
  }

  /** An equal circuit, if there is one that is much shallower. */
  static Optional<ScalarCircuit> balanced(ScalarCircuit circuit, ResidueBuilder builder) {
    int least = circuit.leastLevels();
    ScalarCircuit best = circuit;
    // One chain may feed another, which shows as a chain only once the first is shallow.
    for (int round = 0; round < MOST_ROUNDS && depth(best) >= least + LEAST_GAIN; round++) {
      Recurrences recurrences = new Recurrences(best, builder);
      ScalarCircuit next =
          new ScalarCircuit(
              circuit.terms(), best.results().stream().map(recurrences::balanced).toList());
      best = round == 0 || depth(next) < depth(best) ? next : best;
    }
    if (depth(best) >= least + 2 * LEAST_GAIN) {
      best = CoupledRecurrences.balanced(best, builder);
    }
    return Optional.of(best).filter(found -> depth(found) <= depth(circuit) - LEAST_GAIN);
  }

  static int depth(ScalarCircuit circuit) {
    return IntStream.of(depths(circuit)).max().orElseThrow();
  }

  /** By each term's id. A plain factor also takes noise budget, so it counts. */
  static int[] depths(ScalarCircuit circuit) {
    int[] depths = new int[circuit.terms().size()];
    for (Term term : circuit.usedTerms()) {
      depths[term.id()] =
          term.operands().stream().mapToInt(operand -> depths[operand.id()]).max().orElse(0)
              + (term.isTable()
                  ? term.table().levels()
                  : term.kind() == Term.Kind.MULTIPLY ? 1 : 0);
    }
    return depths;
  }

  private Term balanced(Term term) {
    Term known =
        term.kind() == Term.Kind.ATOM || term.kind() == Term.Kind.ENTRY ? term : balanced.get(term);
    if (known == null) {
      int number = turnTo(term).map(Turn::number).orElse(0);
      if (number > 1) {
        int count = number - Integer.highestOneBit(number - 1);
        known = applied(stretch(term, count), balanced(earlier(term, count)));
      } else {
        known = builder.like(term, term.operands().stream().map(this::balanced).toList());
      }
      balanced.put(term, known);
    }
    return known;
  }

  /** The last turns up to a term, as one. */
  private Linear stretch(Term last, int count) {
    Linear known = stretches.get(new Stretch(last, count));
    if (known == null) {
      if (count == 1) {
        Linear own = turnTo(last).orElseThrow().function();
        known = new Linear(balanced(own.factor()), balanced(own.offset()));
      } else {
        int firstHalf = Integer.highestOneBit(count - 1);
        Linear first = stretch(earlier(last, count - firstHalf), firstHalf);
        Linear second = stretch(last, count - firstHalf);
        known =
            new Linear(
                builder.multiply(second.factor(), first.factor()), applied(second, first.offset()));
      }
      stretches.put(new Stretch(last, count), known);
    }
    return known;
  }

  private Term applied(Linear function, Term x) {
    return builder.add(builder.multiply(function.factor(), x), function.offset());
  }

  private Term earlier(Term term, int count) {
    Term found = term;
    for (int i = 0; i < count; i++) {
      found = turnTo(found).orElseThrow().before();
    }
    return found;
  }

  private Optional<Turn> turnTo(Term term) {
    Optional<Turn> known = turns.get(term);
    if (known == null) {
      known = term.id() < depths.length ? find(term) : Optional.empty();
      turns.put(term, known);
    }
    return known;
  }

  /** Opens the newest deep term, until a product has been passed and only one is left. */
  private Optional<Turn> find(Term term) {
    Predicate<Term> isDeep =
        other -> depths[other.id()] > Math.max(0, depths[term.id()] - TURN_LEVELS);
    NavigableMap<Term, Term> factors = new TreeMap<>(Comparator.comparingInt(Term::id));
    factors.put(term, one);
    Term offset = zero;
    boolean multiplied = false;
    for (int i = 0; i < TURN_TERMS && !factors.isEmpty(); i++) {
      Map.Entry<Term, Term> newest = factors.pollLastEntry();
      Term open = newest.getKey();
      Term factor = newest.getValue();
      if (multiplied && factors.isEmpty()) {
        int number = 1 + turnTo(open).map(Turn::number).orElse(0);
        return Optional.of(new Turn(open, new Linear(factor, offset), number));
      }
      if (open.kind() == Term.Kind.MULTIPLY
          && isDeep.test(open.left()) != isDeep.test(open.right())) {
        boolean left = isDeep.test(open.left());
        factors.merge(
            left ? open.left() : open.right(),
            builder.multiply(factor, left ? open.right() : open.left()),
            builder::add);
        multiplied = true;
      } else if (open.isLinear()) {
        for (int position = 0; position < open.operands().size(); position++) {
          Term operand = open.operands().get(position);
          boolean negated = open.kind() != Term.Kind.ADD && position == open.operands().size() - 1;
          Term weight = negated ? builder.negate(factor) : factor;
          if (isDeep.test(operand)) {
            factors.merge(operand, weight, builder::add);
          } else {
            offset = builder.add(offset, builder.multiply(weight, operand));
          }
        }
      } else {
        break;
      }
    }
    return Optional.empty();
  }
}
