package dev.fhekernel.processor.training;

import dev.fhekernel.processor.rewrite.BeamSearch;
import dev.fhekernel.processor.rewrite.Completion;
import dev.fhekernel.processor.rewrite.Move;
import dev.fhekernel.processor.rewrite.State;
import dev.fhekernel.processor.rewrite.Task;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Shows the policy ways that it would seldom find by chance: what a short search finds, and long
 * runs of one kind of move, whose cost rises for many steps before it falls.
 */
final class Teacher {
  private static final List<List<Move>> RUNS =
      List.of(
          Completion.FOLDS,
          Completion.moves("fold-whole-sum", "split-weights", "fold-whole-product"),
          Completion.moves("in-place"),
          Completion.moves("fold-chain", "scan", "windows", "fold-whole-sum", "split-product"));

  private static final int BEAM = 2;
  private static final int MOST_EVALUATIONS = 150;

  /** The terms of all circuits that the search may price. */
  private static final int MOST_TERMS = 60_000;

  private Teacher() {}

  static State best(Task task) {
    int evaluations = Math.min(MOST_EVALUATIONS, MOST_TERMS / task.space().size());
    State searched = new BeamSearch(BEAM, evaluations < 20 ? 0 : evaluations).best(task);
    Stream<State> afterRuns =
        RUNS.stream()
            .flatMap(run -> Completion.follow(run, task.start()).lineage().stream())
            .map(Completion::of);
    return Stream.concat(Stream.of(searched), afterRuns)
        .min(Comparator.comparingDouble(State::cost))
        .orElseThrow();
  }
}
