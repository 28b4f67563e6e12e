package dev.fhekernel.processor.training;

import dev.fhekernel.processor.policy.Observation;
import dev.fhekernel.processor.policy.PolicySearch;
import dev.fhekernel.processor.policy.Tokenizer;
import dev.fhekernel.processor.rewrite.Location;
import dev.fhekernel.processor.rewrite.Move;
import dev.fhekernel.processor.rewrite.State;
import dev.fhekernel.processor.rewrite.Task;
import dev.fhekernel.processor.rewrite.rule.Rules;
import java.nio.FloatBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.LongStream;

/**
 * The episodes that are being played, by their names. An answer is the cost alone if an episode is
 * over. Else it is the teacher's action or -1, the estimate, the numbers of tokens and of moves,
 * and the observation.
 */
final class Episodes {
  private static final int END = Location.MOST * Rules.ALL.size();
  private static final int HEAD = 4;

  /** A state with its answer and its successors, since the episodes of a group share most steps. */
  private record Visit(State state, long work, FloatBuffer answer, Map<Integer, Visit> next) {}

  private record Episode(Visit visit, Optional<List<Move>> lesson) {}

  private final Map<String, Episode> running = new HashMap<>();
  private Map.Entry<String, Optional<Visit>> lastStart = Map.entry("", Optional.empty());

  /** A program that the compiler refuses has no step, and costs 1. */
  float[] start(String name, String taskName, Supplier<Optional<Task>> task, boolean isTaught) {
    if (!lastStart.getKey().equals(taskName)) {
      lastStart = Map.entry(taskName, task.get().map(own -> visit(own.start(), 0, own.work())));
    }
    return lastStart
        .getValue()
        .map(
            visit ->
                enter(
                    name,
                    visit,
                    isTaught
                        ? Optional.of(Teacher.best(visit.state().task()).path())
                        : Optional.empty()))
        .orElse(new float[] {1});
  }

  float[] step(String name, int action) {
    Episode episode = running.remove(name);
    Visit from = episode.visit();
    if (action == END) {
      return new float[] {(float) from.state().cost()};
    }
    long workSoFar = from.state().task().work();
    Visit next =
        from.next()
            .computeIfAbsent(
                action,
                first -> visit(from.state().after(Move.of(action)), from.work(), workSoFar));
    return enter(name, next, episode.lesson());
  }

  private float[] enter(String name, Visit visit, Optional<List<Move>> lesson) {
    float[] answer = visit.answer().array().clone();
    if (answer.length > 1) {
      running.put(name, new Episode(visit, lesson));
      int steps = visit.state().steps();
      answer[0] =
          lesson.map(moves -> steps < moves.size() ? moves.get(steps).action() : END).orElse(-1);
    }
    return answer;
  }

  /** An episode ends where a rollout of the compiler would. */
  private static Visit visit(State state, long ownWork, long workBefore) {
    Task task = state.task();
    boolean isOver = ownWork >= PolicySearch.mostWork(task) || state.moves().isEmpty();
    FloatBuffer answer =
        isOver ? FloatBuffer.wrap(new float[] {(float) state.cost()}) : described(state);
    return new Visit(state, ownWork + task.work() - workBefore, answer, new HashMap<>());
  }

  private static FloatBuffer described(State state) {
    Observation seen = Tokenizer.observe(state);
    int tokens = seen.tokens().length;
    int moves = seen.moves().length;
    FloatBuffer answer =
        FloatBuffer.allocate(
            HEAD
                + Tokenizer.CONTEXT
                + tokens * (2 + Tokenizer.FEATURES)
                + moves * (1 + Tokenizer.EFFECTS));
    answer.put(-1).put((float) state.estimate()).put((float) tokens).put((float) moves);
    for (long[] whole : List.of(seen.tokens(), seen.segments(), seen.moves())) {
      LongStream.of(whole).forEach(value -> answer.put((float) value));
    }
    return answer.put(seen.context()).put(seen.features()).put(seen.effects());
  }
}
