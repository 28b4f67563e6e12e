package dev.fhekernel.processor.encode;

import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.ir.Polynomial;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.ir.Terms;
import dev.fhekernel.processor.program.Range;
import dev.fhekernel.processor.program.Site;
import dev.fhekernel.processor.program.Table;
import dev.fhekernel.runtime.internal.plan.PrimeField;
import java.util.HashMap;
import java.util.Map;

/** Makes a table the polynomial through it, which stays one term until the circuit is built. */
final class Interpolation {
  /** The most entries of all tables that are applied. Each becomes two operations on one slot. */
  static final int MOST_ENTRIES = 3_000_000;

  /** A table is sparse if at most one in so many values is not zero. */
  private static final int SPARSE = 16;

  /** A table as {@code sign * polynomial + first}. */
  private record Normal(Polynomial polynomial, long sign, long first) {}

  private final ResidueBuilder builder;
  private final PrimeField field;
  private final Map<Table, Normal> normals = new HashMap<>();
  private final Map<Table, Polynomial> polynomials = new HashMap<>();
  private final Map<Range, SparseInterpolation> byDomain = new HashMap<>();
  private long entries;

  Interpolation(ResidueBuilder builder) {
    this.builder = builder;
    field = builder.terms().field();
  }

  Term of(Table table, Term x, Site site) {
    Normal normal = normals.computeIfAbsent(table, this::normal);
    Terms terms = builder.terms();
    int before = terms.size();
    Term applied = builder.apply(normal.polynomial(), x);
    entries += terms.size() > before ? table.size() : 0;
    if (entries > MOST_ENTRIES) {
      throw new KernelRefusal.At(site, Problem.TOO_LARGE.message(MOST_ENTRIES));
    }
    return builder.add(
        builder.multiply(applied, terms.constant(normal.sign())), terms.constant(normal.first()));
  }

  /** Tables that differ by a sign and a constant, as those of min and max do, share their term. */
  private Normal normal(Table table) {
    long first = table.at(table.from());
    long sign =
        table
            .values()
            .filter(value -> value != first)
            .map(value -> value > first ? 1 : -1)
            .findFirst()
            .orElse(1);
    Table residues =
        Table.of(
            table.domain(),
            point ->
                field.multiply(
                    field.subtract(field.reduce(table.at(point)), field.reduce(first)),
                    field.reduce(sign)));
    return new Normal(polynomials.computeIfAbsent(residues, this::through), sign, first);
  }

  private Polynomial through(Table residues) {
    // At worst this takes quadratic time.
    entries += (long) residues.size() * residues.size() / 1024;
    long[] values = residues.values().toArray();
    return residues.values().filter(value -> value != 0).count() <= values.length / SPARSE
        ? byDomain
            .computeIfAbsent(
                residues.domain(),
                first -> new SparseInterpolation(residues.from(), values.length, field))
            .through(values)
        : Polynomial.through(residues.from(), values, field);
  }
}
