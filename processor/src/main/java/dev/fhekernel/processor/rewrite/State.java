package dev.fhekernel.processor.rewrite;

import dev.fhekernel.processor.ir.Candidate;
import dev.fhekernel.processor.ir.CostModel.Quote;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.circuit.CircuitBuilder;
import dev.fhekernel.processor.rewrite.circuit.CircuitBuilder.Purpose;
import dev.fhekernel.processor.rewrite.rule.Rule;
import dev.fhekernel.processor.rewrite.rule.Rules;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Vec;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Definitions for some of a task's vectors. It never changes, and can always be built. */
public final class State implements Rule.Context {
  /** The most steps of one rewriting, as in the paper. */
  private static final int MOST_STEPS = 75;

  private static final int SPARE_VECTORS = 40;

  private final Task task;
  private final State parent;
  private final Move move;
  private final int steps;
  private final Map<Vec, Definition> definitions;
  private final List<Vec> vectors = new ArrayList<>();
  private final Map<Move, Optional<Map<Vec, Definition>>> outcomes = new HashMap<>();
  private final Map<Move, State> previews = new LinkedHashMap<>();
  private final List<Location> locations;
  private final Set<Vec> results = new HashSet<>();
  private List<Move> moves;
  private Quote quote;
  private Quote hope;
  private Candidate candidate;

  State(Task task) {
    this(task, null, null, Map.of());
  }

  private State(Task task, State parent, Move move, Map<Vec, Definition> definitions) {
    this.task = task;
    this.parent = parent;
    this.move = move;
    this.steps = parent == null ? 0 : parent.steps + 1;
    this.definitions = definitions;
    Set<Vec> seen = new HashSet<>();
    task.roots().stream().filter(seen::add).forEach(vectors::add);
    results.addAll(vectors);
    for (int i = 0; i < vectors.size(); i++) {
      Definition definition = definitions.get(vectors.get(i));
      if (definition != null) {
        definition.operands().stream().filter(seen::add).forEach(vectors::add);
        if (results.contains(vectors.get(i))
            && (definition instanceof Definition.Shift || definition instanceof Definition.Parts)) {
          results.addAll(definition.operands());
        }
      }
    }
    locations =
        Location.of(
            this,
            vectors.stream()
                .filter(vector -> !vector.isPlaintext() && !definitions.containsKey(vector))
                .toList());
  }

  public Task task() {
    return task;
  }

  public int steps() {
    return steps;
  }

  public List<Location> locations() {
    return locations;
  }

  /** Whether nothing is left to be computed one scalar at a time. */
  public boolean isVectorized() {
    return locations.stream().allMatch(location -> location.kind() == Location.Kind.INPUTS);
  }

  /** Padding can pair terms in ever new ways, and then scalars are cheaper. */
  boolean isExhausted() {
    return steps >= MOST_STEPS || vectors.size() > 2 * space().size() + SPARE_VECTORS;
  }

  /** The moves that apply. */
  public List<Move> moves() {
    if (moves == null) {
      moves =
          IntStream.range(0, isExhausted() ? 0 : locations.size() * Rules.ALL.size())
              .mapToObj(Move::of)
              .filter(this::allows)
              .toList();
    }
    return moves;
  }

  public boolean allows(Move candidate) {
    return outcome(candidate).isPresent();
  }

  /** The definitions that a move would add. */
  public Map<Vec, Definition> addedBy(Move chosen) {
    return outcome(chosen)
        .orElseThrow(() -> new IllegalArgumentException(chosen + " does not apply"));
  }

  public State after(Move chosen) {
    Map<Vec, Definition> more = new HashMap<>(definitions);
    more.putAll(addedBy(chosen));
    return new State(task, this, chosen, more);
  }

  /** The state after a move, which is kept so that its price is not lost. */
  public State preview(Move chosen) {
    return previews.computeIfAbsent(chosen, this::after);
  }

  public Collection<State> previews() {
    return previews.values();
  }

  private Optional<Map<Vec, Definition>> outcome(Move candidate) {
    return outcomes.computeIfAbsent(
        candidate,
        unused -> {
          Rule rule = Rules.ALL.get(candidate.rule());
          Map<Vec, Definition> added =
              rule.action().apply(this, locations.get(candidate.location()).vectors());
          Map<Vec, Boolean> finished = new HashMap<>();
          boolean sound =
              !added.isEmpty()
                  && added.keySet().stream()
                      .allMatch(
                          vector ->
                              Definition.isAcyclic(
                                  vector,
                                  each -> added.getOrDefault(each, definitions.get(each)),
                                  finished));
          return sound ? Optional.of(added) : Optional.empty();
        });
  }

  /** The price of the circuit that this state gives. */
  public double cost() {
    return quote().cost();
  }

  public Quote quote() {
    quote = quote == null ? task.price(definitions, Purpose.PRICE) : quote;
    return quote;
  }

  /** The price if scalars could be gathered into vectors for free. */
  public double estimate() {
    return hope().cost();
  }

  /** The quote behind {@link #estimate}. */
  public Quote hope() {
    if (hope == null) {
      hope = isVectorized() || steps == 0 ? quote() : task.price(definitions, Purpose.ESTIMATE);
    }
    return hope;
  }

  /** The moves that led here. */
  public List<Move> path() {
    return lineage().stream().map(state -> state.move).toList();
  }

  /** The state after each of them. */
  public List<State> lineage() {
    List<State> states =
        new ArrayList<>(Stream.iterate(this, state -> state.parent).limit(steps).toList());
    Collections.reverse(states);
    return states;
  }

  public Candidate candidate() {
    candidate = candidate == null ? built() : candidate;
    return candidate;
  }

  private Candidate built() {
    List<Candidate.Rewrite> rewrites =
        lineage().stream()
            .map(
                state ->
                    new Candidate.Rewrite(
                        Rules.ALL.get(state.move.rule()).name(),
                        state.definitions.size() - state.parent.definitions.size(),
                        state.estimate() / task.start().cost()))
            .toList();
    CircuitBuilder builder = task.build(definitions, Purpose.RUN);
    return new Candidate(builder.circuit(), builder.width(), rewrites);
  }

  /** Equal for states with the same definitions, however they came about. */
  public Object identity() {
    return definitions;
  }

  @Override
  public Space space() {
    return task.space();
  }

  @Override
  public List<Vec> vectors() {
    return vectors;
  }

  @Override
  public boolean isResult(Vec vector) {
    return results.contains(vector);
  }

  @Override
  public <T> T remembered(Object key, Vec vector, Supplier<T> function) {
    return task.remembered(key, vector, function);
  }

  @Override
  public Map<Term, Term> memo(Object key) {
    return task.memo(key);
  }
}
