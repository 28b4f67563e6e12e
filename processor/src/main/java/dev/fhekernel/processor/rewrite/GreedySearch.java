package dev.fhekernel.processor.rewrite;

import dev.fhekernel.processor.ir.Candidate;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * Takes the move that lowers the cost most, until none does. It does so once by the true cost and
 * once by the estimate, which lets it pass through states that are only half vectorized.
 */
public final class GreedySearch {
  /** For each descent, so that a large kernel still ends. */
  private static final long MOST_WORK = 30_000_000;

  public List<Candidate> candidates(Task task) {
    return List.of(best(task).candidate());
  }

  public State best(Task task) {
    State hopeful = descend(task, State::estimate);
    State careful = descend(task, State::cost);
    return hopeful.cost() < careful.cost() ? hopeful : careful;
  }

  private static State descend(Task task, ToDoubleFunction<State> cost) {
    State best = task.start();
    State current = best;
    long mostWork = task.work() + MOST_WORK;
    while (task.work() < mostWork) {
      Optional<State> next =
          current.moves().stream().map(current::after).min(Comparator.comparingDouble(cost));
      if (next.isEmpty() || cost.applyAsDouble(next.get()) >= cost.applyAsDouble(current)) {
        break;
      }
      current = next.get();
      best = current.cost() < best.cost() ? current : best;
    }
    return best;
  }
}
