package dev.fhekernel.processor.rewrite;

import dev.fhekernel.Layout;
import dev.fhekernel.processor.ir.Candidate;
import dev.fhekernel.processor.ir.CostModel;
import dev.fhekernel.processor.ir.Prices;
import dev.fhekernel.processor.ir.Regime;
import dev.fhekernel.processor.ir.ScalarCircuit;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.circuit.Arrangement;
import dev.fhekernel.processor.rewrite.circuit.CircuitBuilder;
import dev.fhekernel.processor.rewrite.circuit.CircuitBuilder.Purpose;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Definition.Place;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Vec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A circuit to optimize under one regime, with all that its states share. */
public final class Task {
  /** A gate takes about as long as this many lanes. */
  private static final int GATE_WORK = 4;

  private final ScalarCircuit circuit;
  private final Space space;
  private final Arrangement arrangement;
  private final Regime regime;

  private final List<Vec> roots;
  private final List<Place> results;
  private final Map<Object, Map<Vec, Object>> remembered = new HashMap<>();
  private final Map<Object, Map<Term, Term>> memos = new HashMap<>();
  private final State start;
  private long evaluations;
  private long gatesPriced;

  public Task(ScalarCircuit circuit, Layout layout, Regime regime) {
    this(circuit, Arrangement.of(layout), regime);
  }

  public Task(ScalarCircuit circuit, Arrangement arrangement, Regime regime) {
    this.arrangement = arrangement;
    this.regime = regime;
    this.circuit = circuit;

    space = new Space(circuit, regime.rowSlots());
    roots = space.blocks(circuit.results().stream().distinct().toList());
    Map<Term, Place> places = new HashMap<>();
    for (Vec root : roots) {
      IntStream.range(0, root.width())
          .forEach(lane -> places.put(root.lane(lane), new Place(root, lane)));
    }
    results = circuit.results().stream().map(places::get).toList();
    start = new State(this);
  }

  /** The same circuit and arrangement. */
  public Task under(Regime other) {
    return new Task(circuit, arrangement, other);
  }

  /** The same, where a circuit must leave one more level of noise unused. */
  public Task stricter() {
    return under(regime.with(regime.costModel().stricter()));
  }

  public State start() {
    return start;
  }

  /** One ciphertext a scalar. */
  public Candidate scalarCircuit() {
    return start.candidate();
  }

  public Space space() {
    return space;
  }

  public Layout layout() {
    return arrangement.layout();
  }

  public Prices prices() {
    return regime.prices();
  }

  /** How many circuits have been priced, by which searches are compared and bounded. */
  public long evaluations() {
    return evaluations;
  }

  /** Grows with the time spent on this task, but is the same on every machine. */
  public long work() {
    return space.lanesVisited() + GATE_WORK * gatesPriced;
  }

  List<Vec> roots() {
    return roots;
  }

  CircuitBuilder build(Map<Vec, Definition> definitions, Purpose purpose) {
    return new CircuitBuilder(space, arrangement, definitions, results, regime, purpose);
  }

  CostModel.Quote price(Map<Vec, Definition> definitions, Purpose purpose) {
    evaluations++;
    CircuitBuilder builder = build(definitions, purpose);
    gatesPriced += builder.size();
    return builder.quote();
  }

  @SuppressWarnings("unchecked") // Each key is used with one function.
  <T> T remembered(Object key, Vec vector, Supplier<T> function) {
    Map<Vec, Object> known = remembered.computeIfAbsent(key, first -> new HashMap<>());
    Object value = known.get(vector);
    if (value == null) {
      value = function.get();
      known.put(vector, value);
    }
    return (T) value;
  }

  Map<Term, Term> memo(Object key) {
    return memos.computeIfAbsent(key, unused -> new HashMap<>());
  }
}
