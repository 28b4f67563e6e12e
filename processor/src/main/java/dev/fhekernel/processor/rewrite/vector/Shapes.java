package dev.fhekernel.processor.rewrite.vector;

import dev.fhekernel.processor.ir.Hashes;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.runtime.internal.plan.Atom;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Tells which terms are isomorphic, and puts terms in an order that lines such lanes up. */
public final class Shapes {
  /**
   * What is known of a term's form.
   *
   * @param shape equal for terms that differ only in their leaves and their tables' entries
   * @param origin also tells from which arrays the leaves come
   * @param products about how many it takes, if no part of it is shared
   */
  public record Form(long shape, long origin, int height, double products) {}

  private static final double MOST_PRODUCTS = 1e6;

  private final Set<Integer> arrays = new HashSet<>();
  private final List<Form> forms = new ArrayList<>();
  private final Comparator<Term> order =
      Comparator.<Term, Boolean>comparing(term -> !term.isSecret())
          .thenComparingInt(term -> -term.multiplicativeDepth())
          .thenComparingInt(term -> -of(term).height())
          .thenComparingLong(term -> of(term).shape())
          .thenComparingLong(term -> of(term).origin());

  Shapes(List<Term> all) {
    for (Term term : all) {
      if (term.atom() instanceof Atom.Secret secret && secret.index() > 0) {
        arrays.add(secret.parameter());
      }
    }
    all.forEach(this::of);
  }

  /** Deep terms first and plain ones last. Isomorphic terms from the same arrays tie. */
  public Comparator<Term> order() {
    return order;
  }

  public Form of(Term term) {
    while (forms.size() <= term.id()) {
      forms.add(null);
    }
    if (forms.get(term.id()) == null) {
      Form form = compute(term);
      forms.set(term.id(), form);
    }
    return forms.get(term.id());
  }

  private Form compute(Term term) {
    if (term.kind() == Term.Kind.ATOM) {
      boolean inArray =
          term.atom() instanceof Atom.Secret secret && arrays.contains(secret.parameter());
      return new Form(
          term.isSecret() ? 1 : 2, inArray ? ((Atom.Secret) term.atom()).parameter() : -1, 0, 0);
    }
    if (term.isClosed()) {
      return new Form(term.isGroup() ? 3 : 4, -1, 1, 1);
    }
    Form a = of(term.left());
    Form b = of(term.operands().get(term.operands().size() - 1));
    int levels = term.isTable() ? term.table().levels() : 0;
    long operation = term.kind().name().hashCode() + (term.isSquare() ? 1L : levels);
    boolean ordered = term.kind() == Term.Kind.SUBTRACT;
    return new Form(
        Hashes.mix(operation, pair(a.shape(), b.shape(), ordered)),
        pair(a.origin(), b.origin(), ordered),
        1 + 2 * levels + Math.max(a.height(), b.height()),
        Math.min(
            MOST_PRODUCTS,
            a.products()
                + (term.operands().size() == 2 && !term.isSquare() ? b.products() : 0)
                + (term.isTable() ? 1 << ((levels + 1) / 2) : term.products())));
  }

  private static long pair(long a, long b, boolean ordered) {
    return ordered || a <= b ? Hashes.mix(a, b) : Hashes.mix(b, a);
  }
}
