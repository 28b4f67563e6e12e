package dev.fhekernel.processor.ir;

import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.PrimeField;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Makes terms over one prime field. It folds constants, drops identities, and gives equal terms the
 * same node, also when their operands are commuted. An operand that is not secret goes to the right
 * of a sum or product.
 */
public final class Terms {
  private final PrimeField field;
  private final Map<Atom, Term> atoms = new HashMap<>();
  private final TermTable operations = new TermTable();

  private final Map<Polynomial, Integer> tables = new HashMap<>();
  private final Map<List<Atom>, List<Atom>> entryLists = new HashMap<>();

  public Terms(PrimeField field) {
    this.field = field;
  }

  public PrimeField field() {
    return field;
  }

  /** The number of terms made, which bounds their ids. */
  public int size() {
    return atoms.size() + operations.size();
  }

  public Term atom(Atom atom) {
    return atoms.computeIfAbsent(atom, key -> new Term(size(), Term.Kind.ATOM, key, List.of()));
  }

  /** The residue of any long. */
  public Term constant(long value) {
    return atom(new Atom.Constant(field.reduce(value)));
  }

  public Term add(Term a, Term b) {
    if (a.atom() instanceof Atom.Constant x && b.atom() instanceof Atom.Constant y) {
      return constant(x.value() + y.value());
    }
    if (rank(a) < rank(b)) {
      return add(b, a);
    }
    if (b.isConstant(0)) {
      return a;
    }
    if (b.kind() == Term.Kind.NEGATE) {
      return subtract(a, b.left());
    }
    return a.kind() == Term.Kind.NEGATE ? subtract(b, a.left()) : commutative(Term.Kind.ADD, a, b);
  }

  public Term subtract(Term a, Term b) {
    if (b.atom() instanceof Atom.Constant y) {
      return add(a, constant(-y.value()));
    }
    if (a.equals(b)) {
      return constant(0);
    }
    if (b.kind() == Term.Kind.NEGATE) {
      return add(a, b.left());
    }
    return a.isConstant(0)
        ? negate(b)
        : operation(Term.Kind.SUBTRACT, a.id(), b.id(), List.of(a, b));
  }

  public Term negate(Term a) {
    if (a.atom() instanceof Atom.Constant x) {
      return constant(-x.value());
    }
    if (a.kind() == Term.Kind.SUBTRACT) {
      return subtract(a.right(), a.left());
    }
    return a.kind() == Term.Kind.NEGATE
        ? a.left()
        : operation(Term.Kind.NEGATE, a.id(), 0, List.of(a));
  }

  public Term multiply(Term a, Term b) {
    if (rank(a) < rank(b)) {
      return multiply(b, a);
    }
    if (b.atom() instanceof Atom.Constant y) {
      if (a.atom() instanceof Atom.Constant x) {
        return constant(field.multiply(x.value(), y.value()));
      }
      if (y.value() == 0) {
        return b;
      }
      if (y.value() == 1) {
        return a;
      }
      if (y.value() == field.modulus() - 1) {
        return negate(a);
      }
      if (a.kind() == Term.Kind.MULTIPLY && a.right().atom() instanceof Atom.Constant) {
        return multiply(a.left(), multiply(a.right(), b));
      }
    }
    return commutative(Term.Kind.MULTIPLY, a, b);
  }

  /** One term, unless the polynomial is linear or the operand is not secret. */
  public Term apply(Polynomial table, Term x) {
    if (table.degree() > 1 && x.isSecret()) {
      int number = tables.computeIfAbsent(table, first -> tables.size());
      return once(
          TermTable.keyOf(Term.Kind.TABLE, x.id(), number),
          () -> new Term(size(), Term.Kind.TABLE, Atom.UNUSED, List.of(x), table, null, null));
    }
    Term sum = constant(0);
    for (int power = table.degree(); power >= 0; power--) {
      sum = add(multiply(sum, x), constant(table.coefficient(power)));
    }
    return sum;
  }

  /** Wraps a sum of the products of these rows, unless it is an atom or a group already. */
  public Term group(Term sum, List<List<Term>> rows) {
    if (sum.kind() == Term.Kind.ATOM || sum.isGroup() || !sum.isSecret()) {
      return sum;
    }
    return once(
        TermTable.keyOf(Term.Kind.GROUP, sum.id(), 0),
        () -> new Term(size(), Term.Kind.GROUP, Atom.UNUSED, List.of(sum), null, rows, null));
  }

  /** An entry of a table with at least two axes. Equal tables share one list. */
  public Term entry(List<List<Term>> axes, List<Atom> entries) {
    List<Atom> shared = entryLists.computeIfAbsent(entries, first -> first);
    List<Term> indicators = axes.stream().flatMap(List::stream).toList();
    Term entry = new Term(size(), Term.Kind.ENTRY, Atom.UNUSED, indicators, null, axes, shared);
    return operations.add(TermTable.keyOf(Term.Kind.ENTRY, entry.id(), 0), entry);
  }

  /** A term's operation, on other operands. A closed one is what it is. */
  public Term like(Term term, List<Term> operands) {
    if (term.isClosed()) {
      return term;
    }
    return term.isTable() ? apply(term.table(), operands.get(0)) : apply(term.kind(), operands);
  }

  /** Whether one is the negation of the other, as {@link #negate} would make it. */
  public static boolean areOpposite(Term a, Term b) {
    if (a.kind() == Term.Kind.SUBTRACT && b.kind() == Term.Kind.SUBTRACT) {
      return a.left().equals(b.right()) && a.right().equals(b.left());
    }
    return (a.kind() == Term.Kind.NEGATE && a.left().equals(b))
        || (b.kind() == Term.Kind.NEGATE && b.left().equals(a));
  }

  /** Applies an operation of any kind that its operands suffice for. */
  public Term apply(Term.Kind kind, List<Term> operands) {
    return switch (kind) {
      case ADD -> add(operands.get(0), operands.get(1));
      case SUBTRACT -> subtract(operands.get(0), operands.get(1));
      case MULTIPLY -> multiply(operands.get(0), operands.get(1));
      case NEGATE -> negate(operands.get(0));
      case ATOM, TABLE, GROUP, ENTRY ->
          throw new IllegalArgumentException(kind + " needs more than operands");
    };
  }

  private static int rank(Term term) {
    if (term.isSecret()) {
      return 2;
    }
    return term.atom() instanceof Atom.Constant ? 0 : 1;
  }

  private Term commutative(Term.Kind kind, Term a, Term b) {
    return operation(kind, Math.min(a.id(), b.id()), Math.max(a.id(), b.id()), List.of(a, b));
  }

  private Term operation(Term.Kind kind, int first, int second, List<Term> operands) {
    return once(
        TermTable.keyOf(kind, first, second), () -> new Term(size(), kind, Atom.UNUSED, operands));
  }

  private Term once(long key, Supplier<Term> make) {
    Term known = operations.find(key);
    return known != null ? known : operations.add(key, make.get());
  }
}
