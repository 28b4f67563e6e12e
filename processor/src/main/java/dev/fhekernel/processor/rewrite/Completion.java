package dev.fhekernel.processor.rewrite;

import dev.fhekernel.processor.rewrite.rule.Rules;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finishes a state without taking decisions: by the first rule of a fixed list that applies. */
public final class Completion {
  private static final List<Move> SPLITS =
      moves(
          "split-through",
          "columns-padded",
          "columns",
          "split-weights",
          "split-balanced",
          "split-product",
          "split-sum");

  /**
   * An irregular formula goes level by level, and its cost rises for many steps before it falls.
   */
  public static final List<Move> FOLDS =
      moves("fold-select", "fold-masked", "fold-product", "fold-sum");

  private static final long WORK = 50_000;
  private static final long WORK_PER_TERM = 20;

  private Completion() {}

  /** Each rule at the first location. */
  public static List<Move> moves(String... rules) {
    return Stream.of(rules).map(rule -> new Move(Rules.indexOf(rule), 0)).toList();
  }

  /** By splitting alone, which takes no rotations; or the state itself, if that is cheaper. */
  public static State of(State state) {
    State split = follow(SPLITS, state);
    return split.cost() < state.cost() ? split : state;
  }

  /** Takes the first of the moves that applies, for as long as one does. */
  public static State follow(List<Move> moves, State state) {
    State current = state;
    long mostWork = state.task().work() + WORK + WORK_PER_TERM * state.space().size();
    while (!current.isVectorized() && !current.isExhausted() && state.task().work() < mostWork) {
      Optional<Move> move = moves.stream().filter(current::allows).findFirst();
      if (move.isEmpty()) {
        break;
      }
      current = current.after(move.get());
    }
    return current;
  }
}
