package dev.fhekernel.processor.rewrite;

import java.util.Comparator;
import java.util.Optional;

/**
 * The baseline that a policy must beat. It prices each move by its completion, and takes the best
 * for as long as that is no worse.
 */
public final class Lookahead {
  private record Judged(State state, State completed) {}

  private Lookahead() {}

  public static State best(Task task) {
    Judged current = new Judged(task.start(), Completion.of(task.start()));
    // Among equals the most finished goes first, or it would pass through all ways to one circuit.
    Comparator<Judged> order =
        Comparator.<Judged>comparingDouble(judged -> judged.completed().cost())
            .thenComparingInt(judged -> judged.completed().steps() - judged.state().steps());
    while (true) {
      Optional<Judged> next =
          current.state().moves().stream()
              .map(current.state()::after)
              .map(child -> new Judged(child, Completion.of(child)))
              .min(order);
      if (next.isEmpty() || order.compare(next.get(), current) >= 0) {
        return current.completed();
      }
      current = next.get();
    }
  }
}
