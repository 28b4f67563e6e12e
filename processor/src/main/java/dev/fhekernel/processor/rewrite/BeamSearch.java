package dev.fhekernel.processor.rewrite;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A slow, strong search: the teacher that a policy starts from, and the yardstick that it is held
 * to. It judges a state by its completion, and keeps the best few at each step.
 */
public final class BeamSearch {
  /** Steps without a better circuit, after which it stops. */
  private static final int PATIENCE = 3;

  private final int width;
  private final long mostEvaluations;

  public BeamSearch(int width, long mostEvaluations) {
    this.width = width;
    this.mostEvaluations = mostEvaluations;
  }

  private record Judged(State state, State completed) {}

  public State best(Task task) {
    long limit = task.evaluations() + mostEvaluations;
    State best = Completion.of(task.start());
    List<State> beam = List.of(task.start());
    Set<Object> seen = new HashSet<>();
    for (int idle = 0; idle < PATIENCE && !beam.isEmpty(); idle++) {
      List<Judged> next = new ArrayList<>();
      for (State state : beam) {
        for (Move move : task.evaluations() < limit ? state.moves() : List.<Move>of()) {
          State child = state.after(move);
          if (seen.add(child.identity())) {
            next.add(new Judged(child, Completion.of(child)));
          }
        }
      }
      // Among equals the least finished goes first, since it has the most choices left.
      next.sort(
          Comparator.<Judged>comparingDouble(judged -> judged.completed().cost())
              .thenComparingDouble(judged -> -judged.state().estimate()));
      if (!next.isEmpty() && next.get(0).completed().cost() < best.cost() * 0.9999) {
        best = next.get(0).completed();
        idle = -1;
      }
      beam = diverse(next);
    }
    return best;
  }

  /** At most two states of any one cost, or the beam fills with ways to the same circuit. */
  private List<State> diverse(List<Judged> sorted) {
    Map<Double, Integer> counts = new HashMap<>();
    return sorted.stream()
        .filter(judged -> counts.merge(judged.completed().cost(), 1, Integer::sum) <= 2)
        .limit(width)
        .map(Judged::state)
        .toList();
  }
}
