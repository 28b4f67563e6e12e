package dev.fhekernel.processor.rewrite;

import dev.fhekernel.processor.ir.Candidate;
import dev.fhekernel.processor.rewrite.circuit.CircuitBuilder;
import dev.fhekernel.processor.rewrite.layer.Layers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Lays a circuit out by its layers, and tries the other ways for each long sum in turn. */
public final class LayerSearch {
  /** What a report says of its steps. */
  public static final String DESCRIPTION =
      "Lays like computations out side by side, as the layers of a network are.";

  private static final int CANDIDATES = 2;
  private static final int ROUNDS = 2;

  /** No further way is tried after this much work, and more for each term. */
  private static final long MOST_WORK = 1_000_000;

  private static final long MOST_WORK_PER_TERM = 40;

  private final Task task;
  private final Layers layers;
  private final NavigableMap<Double, Layers.Layout> byCost = new TreeMap<>();
  private final Set<List<Integer>> tried = new HashSet<>();
  private List<Integer> best = List.of();

  public LayerSearch(Task task) {
    this.task = task;
    layers = new Layers(task.space(), task.roots());
  }

  /** The cheapest first. */
  public List<Candidate> candidates() {
    long mostWork = task.work() + MOST_WORK + MOST_WORK_PER_TERM * task.space().size();
    attempt(List.of());
    for (int round = 0; round < ROUNDS && !byCost.isEmpty(); round++) {
      for (int sum = 0; sum < ways().size(); sum++) {
        for (int way = 0;
            sum < ways().size() && way < ways().get(sum) && task.work() < mostWork;
            way++) {
          List<Integer> choices = new ArrayList<>(best);
          choices.addAll(Collections.nCopies(Math.max(0, ways().size() - best.size()), 0));
          if (choices.set(sum, way) != way) {
            attempt(choices);
          }
        }
      }
    }
    return byCost.entrySet().stream()
        .map(found -> candidate(found.getValue(), found.getKey()))
        .toList();
  }

  private List<Integer> ways() {
    return byCost.firstEntry().getValue().ways();
  }

  private void attempt(List<Integer> choices) {
    Optional<Layers.Layout> layout = tried.add(choices) ? layers.layOut(choices) : Optional.empty();
    if (layout.isPresent()) {
      double cost = task.price(layout.get().definitions(), CircuitBuilder.Purpose.PRICE).cost();
      best = byCost.isEmpty() || cost < byCost.firstKey() ? choices : best;
      byCost.putIfAbsent(cost, layout.get());
      if (byCost.size() > CANDIDATES) {
        byCost.pollLastEntry();
      }
    }
  }

  private Candidate candidate(Layers.Layout layout, double cost) {
    CircuitBuilder builder = task.build(layout.definitions(), CircuitBuilder.Purpose.RUN);
    return new Candidate(
        builder.circuit(),
        builder.width(),
        List.of(
            new Candidate.Rewrite(
                "layers", layout.definitions().size(), cost / task.start().cost())));
  }
}
