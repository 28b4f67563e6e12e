package dev.fhekernel.processor.rewrite.rule;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.ir.Terms;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Vec;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.List;
import java.util.Optional;

/**
 * Finds the vectors in which each lane is its neighbour times a secret, plus something: a total
 * that a flag resets, or the last value that was marked.
 */
final class Scans {
  private static final int LEAST_TURNS = 3;

  /** How many operations may lie between a lane and its neighbour. */
  private static final int MOST_DEPTH = 5;

  /** {@code factor * x + offset}. */
  private record Turn(Term factor, Term offset) {
    boolean isFree() {
      return factor.isConstant(0);
    }
  }

  private Scans() {}

  static Optional<Definition> define(Space space, Vec vector) {
    return define(space, vector, -1).or(() -> define(space, vector, 1));
  }

  private static Optional<Definition> define(Space space, Vec vector, int step) {
    Terms terms = space.terms();
    Turn[] turns = new Turn[vector.width()];
    int run = 0;
    int longest = 0;
    boolean hasSecretFactor = false;
    for (int i = 0; i < turns.length; i++) {
      Term lane = vector.lane(i);
      Term neighbour = vector.lane(i + step);
      if (lane != null) {
        turns[i] =
            neighbour != null && neighbour.isSecret() && contains(lane, neighbour, MOST_DEPTH)
                ? turn(terms, lane, neighbour, MOST_DEPTH)
                : new Turn(terms.constant(0), lane);
        hasSecretFactor |= turns[i].factor().isSecret();
      }
      run = turns[i] == null || turns[i].isFree() ? 0 : run + 1;
      longest = Math.max(longest, run);
    }
    return longest < LEAST_TURNS || !hasSecretFactor
        ? Optional.empty()
        : Optional.of(
            new Definition.Scan(
                space.vector(turns.length, i -> turns[i] == null ? null : turns[i].factor()),
                space.vector(turns.length, i -> turns[i] == null ? null : turns[i].offset()),
                step,
                VectorCircuit.periodOf(longest + 1)));
  }

  private static boolean contains(Term term, Term part, int depth) {
    return term.equals(part)
        || (depth > 0
            && term.id() > part.id()
            && (term.isLinear() || term.kind() == Term.Kind.MULTIPLY)
            && term.operands().stream().anyMatch(operand -> contains(operand, part, depth - 1)));
  }

  private static Turn turn(Terms terms, Term term, Term x, int depth) {
    if (term.equals(x)) {
      return new Turn(terms.constant(1), terms.constant(0));
    }
    Turn whole = new Turn(terms.constant(0), term);
    if (!contains(term, x, depth)) {
      return whole;
    }
    Turn a = turn(terms, term.left(), x, depth - 1);
    if (term.kind() == Term.Kind.NEGATE) {
      return new Turn(terms.negate(a.factor()), terms.negate(a.offset()));
    }
    Turn b = turn(terms, term.right(), x, depth - 1);
    if (term.isLinear()) {
      return new Turn(
          terms.apply(term.kind(), List.of(a.factor(), b.factor())),
          terms.apply(term.kind(), List.of(a.offset(), b.offset())));
    }
    return a.isFree() || b.isFree()
        ? new Turn(
            terms.add(
                terms.multiply(a.factor(), b.offset()), terms.multiply(a.offset(), b.factor())),
            terms.multiply(a.offset(), b.offset()))
        : whole;
  }
}
