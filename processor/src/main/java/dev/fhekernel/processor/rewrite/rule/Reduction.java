package dev.fhekernel.processor.rewrite.rule;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.LongSums;
import dev.fhekernel.processor.rewrite.vector.LongSums.Summand;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Vec;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The ways to compute a vector of long sums. */
public final class Reduction {
  /** Each diagonal takes a plaintext as wide as the vector. */
  private static final int MOST_DIAGONALS = 2048;

  /** In the order in which they are tried, if there is no choice yet. */
  public enum Way {
    /** Diagonals side by side in the spare slots, where a fold adds them up. */
    TILES,
    DIAGONALS,
    /** Each summand in a slot of its own. */
    FOLD,
    /** Each summand in a vector of its own. */
    COLUMNS
  }

  private final Space space;
  private final LongSums sums;
  private final Vec vector;
  private final List<List<Summand>> runs;
  private final List<Term> cores;
  private final int longest;
  private final Map<Vec, Definition> definitions = new LinkedHashMap<>();

  /** Takes a vector that {@link #suits}. */
  public Reduction(Space space, Vec whole) {
    this.space = space;
    sums = space.longSums();
    // The sign of the first long lane is that of all runs.
    boolean isNegated =
        sums.of(whole.used().stream().filter(sums::isLong).findFirst().orElseThrow()).isNegated();
    runs =
        IntStream.range(0, whole.width()).mapToObj(i -> runOf(whole.lane(i), isNegated)).toList();
    vector = withoutRests(whole, isNegated);
    cores =
        runs.stream()
            .flatMap(List::stream)
            .map(Summand::core)
            .distinct()
            .sorted(Comparator.comparingInt(Term::id))
            .toList();
    longest = runs.stream().mapToInt(List::size).max().orElseThrow();
  }

  public static boolean suits(Space space, Vec vector) {
    return vector.used().stream().anyMatch(space.longSums()::isLong);
  }

  private List<Summand> runOf(Term lane, boolean isNegated) {
    return lane == null || sums.of(lane).isNegated() != isNegated ? List.of() : sums.of(lane).run();
  }

  /** The vector of the runs alone. What else the lanes have is added to that. */
  private Vec withoutRests(Vec whole, boolean isNegated) {
    Vec rests =
        space.map(whole, lane -> runOf(lane, isNegated).isEmpty() ? lane : sums.of(lane).rest());
    if (!isNegated && rests.used().stream().allMatch(lane -> lane.isConstant(0))) {
      return whole;
    }
    Vec alone = space.map(whole, lane -> sums.total(runOf(lane, isNegated)));
    definitions.put(
        whole,
        new Definition.Sum(
            List.of(alone, rests), List.of(space.terms().field().reduce(isNegated ? -1 : 1), 1L)));
    return alone;
  }

  /** The client repeats inputs for nothing, so those are folded first. */
  public List<Way> ways() {
    boolean ofInputs = cores.get(0).kind() == Term.Kind.ATOM;
    return Stream.of(Way.values())
        .filter(this::offers)
        .sorted(Comparator.comparing(way -> !(ofInputs && way == Way.FOLD)))
        .toList();
  }

  boolean offers(Way way) {
    int rows = VectorCircuit.periodOf(vector.width());
    int columns = VectorCircuit.periodOf(cores.size());
    return switch (way) {
      case TILES ->
          rows + columns <= space.rowSlots()
              && Math.min(rows, columns) <= MOST_DIAGONALS
              && sharesCores();
      case DIAGONALS ->
          sharesCores()
              && entries().stream()
                      .map(entry -> List.of(entry.source(), entry.position() - entry.lane()))
                      .distinct()
                      .count()
                  <= MOST_DIAGONALS;
      case FOLD -> 2 * rows <= space.rowSlots();
      case COLUMNS -> true;
    };
  }

  private boolean sharesCores() {
    return runs.stream().mapToInt(List::size).sum() > cores.size()
        && runs.stream()
            .allMatch(run -> run.stream().map(Summand::core).distinct().count() == run.size());
  }

  /** Call it once. */
  public Map<Vec, Definition> by(Way way) {
    switch (way) {
      case TILES -> tiles();
      case DIAGONALS ->
          definitions.put(
              vector, new Definition.Matrix(space.blocks(cores), entries(), zerosOf(vector)));
      case FOLD -> fold();
      case COLUMNS -> {
        List<Vec> columns =
            IntStream.range(0, longest)
                .mapToObj(
                    rank ->
                        spread(
                            1,
                            vector.width(),
                            (run, stretch) ->
                                run.subList(
                                    Math.min(rank, run.size()), Math.min(rank + 1, run.size()))))
                .toList();
        definitions.put(vector, new Definition.Sum(columns, Collections.nCopies(longest, 1L)));
      }
    }
    return definitions;
  }

