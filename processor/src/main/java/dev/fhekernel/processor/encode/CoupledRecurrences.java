package dev.fhekernel.processor.encode;

import dev.fhekernel.processor.ir.ScalarCircuit;
import dev.fhekernel.processor.ir.Term;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Makes shallow the few values that a loop updates from one another by linear steps, as conditional
 * swaps do. The later turns are computed as factors for what the earlier ones leave, and so beside
 * those, which halves the depth. For a single value, {@link Recurrences} takes fewer products.
 */
final class CoupledRecurrences {
  /** The most values that one turn leaves to the next, and the most levels between them. */
  private static final int MOST_CARRIED = 4;

  private static final int TURN_LEVELS = 2;

  private static final int SPARE_TERMS = 200_000;

  /** An offset, plus carried values times factors. */
  private record Linear(Map<Term, Term> factors, Term offset) {}

  private final ResidueBuilder builder;
  private final int[] depths;

  /** The depth up to which terms stay as they are. */
  private final int cut;

  private final Map<Term, Linear> forms = new HashMap<>();

  private CoupledRecurrences(ResidueBuilder builder, int[] depths, int cut) {
    this.builder = builder;
    this.depths = depths;
    this.cut = cut;
  }

  /** An equal circuit that is no deeper. */
  static ScalarCircuit balanced(ScalarCircuit circuit, ResidueBuilder builder) {
    long mostTerms = SPARE_TERMS + 4L * circuit.terms().size();
    ScalarCircuit best = circuit;
    ScalarCircuit halved = circuit;
    for (int cut = Integer.highestOneBit(Recurrences.depth(circuit) - 1);
        cut >= 1 && circuit.terms().size() < mostTerms;
        cut /= 2) {
      halved = new CoupledRecurrences(builder, Recurrences.depths(halved), cut).halved(halved);
      best = Recurrences.depth(halved) < Recurrences.depth(best) ? halved : best;
    }
    return best;
  }

  private ScalarCircuit halved(ScalarCircuit circuit) {
    for (Term term : circuit.usedTerms()) {
      if (depths[term.id()] > cut) {
        forms.put(
            term,
            linear(term)
                .filter(form -> form.factors().size() <= MOST_CARRIED)
                .orElseGet(() -> carried(rebuilt(term))));
      }
    }
    return new ScalarCircuit(circuit.terms(), circuit.results().stream().map(this::value).toList());
  }

  private Optional<Linear> linear(Term term) {
    Term minusOne = builder.terms().constant(-1);
    return switch (term.kind()) {
      case ADD -> Optional.of(plus(formOf(term.left()), formOf(term.right())));
      case SUBTRACT ->
          Optional.of(plus(formOf(term.left()), times(formOf(term.right()), minusOne)));
      case NEGATE -> Optional.of(times(formOf(term.left()), minusOne));
      case MULTIPLY -> {
        boolean left = depths[term.left().id()] >= depths[term.right().id()];
        Term factor = left ? term.right() : term.left();
        yield forms.containsKey(factor) || term.isSquare()
            ? Optional.empty()
            : Optional.of(times(formOf(left ? term.left() : term.right()), factor));
      }
      default -> Optional.empty();
    };
  }

  private Linear formOf(Term term) {
    if (forms.containsKey(term)) {
      return forms.get(term);
    }
    return depths[term.id()] > Math.max(0, cut - TURN_LEVELS)
        ? carried(term)
        : new Linear(Map.of(), term);
  }

  private Linear carried(Term term) {
    return new Linear(Map.of(term, builder.terms().constant(1)), builder.terms().constant(0));
  }

  private Linear plus(Linear a, Linear b) {
    Map<Term, Term> factors = new TreeMap<>(Comparator.comparingInt(Term::id));
    factors.putAll(a.factors());
    b.factors().forEach((value, factor) -> factors.merge(value, factor, builder::add));
    factors.values().removeIf(factor -> factor.isConstant(0));
    return new Linear(factors, builder.add(a.offset(), b.offset()));
  }

  private Linear times(Linear form, Term by) {
    Map<Term, Term> factors = new LinkedHashMap<>();
    form.factors().forEach((value, factor) -> factors.put(value, builder.multiply(factor, by)));
    return new Linear(factors, builder.multiply(form.offset(), by));
  }

  private Term rebuilt(Term term) {
    return builder.like(term, term.operands().stream().map(this::value).toList());
  }

  private Term value(Term term) {
    Linear form = forms.get(term);
    if (form == null) {
      return term;
    }
    Term sum = form.offset();
    for (Map.Entry<Term, Term> part : form.factors().entrySet()) {
      sum = builder.add(sum, builder.multiply(part.getKey(), part.getValue()));
    }
    return sum;
  }
}
