package dev.fhekernel.processor.rewrite.vector;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.ir.Terms;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Views terms as products of secrets, and makes terms of such products. */
public final class Products {
  /** Shared factors can make a product exponentially long. Past this, a view stops opening them. */
  private static final int MOST_FACTORS = 4096;

  private final Terms terms;
  private final Comparator<Term> order;
  private final Map<Term, List<Term>> views = new HashMap<>();

  Products(Terms terms, Shapes shapes) {
    this.terms = terms;
    order = shapes.order().thenComparingInt(Term::id);
  }

  /** In the order of their shapes. A square among them stays whole, and 1 has none. */
  public List<Term> of(Term term) {
    return views.computeIfAbsent(term, this::flatten);
  }

  private List<Term> flatten(Term root) {
    List<Term> factors = new ArrayList<>();
    Deque<Term> pending =
        new ArrayDeque<>(root.isProductOfSecrets() ? root.operands() : List.of(root));
    while (!pending.isEmpty()) {
      Term term = pending.pop();
      if (term.isProductOfSecrets()
          && !term.isSquare()
          && !root.isSquare()
          && factors.size() + pending.size() < MOST_FACTORS) {
        term.operands().forEach(pending::push);
      } else if (!term.isConstant(1)) {
        factors.add(term);
      }
    }
    factors.sort(order);
    return List.copyOf(factors);
  }

  /** The product of least depth: the two shallowest factors are always multiplied next. */
  public Term total(List<Term> factors) {
    NavigableMap<Integer, Deque<Term>> byDepth = new TreeMap<>();
    Consumer<Term> offer =
        term ->
            byDepth
                .computeIfAbsent(term.multiplicativeDepth(), depth -> new ArrayDeque<>())
                .add(term);
    Supplier<Term> take =
        () -> {
          Deque<Term> shallowest = byDepth.firstEntry().getValue();
          if (shallowest.size() == 1) {
            byDepth.pollFirstEntry();
          }
          return shallowest.pop();
        };
    (factors.isEmpty() ? List.of(terms.constant(1)) : factors).forEach(offer);
    for (int left = factors.size(); left > 1; left--) {
      offer.accept(terms.multiply(take.get(), take.get()));
    }
    return take.get();
  }
}
