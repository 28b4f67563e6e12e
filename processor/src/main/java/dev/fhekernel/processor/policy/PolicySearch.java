package dev.fhekernel.processor.policy;

import dev.fhekernel.processor.ir.Candidate;
import dev.fhekernel.processor.rewrite.Completion;
import dev.fhekernel.processor.rewrite.Move;
import dev.fhekernel.processor.rewrite.State;
import dev.fhekernel.processor.rewrite.Task;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Follows the policy's likeliest moves to the end. Each further rollout turns off an earlier one at
 * a likely move not yet taken, so no two are alike and nothing is random.
 */
public final class PolicySearch {
  private static final int CANDIDATES = 3;

  /** A circuit of more than this times the least cost is not worth lowering. */
  private static final double NEAR = 2;

  /** So many of the first rollout's states are completed too, in case it later goes astray. */
  private static final int EARLY_STATES = 2;

  /** No further rollout starts once the task has had this much work for each. */
  private static final long WORK_PER_ROLLOUT = 100_000;

  /** Up to this much work for each, several further rollouts count as one. */
  private static final long SLIGHT_WORK_PER_ROLLOUT = 5_000;

  private static final int SLIGHT_TRIES = 4;

  /** A rollout stops after this much work, and more for each term. It is then completed. */
  private static final long MOST_WORK = 500_000;

  private static final long MOST_WORK_PER_TERM = 60;

  /** The error that the cost model may make in a deep circuit's noise. */
  private static final double DOUBTFUL_LEVELS = 1;

  /** Scores are rounded, so that a CPU's last bits seldom decide between moves. */
  private static final double PRECISION = 64;

  /** A move not taken, and how much less likely its path is than the likeliest. */
  private record Turn(State from, Optional<Move> move, double regret, int order) {
    /** Late turns are many and change little, so each step before one counts against it. */
    double rank() {
      return regret + from.steps();
    }
  }

  private final Policy policy;
  private final int rollouts;
  private final PriorityQueue<Turn> turns =
      new PriorityQueue<>(Comparator.comparingDouble(Turn::rank).thenComparingInt(Turn::order));

  /** Where the rollout began that first came to some definitions. */
  private final Map<Object, State> origins = new HashMap<>();

  private int offered;

  public PolicySearch(Policy policy, int rollouts) {
    this.policy = policy;
    this.rollouts = rollouts;
  }

  /**
   * The circuits that were among the cheapest when they were found, the cheapest first. The back
   * end may rank them otherwise, so a larger budget takes none away. A rollout that ends half done
   * is also tried completed, and the cheapest way to finish that it passed by is not lost.
   */
  public List<State> promising(Task task) {
    NavigableMap<Double, State> byCost = new TreeMap<>();
    NavigableMap<Double, State> kept = new TreeMap<>();
    List<State> ends = ends(task);
    Consumer<State> offer =
        state -> {
          State completed = Completion.of(state);
          byCost.putIfAbsent(completed.cost(), completed);
        };
    offer.accept(task.start());
    if (!task.space().isVast()) {
      ends.get(0).lineage().stream().limit(EARLY_STATES).forEach(offer);
      // The policy still misses this run on some large formulas.
      offer.accept(Completion.follow(Completion.FOLDS, task.start()));
    }
    for (State end : ends) {
      offer.accept(end);
      passedBy(end).filter(other -> other.cost() < byCost.firstKey()).ifPresent(offer);
      keepPromising(byCost, kept);
    }
    return List.copyOf(kept.values());
  }

  /**
   * The promising circuits. If one of them only just fits the largest degree, the back end may find
   * that it does not, so those of a search that leaves more room follow.
   */
  public List<Candidate> candidates(Task task) {
    List<State> found = promising(task);
    boolean isTight =
        !task.space().isVast()
            && found.stream()
                .anyMatch(state -> Math.abs(state.quote().mostSpareLevels()) < DOUBTFUL_LEVELS);
    return Stream.concat(
            found.stream(), isTight ? promising(task.stricter()).stream() : Stream.empty())
        .map(State::candidate)
        .toList();
  }

  private static Optional<State> passedBy(State end) {
    return Stream.concat(Stream.of(end.task().start()), end.lineage().stream())
        .flatMap(state -> state.previews().stream())
        .filter(State::isVectorized)
        .min(Comparator.comparingDouble(State::cost));
  }

  private static void keepPromising(NavigableMap<Double, State> byCost, Map<Double, State> kept) {
    // Without rotations a circuit may fit smaller parameters than its price assumes.
    Stream.concat(
            byCost.keySet().stream().limit(CANDIDATES),
            byCost.headMap(NEAR * byCost.firstKey()).keySet().stream()
                .skip(CANDIDATES)
                .filter(cost -> byCost.get(cost).candidate().circuit().rotationSteps().isEmpty())
                .limit(1))
        .forEach(cost -> kept.put(cost, byCost.get(cost)));
  }

  /** Where each rollout ends. */
  public List<State> ends(Task task) {
    turns.clear();
    origins.clear();
    List<State> ends = new ArrayList<>(List.of(follow(task.start(), 0).orElseThrow()));
    while (!turns.isEmpty() && allowsAnother(ends.size(), task.work())) {
      Turn turn = turns.poll();
      turn.move()
          .map(move -> follow(turn.from().after(move), turn.regret()))
          .orElse(Optional.of(turn.from()))
          .ifPresent(ends::add);
    }
    return ends;
  }

  private boolean allowsAnother(int done, long work) {
    int counted = work < rollouts * SLIGHT_WORK_PER_ROLLOUT ? 1 + (done - 1) / SLIGHT_TRIES : done;
    return counted < rollouts && work < rollouts * WORK_PER_ROLLOUT;
  }

  /** What one rollout may take. */
  public static long mostWork(Task task) {
    return MOST_WORK + MOST_WORK_PER_TERM * task.space().size();
  }

  /** Empty if it joins the way of an earlier rollout, as rules that act alike often make it. */
  private Optional<State> follow(State start, double regret) {
    State state = start;
    long mostWork = start.task().work() + mostWork(start.task());
    while (origins.computeIfAbsent(state.identity(), unused -> start).equals(start)) {
      if (start.task().work() >= mostWork || state.moves().isEmpty()) {
        return Optional.of(state);
      }
      float[] scores = policy.logProbabilities(Tokenizer.observe(state));
      ToDoubleFunction<Optional<Move>> score =
          option ->
              Math.rint(PRECISION * scores[option.map(Move::action).orElse(scores.length - 1)])
                  / PRECISION;
      List<Optional<Move>> options =
          Stream.concat(state.moves().stream().map(Optional::of), Stream.of(Optional.<Move>empty()))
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
        return Optional.of(state);
      }
      state = state.after(best.get());
    }
    return Optional.empty();
  }
}
