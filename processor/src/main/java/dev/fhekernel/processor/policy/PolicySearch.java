package dev.fhekernel.processor.policy;

import dev.fhekernel.processor.ir.Candidate;
import dev.fhekernel.processor.rewrite.Completion;
import dev.fhekernel.processor.rewrite.Move;
import dev.fhekernel.processor.rewrite.State;
import dev.fhekernel.processor.rewrite.Task;
import dev.fhekernel.processor.rewrite.rule.Rules;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Follows the policy's likeliest moves to the end. Each further rollout turns off an earlier one at
 * the likeliest move not yet taken, so no two are alike and nothing is random.
 */
public final class PolicySearch {
  private static final int CANDIDATES = 3;

  /** So many of the first rollout's states are completed too, in case it later goes astray. */
  private static final int EARLY_STATES = 2;

  /** A step looks at about all terms. Rollouts share a budget of this many for each. */
  private static final int TERMS_A_ROLLOUT = 20_000;

  /** A single rollout stops here, and is then completed by splitting. */
  private static final int MOST_TERMS = 1_000_000;

  private static final int LEAST_STEPS = 4;

  /** Scores are rounded, so that a CPU's last bits seldom decide between moves. */
  private static final double PRECISION = 64;

  /** A move not taken, and how much less likely its path is than the likeliest. */
  private record Turn(State from, Optional<Move> move, double regret, int order) {}

  private final Policy policy;
  private final int rollouts;
  private final PriorityQueue<Turn> turns =
      new PriorityQueue<>(Comparator.comparingDouble(Turn::regret).thenComparingInt(Turn::order));
  private int offered;

  public PolicySearch(Policy policy, int rollouts) {
    this.policy = policy;
    this.rollouts = rollouts;
  }

  /** The cheapest circuits found. A rollout that ends half done is also tried completed. */
  public List<Candidate> candidates(Task task) {
    Map<Double, State> byCost = new TreeMap<>();
    List<State> states = new ArrayList<>(ends(task));
    states.addAll(states.get(0).lineage().stream().limit(EARLY_STATES).toList());
    states.add(task.start());
    for (State state : states) {
      State completed = Completion.of(state);
      byCost.putIfAbsent(completed.cost(), completed);
    }
    return byCost.values().stream().limit(CANDIDATES).map(State::candidate).toList();
  }

  /** Where each rollout ends. */
  public List<State> ends(Task task) {
    turns.clear();
    List<State> ends = new ArrayList<>(List.of(follow(task.start(), 0)));
    while (ends.size() < rollouts
        && !turns.isEmpty()
        && work(task) < (long) rollouts * TERMS_A_ROLLOUT) {
      Turn turn = turns.poll();
      ends.add(
          turn.move()
              .map(move -> follow(turn.from().after(move), turn.regret()))
              .orElse(turn.from()));
    }
    return ends;
  }

  private static long work(Task task) {
    return task.evaluations() * task.space().size();
  }

  private State follow(State start, double regret) {
    State state = start;
    long mostSteps = Math.max(LEAST_STEPS, MOST_TERMS / start.space().size());
    while (state.steps() < mostSteps && !state.moves().isEmpty()) {
      List<Move> moves = state.moves();
      float[] scores = policy.logProbabilities(Tokenizer.observe(state));
      ToDoubleFunction<Optional<Move>> score =
          option ->
              Math.rint(
                      PRECISION
                          * scores[
                              option
                                  .map(move -> move.location() * Rules.ALL.size() + move.rule())
                                  .orElse(scores.length - 1)])
                  / PRECISION;
      List<Optional<Move>> options =
          Stream.concat(moves.stream().map(Optional::of), Stream.of(Optional.<Move>empty()))
              .sorted(Comparator.comparingDouble(score).reversed())
              .toList();
      Optional<Move> best = options.get(0);
      for (Optional<Move> other : options.subList(1, options.size())) {
        turns.add(
            new Turn(
                state,
                other,
                regret + score.applyAsDouble(best) - score.applyAsDouble(other),
                offered++));
      }
      if (best.isEmpty()) {
        break;
      }
      state = state.after(best.get());
    }
    return state;
  }
}
