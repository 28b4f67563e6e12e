package dev.fhekernel.processor.training;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fhekernel.processor.ir.DeepStack;
import dev.fhekernel.processor.policy.Policy;
import dev.fhekernel.processor.policy.PolicySearch;
import dev.fhekernel.processor.policy.Tokenizer;
import dev.fhekernel.processor.rewrite.BeamSearch;
import dev.fhekernel.processor.rewrite.GreedySearch;
import dev.fhekernel.processor.rewrite.Location;
import dev.fhekernel.processor.rewrite.Lookahead;
import dev.fhekernel.processor.rewrite.State;
import dev.fhekernel.processor.rewrite.Task;
import dev.fhekernel.processor.rewrite.rule.Rules;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Serves environments over its standard streams. A command is a line of words with tabs between
 * them, which ends in a seed and a program unless it is a step. An answer is a count, then that
 * many floats, all big-endian.
 */
public final class EnvironmentServer {
  private final Episodes episodes = new Episodes();
  private final Map<String, Policy> policies = new HashMap<>();
  private final Scenarios scenarios;

  private EnvironmentServer(boolean paperCost) {
    scenarios = new Scenarios(paperCost);
  }

  /** Takes the cost function: {@code priced} or {@code paper}. It first prints what it serves. */
  public static void main(String[] arguments) {
    System.out.printf(
        "{\"fingerprint\": \"%s\", \"vocabulary\": %s, \"features\": %s, \"context\": %s, \"effects\": %s, \"locations\": %s, \"rules\": %s}\n",
        Tokenizer.fingerprint(),
        Tokenizer.VOCABULARY,
        Tokenizer.FEATURES,
        Tokenizer.CONTEXT,
        Tokenizer.EFFECTS,
        Location.MOST,
        Rules.ALL.size());
    DeepStack.run(new EnvironmentServer(arguments[0].equals("paper"))::serve);
  }

  private void serve() {
    new BufferedReader(new InputStreamReader(System.in, UTF_8))
        .lines()
        .forEach(
            line -> {
              float[] answer = answer(line.split("\t", -1));
              ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * (answer.length + 1));
              bytes.putInt(answer.length).asFloatBuffer().put(answer);
              System.out.writeBytes(bytes.array());
              System.out.flush();
            });
  }

  private float[] answer(String[] words) {
    String seed = words[words.length - 2];
    String program = words[words.length - 1];
    Supplier<Optional<Task>> task = () -> scenarios.task(program, Long.parseLong(seed));
    return switch (words[0]) {
      case "reset", "teach" ->
          episodes.start(words[1], seed + program, task, words[0].equals("teach"));
      case "step" -> episodes.step(words[1], Integer.parseInt(words[2]));
      case "scores" ->
          policy(words[1]).logProbabilities(Tokenizer.observe(task.get().orElseThrow().start()));
      default -> task.get().map(own -> outcome(search(words, own))).orElse(new float[] {1, 0, 0});
    };
  }

  private State search(String[] words, Task task) {
    return switch (words[0]) {
      case "greedy" -> new GreedySearch().best(task);
      case "lookahead" -> Lookahead.best(task);
      case "beam" ->
          new BeamSearch(Integer.parseInt(words[1]), Long.parseLong(words[2])).best(task);
      case "rollouts" ->
          Collections.min(
              new PolicySearch(policy(words[1]), Integer.parseInt(words[2])).ends(task),
              Comparator.comparingDouble(State::cost));
      case "shipped" ->
          new PolicySearch(policy(words[1]), Integer.parseInt(words[2])).promising(task).get(0);
      default -> throw new IllegalArgumentException("no command " + words[0]);
    };
  }

  private Policy policy(String file) {
    return policies.computeIfAbsent(file, unused -> Policy.fromFile(Path.of(file)));
  }

  /** The cost, the circuits priced, and the steps. */
  private static float[] outcome(State end) {
    return new float[] {(float) end.cost(), (float) end.task().evaluations(), (float) end.steps()};
  }
}
