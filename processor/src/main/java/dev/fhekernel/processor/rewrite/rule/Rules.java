package dev.fhekernel.processor.rewrite.rule;

import static dev.fhekernel.processor.rewrite.rule.Algebra.pattern;
import static dev.fhekernel.processor.rewrite.rule.Rule.each;
import static dev.fhekernel.processor.rewrite.rule.Rule.eachInSteps;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Vec;
import java.util.List;
import java.util.Optional;

/** All rules. A policy is trained for this list, in this order. */
public final class Rules {
  public static final List<Rule> ALL =
      List.of(
          new Rule(
              "split-through",
              "Splits at every level, down to where the lanes differ.",
              Splits::throughout),
          each("split-sum", "`Vec(a+b, c)` → `Vec(a, c) + Vec(b, 0)`", Splits::asSum),
          each("split-product", "`Vec(a*b, c)` → `Vec(a, c) * Vec(b, 1)`", Splits::asProduct),
          each(
              "split-balanced",
              "The same, with the factors regrouped to the least depth.",
              Splits::asBalancedProduct),
          each(
              "split-weights",
              "`Vec(2*a, p*b)` → `Vec(a, b)` times the plaintext `Vec(2, p)`",
              Splits::weights),
          each("separate", "`Vec(a*b, c+d)` → `Vec(a*b, 0) + Vec(0, c+d)`", Splits::separate),
          Columns.rule(
              "columns",
              "One vector for each summand, by its shape and weight.",
              Columns.Likeness.SHAPE_AND_WEIGHT),
          Columns.rule(
              "columns-weighted",
              "The same by shape alone, with the weights left in the lanes.",
              Columns.Likeness.SHAPE),
          Columns.rule("columns-padded", "The same by weight alone.", Columns.Likeness.WEIGHT),
          Columns.rule(
              "columns-ranked",
              "The same in as few vectors as the longest sum has summands.",
              Columns.Likeness.NOTHING),
          each(
              "fold-sum",
              "`Vec(a+b)` → `V + rot(V)`, with `V = Vec(a, b)`; halves a longer sum.",
              Folds::sumInHalf),
          each("fold-whole-sum", "A sum of n like terms in log n rotations.", Folds::wholeSum),
          each("fold-difference", "`Vec(a-b)` → `V - rot(V)`", Folds::difference),
          each(
              "fold-product",
              "`Vec(a*b)` → `V * rot(V)`; halves a longer product.",
              Folds::productInHalf),
          each(
              "fold-whole-product",
              "A product of n factors in log n rotations.",
              Folds::wholeProduct),
          each(
              "fold-select",
              "`Vec(a + c*(b-a))` → `V + Vec(c) * (rot(V) - V)`, with `V = Vec(a, b)`",
              MixedFolds::selection),
          each(
              "fold-masked",
              "Folds sums and products at once, and masks give each lane its own.",
              MixedFolds::masked),
          new Rule(
              "merge",
              "Puts vectors side by side in one, and rotates each out of it.",
              Merges::concatenate),
          new Rule(
              "overlay", "Lays vectors that are shifted copies over each other.", Merges::overlay),
          new Rule("reuse", "Rotates a vector out of another that holds it.", Merges::reuse),
          new Rule(
              "diagonals",
              "A plain matrix times a vector, with baby and giant steps.",
              Matrices::diagonals),
          new Rule(
              "gather", "Computes repeated lanes once, then rotates and masks.", Matrices::gather),
          new Rule(
              "partition", "Sends unlike results in separate ciphertexts.", Partitions::byShape),
          Algebra.rule(
              "collect",
              "Collects like terms and constants, and drops what cancels.",
              Algebra::collect),
          Algebra.rule("balance", "Regroups products to the least depth.", Algebra::balance),
          Algebra.rule("horner", "Takes the most frequent factor out of a sum.", Algebra::horner),
          pattern("select", "(+ (* c a) (* (- 1 c) b))", "(+ b (* c (- a b)))"),
          pattern("factor", "(+ (* a b) (* a c))", "(* a (+ b c))"),
          pattern("factor-difference", "(- (* a b) (* a c))", "(* a (- b c))"),
          pattern("absorb", "(+ a (* a b))", "(* a (+ b 1))"),
          pattern("distribute", "(* a (+ (* b c) d))", "(+ (* (* a b) c) (* a d))"),
          pattern("square-product", "(* (* a a) (* b b))", "(* (* a b) (* a b))"),
          pattern("square-difference", "(- (* a a) (* b b))", "(* (+ a b) (- a b))"),
          new Rule(
              "merge-twins",
              "Splits down to like computations, and puts them side by side in one vector.",
              Twins::merge),
          new Rule(
              "tiles",
              "A plain matrix times a vector, with its diagonals side by side in spare slots.",
              LongSumRules.by(Reduction.Way.TILES)),
          new Rule(
              "fold-aligned",
              "Folds long sums so that the outcome repeats through the row.",
              LongSumRules.by(Reduction.Way.FOLD)),
          each("repeat", "`Vec(a, b, a, b)` is `Vec(a, b)`, repeated.", Repetitions::asRule),
          each(
              "in-place",
              "Computes each term where its inputs lie, and like terms together.",
              Rules::inPlace),
          eachInSteps(
              "windows",
              "`Vec(a+b+c, b+c+d)` is a fold of `Vec(a, b, c, d)`. So are running sums and products.",
              Windows::define),
          eachInSteps(
              "fold-chain",
              "`a*x + a*b*y + a*b*c*z` by running products, and then a folded sum.",
              Chains::define),
          each(
              "scan",
              "`Vec(x, a*x+y, b*(a*x+y)+z)`, and n such lanes in log n rounds.",
              Scans::define));

  private Rules() {}

  private static Optional<Definition> inPlace(Space space, Vec vector) {
    return space.hasDigits()
            || space.rowSlots() == 1
            || vector.used().stream().anyMatch(Term::readsEntry)
        ? Optional.empty()
        : Optional.of(new Definition.InPlace());
  }

  public static int indexOf(String name) {
    return ALL.stream().map(Rule::name).toList().indexOf(name);
  }
}
