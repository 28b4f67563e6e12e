package dev.fhekernel.processor.rewrite.vector;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.ir.Terms;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Views a term as a run of like summands, and a rest. It never opens a sum that others use too. */
public final class LongSums {
  /** So many summands of one shape make a run, and twice as many that are only roughly alike. */
  private static final int LEAST_RUN = 3;

  /** A secret term times a plain atom. */
  public record Summand(Term core, Term weight) {}

  /** The term is the sum of the run, or its negation, plus the rest. */
  public record View(List<Summand> run, boolean isNegated, Term rest) {}

  /** What the summands of a run have in common. A plain value cannot be negated here. */
  private record Sort(Term.Kind kind, int depth, boolean isNegated) {}

  private final Space space;
  private final Terms terms;
  private final BitSet shared = new BitSet();
  private final Map<Term, View> views = new HashMap<>();

  LongSums(Space space, List<Term> results) {
    this.space = space;
    terms = space.terms();
    BitSet used = new BitSet();
    Stream.concat(
            results.stream().distinct(),
            Term.reachableFrom(results).stream().flatMap(term -> term.operands().stream()))
        .forEach(
            term -> {
              shared.set(term.id(), used.get(term.id()));
              used.set(term.id());
            });
  }

  public boolean isLong(Term term) {
    if (!Sums.isSum(term)) {
      return false;
    }
    List<Summand> run = of(term).run();
    return run.size() >= 2 * LEAST_RUN
        || run.stream()
            .collect(
                Collectors.groupingBy(
                    summand -> space.shapes().of(summand.core()).shape(), Collectors.counting()))
            .values()
            .stream()
            .anyMatch(count -> count >= LEAST_RUN);
  }

  public View of(Term term) {
    return views.computeIfAbsent(term, this::viewed);
  }

  /** A balanced sum. */
  public Term total(List<Summand> summands) {
    return space
        .sums()
        .total(
            summands.stream()
                .map(each -> new Sums.Summand(terms.multiply(each.core(), each.weight()), 1))
                .toList());
  }

  private View viewed(Term root) {
    Map<Sort, List<Summand>> sorts = new LinkedHashMap<>();
    List<Sums.Summand> others = new ArrayList<>();
    long minusOne = terms.field().negate(1);
    Deque<Sums.Summand> pending = new ArrayDeque<>(List.of(new Sums.Summand(root, 1)));
    while (!pending.isEmpty()) {
      Sums.Summand next = pending.pop();
      Term term = next.term();
      if (term.isLinear() && (term.equals(root) || !shared.get(term.id()))) {
        Term last = term.operands().get(term.operands().size() - 1);
        pending.push(
            new Sums.Summand(
                last,
                term.kind() == Term.Kind.ADD
                    ? next.weight()
                    : terms.field().negate(next.weight())));
        if (term.kind() != Term.Kind.NEGATE) {
          pending.push(new Sums.Summand(term.left(), next.weight()));
        }
      } else if (term.isSecret()) {
        boolean isWeighted = term.kind() == Term.Kind.MULTIPLY && !term.isProductOfSecrets();
        Term core = isWeighted ? term.left() : term;
        Term weight = isWeighted ? term.right() : terms.constant(1);
        boolean isNegated = next.weight() != 1 && weight.atom().isPlainInput();
        sorts
            .computeIfAbsent(
                new Sort(core.kind(), core.multiplicativeDepth(), isNegated),
                first -> new ArrayList<>())
            .add(
                new Summand(core, next.weight() == 1 || isNegated ? weight : terms.negate(weight)));
      } else {
        others.add(next);
      }
    }
    // Where summands are made of one another, as in a series, slots of their own would repeat that
    // work.
    Set<Term> cores =
        sorts.values().stream()
            .flatMap(List::stream)
            .map(Summand::core)
            .collect(Collectors.toSet());
    if (cores.stream()
        .anyMatch(core -> core.isLinear() && core.operands().stream().anyMatch(cores::contains))) {
      return new View(List.of(), false, root);
    }
    Optional<Sort> longest =
        sorts.keySet().stream().max(Comparator.comparingInt(sort -> sorts.get(sort).size()));
    List<Summand> run = longest.map(sorts::remove).orElse(List.of());
    sorts.forEach(
        (sort, summands) ->
            others.add(new Sums.Summand(total(summands), sort.isNegated() ? minusOne : 1)));
    return new View(run, longest.filter(Sort::isNegated).isPresent(), plus(others));
  }

  private Term plus(List<Sums.Summand> summands) {
    Term sum = terms.constant(0);
    for (Sums.Summand summand :
        summands.stream().sorted(Comparator.comparing(each -> !each.term().isSecret())).toList()) {
      sum = terms.add(sum, space.sums().term(summand));
    }
    return sum;
  }
}
