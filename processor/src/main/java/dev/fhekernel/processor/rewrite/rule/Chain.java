package dev.fhekernel.processor.rewrite.rule;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.ir.Terms;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Sums.Summand;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A term as a weighted sum of the running products of some factors.
 *
 * @param weights the summands of each product's weight, by the number of its factors
 */
record Chain(List<Term> factors, Map<Integer, List<Summand>> weights) {
  static final int LEAST_LINKS = 3;

  static Chain of(Term term, Space space) {
    List<Summand> summands = space.sums().of(term);
    if (summands.size() < LEAST_LINKS
        || summands.stream().noneMatch(own -> factorsOf(own, space).size() >= LEAST_LINKS)) {
      return new Chain(List.of(), Map.of(0, summands));
    }
    Map<Term, BitSet> holders = new LinkedHashMap<>();
    for (int i = 0; i < summands.size(); i++) {
      for (Term factor : factorsOf(summands.get(i), space)) {
        holders.computeIfAbsent(factor, first -> new BitSet()).set(i);
      }
    }
    List<Term> factors = nested(holders, space);
    Map<Integer, List<Summand>> weights = new HashMap<>();
    for (int i = 0; i < summands.size(); i++) {
      int length = 0;
      while (length < factors.size() && holders.get(factors.get(length)).get(i)) {
        length++;
      }
      weights
          .computeIfAbsent(length, first -> new ArrayList<>())
          .add(divided(summands.get(i), factors.subList(0, length), space));
    }
    if (!factors.isEmpty() && weights.containsKey(0)) {
      takeOutFirstFactor(factors.get(0), weights, space);
    }
    return new Chain(factors, weights);
  }

  /** With a weight of 1 or -1, a first factor that is a sum has dissolved among the summands. */
  private static void takeOutFirstFactor(
      Term first, Map<Integer, List<Summand>> weights, Space space) {
    Terms terms = space.terms();
    Term rest = space.sums().total(weights.get(0));
    for (int sign : List.of(1, -1)) {
      List<Summand> left =
          space.sums().of(terms.subtract(rest, terms.multiply(first, terms.constant(sign))));
      if (secretsIn(left) < secretsIn(weights.get(0))) {
        weights.put(0, left);
        weights
            .computeIfAbsent(1, none -> new ArrayList<>())
            .add(new Summand(terms.constant(1), terms.field().reduce(sign)));
        return;
      }
    }
  }

  private static long secretsIn(List<Summand> summands) {
    return summands.stream().filter(summand -> summand.term().isSecret()).count();
  }

  /** The most frequent first, and each only in summands that have all before it. */
  private static List<Term> nested(Map<Term, BitSet> holders, Space space) {
    List<Term> factors = new ArrayList<>();
    Comparator<Term> order =
        Comparator.<Term>comparingInt(factor -> -holders.get(factor).cardinality())
            .thenComparingInt(Term::id);
    for (Term factor : holders.keySet().stream().sorted(order).toList()) {
      BitSet outside = (BitSet) holders.get(factor).clone();
      // The last factors are in one summand only, and differ from its weight by their looks.
      boolean isShared = outside.cardinality() > 1;
      Term last = factors.isEmpty() ? null : factors.get(factors.size() - 1);
      if (last != null) {
        outside.andNot(holders.get(last));
      }
      if (last == null
          ? isShared
          : outside.isEmpty() && (isShared || areAlike(factor, last, space))) {
        factors.add(factor);
      }
    }
    return factors;
  }

  private static boolean areAlike(Term a, Term b, Space space) {
    return space.shapes().of(a).equals(space.shapes().of(b));
  }

  /** Those that are secret. */
  private static List<Term> factorsOf(Summand summand, Space space) {
    Term term = summand.term();
    return term.isSecret()
        ? space.products().of(hasPlainFactor(term) ? term.left() : term)
        : List.of();
  }

  private static boolean hasPlainFactor(Term term) {
    return term.kind() == Term.Kind.MULTIPLY && !term.isProductOfSecrets();
  }

  private static Summand divided(Summand summand, List<Term> divisors, Space space) {
    if (divisors.isEmpty()) {
      return summand;
    }
    Set<Term> pending = new HashSet<>(divisors);
    List<Term> left = new ArrayList<>(factorsOf(summand, space));
    left.removeIf(pending::remove);
    Term quotient = space.products().total(left);
    return new Summand(
        hasPlainFactor(summand.term())
            ? space.terms().multiply(quotient, summand.term().right())
            : quotient,
        summand.weight());
  }

  boolean isLong() {
    return weights.keySet().stream().filter(length -> length > 0).count() >= LEAST_LINKS;
  }

  /** Counted from one. Before the first and after the last, all are 1. */
  Term factor(int number, Space space) {
    return number >= 1 && number <= factors.size()
        ? factors.get(number - 1)
        : space.terms().constant(1);
  }

  Term product(int length, Space space) {
    int own = Math.min(length, factors.size());
    return own == 0 ? space.terms().constant(1) : product(0, own, space);
  }

  /** Split at a power of two, so that the products share their halves. */
  private Term product(int from, int to, Space space) {
    int middle = from + Integer.highestOneBit(to - from - 1);
    return middle == from
        ? factors.get(from)
        : space.terms().multiply(product(from, middle, space), product(middle, to, space));
  }

  Term weight(int length, Space space) {
    return space.sums().total(weights.getOrDefault(length, List.of()));
  }
}