  /** A stride that is a power of two lets the outcome repeat through the row. */
  private void fold() {
    int stride = VectorCircuit.periodOf(vector.width());
    int count = Math.min(VectorCircuit.periodOf(longest), space.rowSlots() / stride);
    Vec source =
        spread(
            count,
            stride,
            (run, stretch) ->
                IntStream.iterate(stretch, i -> i < run.size(), i -> i + count)
                    .mapToObj(run::get)
                    .toList());
    definitions.put(vector, new Definition.Fold(Term.Kind.ADD, source, stride, count));
  }

  private Vec spread(
      int count, int stride, BiFunction<List<Summand>, Integer, List<Summand>> part) {
    return space.vector(
        count * stride,
        i ->
            vector.lane(i % stride) == null
                ? null
                : sums.total(part.apply(runs.get(i % stride), i / stride)));
  }

  private List<Definition.Entry> entries() {
    Map<Term, Integer> places = places();
    List<Definition.Entry> entries = new ArrayList<>();
    for (int lane = 0; lane < runs.size(); lane++) {
      for (Summand summand : runs.get(lane)) {
        int place = places.get(summand.core());
        entries.add(
            new Definition.Entry(
                lane, place / space.rowSlots(), place % space.rowSlots(), summand.weight()));
      }
    }
    return entries;
  }

  /**
   * The source repeats, so slot s of diagonal d holds row s and column s + d, each modulo their
   * number (Juvekar et al., GAZELLE, 2018). Each tile takes a few diagonals. Tiles lie that many
   * slots further apart than they are wide, so the fold that adds them also makes the giant steps.
   */
  private void tiles() {
    int rows = VectorCircuit.periodOf(vector.width());
    int columns = VectorCircuit.periodOf(cores.size());
    int diagonals = Math.min(rows, columns);
    int width = Math.max(rows, columns);
    int fitting = diagonals;
    while (fitting * width + diagonals > space.rowSlots()) {
      fitting /= 2;
    }
    int tiles = fitting;
    int each = diagonals / tiles;
    int stride = width + each;
    Map<Term, Integer> places = places();
    List<Definition.Entry> entries = new ArrayList<>();
    Map<Integer, List<Summand>> bySlot = new HashMap<>();
    for (int row = 0; row < runs.size(); row++) {
      for (Summand summand : runs.get(row)) {
        int distance = Math.floorMod(places.get(summand.core()) - row, columns);
        int diagonal = distance % diagonals;
        int slot = (row + distance - diagonal) % width + diagonal / each * stride;
        entries.add(new Definition.Entry(slot, 0, slot + diagonal % each, summand.weight()));
        bySlot.computeIfAbsent(slot, first -> new ArrayList<>()).add(summand);
      }
    }
    entries.sort(Comparator.comparingInt(Definition.Entry::lane));
    Vec products =
        space.vector(
            tiles * stride,
            i ->
                i % stride >= width || vector.lane(i % stride % rows) == null
                    ? null
                    : sums.total(bySlot.getOrDefault(i, List.of())));
    Vec repeated =
        space.vector(
            tiles * stride, i -> i % columns < cores.size() ? cores.get(i % columns) : null);
    Vec shares =
        tiles == 1
            ? products
            : width == rows
                ? vector
                : space.vector(
                    width,
                    i -> products.lane(i) == null ? null : totalOf(products, i, stride, tiles));
    definitions.put(products, new Definition.Matrix(List.of(repeated), entries, zerosOf(products)));
    if (!shares.equals(products)) {
      definitions.put(shares, new Definition.Fold(Term.Kind.ADD, products, stride, tiles));
    }
    if (!shares.equals(vector)) {
      definitions.put(vector, new Definition.Fold(Term.Kind.ADD, shares, rows, width / rows));
    }
  }

  private Term totalOf(Vec source, int lane, int stride, int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> source.lane(lane + i * stride))
        .reduce(space.terms()::add)
        .orElseThrow();
  }

  private Map<Term, Integer> places() {
    return IntStream.range(0, cores.size())
        .boxed()
        .collect(Collectors.toMap(cores::get, place -> place));
  }

  private Vec zerosOf(Vec like) {
    return space.map(like, lane -> space.terms().constant(0));
  }
}
