package dev.fhekernel.processor.rewrite.layer;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.rule.Reduction;
import dev.fhekernel.processor.rewrite.rule.Repetitions;
import dev.fhekernel.processor.rewrite.rule.Splits;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Vec;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Defines every vector of one circuit, the highest first, under given choices for its long sums.
 */
public final class Layers {
  /**
   * What comes of some choices.
   *
   * @param ways for each long sum that was met, how many it has
   */
  public record Layout(Map<Vec, Definition> definitions, List<Integer> ways) {}

  /** A long sum by columns opens thousands of vectors, and comparing all would be quadratic. */
  private static final int MOST_COMPARED = 64;

  private final Space space;
  private final List<Vec> roots;
  private final Repetitions repetitions;
  private final Map<Vec, Integer> heights = new HashMap<>();

  // Layouts differ in a choice or two, and share what all their other vectors come to.
  private final Map<Vec, Map<Vec, Definition>> splits = new HashMap<>();
  private final Map<Vec, List<Reduction.Way>> offers = new HashMap<>();
  private final Map<Chosen, Map<Vec, Definition>> reductions = new HashMap<>();

  private record Chosen(Vec vector, Reduction.Way way) {}

  public Layers(Space space, List<Vec> roots) {
    this.space = space;
    this.roots = roots;
    repetitions = new Repetitions(space);
  }

  /**
   * Past the given choices, each sum takes its first way. It is empty if the lanes are too unlike.
   */
  public Optional<Layout> layOut(List<Integer> choices) {
    Map<Vec, Definition> definitions = new HashMap<>();
    List<Integer> ways = new ArrayList<>();
    // Of two that are equally high, the shorter may lie within the other.
    NavigableSet<Vec> open =
        new TreeSet<>(
            Comparator.comparingInt((Vec vector) -> -heightOf(vector))
                .thenComparingInt(vector -> vector.used().size())
                .thenComparingInt(Vec::hashCode));
    roots.stream().filter(root -> !root.isLeaf()).forEach(open::add);
    while (!open.isEmpty()) {
      Vec vector = open.pollFirst();
      Map<Vec, Definition> added =
          definitions.containsKey(vector) ? Map.of() : defined(vector, open, choices, ways);
      if ((added.isEmpty() && !definitions.containsKey(vector))
          || definitions.size() > space.size()) {
        return Optional.empty();
      }
      added.forEach(definitions::putIfAbsent);
      added.values().stream()
          .flatMap(definition -> definition.operands().stream())
          .filter(operand -> !operand.isLeaf() && !definitions.containsKey(operand))
          .forEach(open::add);
    }
    shareInputs(definitions);
    Map<Vec, Boolean> finished = new HashMap<>();
    return Optional.of(new Layout(definitions, ways))
        .filter(
            layout ->
                roots.stream()
                    .allMatch(root -> Definition.isAcyclic(root, definitions::get, finished)));
  }

  /** An input that a wider one holds is not sent again. */
  private static void shareInputs(Map<Vec, Definition> definitions) {
    Map<Term, Vec> widest = new HashMap<>();
    definitions.values().stream()
        .flatMap(definition -> definition.operands().stream())
        .filter(vector -> vector.isLeaf() && !vector.isPlaintext())
        .distinct()
        .sorted(
            Comparator.comparingInt((Vec vector) -> -vector.used().size())
                .thenComparingInt(Vec::hashCode))
        .toList()
        .forEach(
            input -> {
              Vec wider = widest.putIfAbsent(input.used().get(0), input);
              if (wider != null
                  && holds(wider, input)
                  && VectorCircuit.periodOf(wider.width())
                      == VectorCircuit.periodOf(input.width())) {
                definitions.put(input, new Definition.Shift(wider, 0));
              }
            });
  }

  private int heightOf(Vec vector) {
    return heights.computeIfAbsent(
        vector,
        first ->
            vector.used().stream()
                .mapToInt(lane -> space.shapes().of(lane).height())
                .max()
                .orElse(0));
  }

  private Map<Vec, Definition> defined(
      Vec vector, NavigableSet<Vec> open, List<Integer> choices, List<Integer> ways) {
    int stride = Repetitions.strideOf(vector);
    if (stride > 0) {
      return Map.of(vector, repetitions.define(vector, stride));
    }
    Optional<Vec> wider =
        open.stream()
            .limit(MOST_COMPARED)
            .takeWhile(other -> heightOf(other) == heightOf(vector))
            .filter(other -> holds(other, vector))
            .findFirst();
    if (wider.isPresent()) {
      return Map.of(vector, new Definition.Shift(wider.get(), 0));
    }
    if (!Reduction.suits(space, vector)) {
      return splits.computeIfAbsent(vector, this::split);
    }
    Reduction fresh = offers.containsKey(vector) ? null : new Reduction(space, vector);
    List<Reduction.Way> offered = offers.computeIfAbsent(vector, first -> fresh.ways());
    int choice = ways.size() < choices.size() ? choices.get(ways.size()) : 0;
    ways.add(offered.size());
    return reductions.computeIfAbsent(
        new Chosen(vector, offered.get(choice % offered.size())),
        chosen -> (fresh == null ? new Reduction(space, vector) : fresh).by(chosen.way()));
  }

  private Map<Vec, Definition> split(Vec vector) {
    return Splits.once(space, vector)
        .map(repetitions::relieved)
        .map(split -> Map.of(vector, split))
        .orElse(Map.of());
  }

  private static boolean holds(Vec wider, Vec vector) {
    return IntStream.range(0, vector.width())
            .allMatch(i -> vector.lane(i) == null || vector.lane(i).equals(wider.lane(i)))
        && Repetitions.strideOf(wider) == 0;
  }
}
