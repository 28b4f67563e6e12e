package dev.fhekernel.processor.rewrite.rule;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Definition.Entry;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Sums;
import dev.fhekernel.processor.rewrite.vector.Sums.Summand;
import dev.fhekernel.processor.rewrite.vector.Vec;
import dev.fhekernel.runtime.internal.plan.Atom;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Computes each distinct term once, and brings it to its lanes by rotations and masks. */
final class Matrices {
  /** Each diagonal takes a plaintext as wide as the vector. */
  private static final int MOST_DIAGONALS = 1024;

  /** A secret term times a plain atom. */
  private record Weighted(Term term, Term weight) {}

  private Matrices() {}

  /** Each lane is picked whole. */
  static Map<Vec, Definition> gather(Rule.Context context, List<Vec> vectors) {
    Term one = context.space().terms().constant(1);
    return define(context, vectors, lane -> List.of(new Weighted(lane, one)), true);
  }

  /** Each lane is a sum with plain weights: a matrix times a vector. */
  static Map<Vec, Definition> diagonals(Rule.Context context, List<Vec> vectors) {
    Space space = context.space();
    List<Vec> sums =
        vectors.stream()
            .filter(
                vector -> vector.used().size() > 1 && vector.used().stream().anyMatch(Sums::isSum))
            .toList();
    return define(
        context,
        sums,
        lane -> space.sums().of(lane).stream().map(summand -> weighted(space, summand)).toList(),
        false);
  }

  private static Weighted weighted(Space space, Summand summand) {
    Term term = summand.term();
    if (!term.isSecret()) {
      return new Weighted(space.sums().term(summand), space.terms().constant(1));
    }
    boolean hasPlainFactor =
        term.kind() == Term.Kind.MULTIPLY && term.right().atom() instanceof Atom.Clear;
    return hasPlainFactor && summand.weight() == 1
        ? new Weighted(term.left(), term.right())
        : new Weighted(term, space.terms().constant(summand.weight()));
  }

  private static Map<Vec, Definition> define(
      Rule.Context context,
      List<Vec> vectors,
      Function<Term, List<Weighted>> summandsOf,
      boolean mayReuse) {
    Space space = context.space();
    Set<Term> distinct = new HashSet<>();
    long uses = 0;
    for (Vec vector : vectors) {
      for (Term lane : vector.used()) {
        for (Weighted summand : summandsOf.apply(lane)) {
          uses += summand.term().isSecret() ? 1 : 0;
          distinct.add(summand.term());
        }
      }
    }
    distinct.removeIf(term -> !term.isSecret());
    Optional<Vec> existing =
        context.vectors().stream()
            .filter(source -> source.used().size() >= distinct.size() && !vectors.contains(source))
            .filter(source -> distinct.stream().allMatch(source::holds))
            .findFirst();
    if (distinct.isEmpty() || (uses == distinct.size() && !(mayReuse && existing.isPresent()))) {
      return Map.of();
    }
    List<Vec> sources =
        existing
            .map(List::of)
            .orElseGet(
                () ->
                    space.blocks(
                        distinct.stream().sorted(Comparator.comparingInt(Term::id)).toList()));
    Map<Term, Entry> places = new HashMap<>();
    for (int source = 0; source < sources.size(); source++) {
      for (int position = 0; position < sources.get(source).width(); position++) {
        places.putIfAbsent(
            sources.get(source).lane(position), new Entry(0, source, position, null));
      }
    }
    Map<Vec, Definition> definitions = new LinkedHashMap<>();
    for (Vec vector : vectors) {
      if (!sources.contains(vector)) {
        matrix(space, vector, sources, places, summandsOf)
            .ifPresent(matrix -> definitions.put(vector, matrix));
      }
    }
    return definitions;
  }

  private static Optional<Definition> matrix(
      Space space,
      Vec vector,
      List<Vec> sources,
      Map<Term, Entry> places,
      Function<Term, List<Weighted>> summandsOf) {
    List<Entry> entries = new ArrayList<>();
    Set<Long> diagonals = new HashSet<>();
    Term[] offset = new Term[vector.width()];
    for (int lane = 0; lane < offset.length && diagonals.size() <= MOST_DIAGONALS; lane++) {
      if (vector.lane(lane) != null) {
        offset[lane] = space.terms().constant(0);
        Set<Term> taken = new HashSet<>();
        for (Weighted summand : summandsOf.apply(vector.lane(lane))) {
          // A slot of a diagonal holds one weight, so a term that comes again is left to the
          // offset.
          if (summand.term().isSecret() && taken.add(summand.term())) {
            Entry place = places.get(summand.term());
            entries.add(new Entry(lane, place.source(), place.position(), summand.weight()));
            diagonals.add(((long) place.source() << Integer.SIZE) + place.position() - lane);
          } else {
            offset[lane] =
                space
                    .terms()
                    .add(offset[lane], space.terms().multiply(summand.term(), summand.weight()));
          }
        }
      }
    }
    return entries.isEmpty() || diagonals.size() > MOST_DIAGONALS
        ? Optional.empty()
        : Optional.of(
            new Definition.Matrix(sources, entries, space.vector(offset.length, i -> offset[i])));
  }
}
