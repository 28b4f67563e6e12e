package dev.fhekernel.processor.rewrite;

import dev.fhekernel.processor.rewrite.rule.Rules;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finishes a state by splitting alone, which takes no decisions and no rotations. */
public final class Completion {
  private static final List<Integer> RULES =
      Stream.of(
              "columns-padded",
              "columns",
              "split-weights",
              "split-balanced",
              "split-product",
              "split-sum")
          .map(Rules::indexOf)
          .toList();
  private static final Move THROUGH = new Move(Rules.indexOf("split-through"), 0);

  private static final long WORK = 50_000;
  private static final long WORK_A_TERM = 20;

  private Completion() {}

  /** The cheaper of the state and its completion. */
  public static State of(State state) {
    State current = state;
    long mostWork = state.task().work() + WORK + WORK_A_TERM * state.space().size();
    while (!current.isVectorized() && !current.isExhausted() && state.task().work() < mostWork) {
      Optional<Move> move =
          Stream.concat(Stream.of(THROUGH), RULES.stream().map(rule -> new Move(rule, 0)))
              .filter(current::allows)
              .findFirst();
      if (move.isEmpty()) {
        break;
      }
      current = current.after(move.get());
    }
    return current.cost() < state.cost() ? current : state;
  }
}
