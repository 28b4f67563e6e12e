package dev.fhekernel.processor.rewrite.circuit;

import dev.fhekernel.processor.ir.CostModel;
import dev.fhekernel.processor.ir.Regime;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Definition.Entry;
import dev.fhekernel.processor.rewrite.vector.Definition.Place;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Vec;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import dev.fhekernel.runtime.internal.plan.VectorCircuit.Cell;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Builds the results from their definitions. What has none is computed one scalar at a time. */
public final class CircuitBuilder {
  /** What a circuit is built for. */
  public enum Purpose {
    RUN,
    /** Tables are not expanded to the last operation. */
    PRICE,
    /**
     * Scalars also enter a vector for free. Such a circuit is wrong, but its price falls with every
     * step towards vectors, which the true one does not.
     */
    ESTIMATE
  }

  private final Space space;
  private final Map<Vec, Definition> definitions;
  private final boolean gathers;
  private final boolean packsResults;
  private final Gates gates;
  private final Diagonals diagonals;
  private final Leaves leaves;
  private final InPlace inPlace;
  private final Regime regime;
  private final Optional<Periods> periods;
  private final List<Gate> storedInputs;
  private final Map<Vec, Gate> vectors = new HashMap<>();
  private final Map<Term, Gate> scalars = new HashMap<>();
  private final List<Slot> results;
  private int scalarOperations;
  private int width = 1;

  public CircuitBuilder(
      Space space,
      Arrangement arrangement,
      Map<Vec, Definition> definitions,
      List<Place> results,
      Regime regime,
      Purpose purpose) {
    this.regime = regime;
    this.space = space;
    this.definitions = definitions;
    gathers = purpose != Purpose.ESTIMATE;
    packsResults = !definitions.isEmpty();
    gates =
        new Gates(
            space.terms().field(),
            regime.costModel().noiseSteps(),
            purpose != Purpose.RUN,
            arrangement.stored());
    storedInputs = arrangement.stored().map(stored -> stored.gates(gates)).orElse(List.of());
    boolean repeats =
        arrangement.mayRepeat() && definitions.values().stream().anyMatch(this::gainsByRepeating);
    periods =
        repeats ? Optional.of(new Periods(definitions, this::gainsByRepeating)) : Optional.empty();
    diagonals = new Diagonals(gates, space.rowSlots(), repeats);
    leaves = new Leaves(space, arrangement, gates, diagonals);
    inPlace = new InPlace(space.shapes(), gates, leaves);
    this.results = results.stream().map(this::locate).toList();
  }

  private boolean gainsByRepeating(Definition definition) {
    return definition instanceof Definition.Repeat
        || (definition instanceof Definition.Lookup lookup
            && TableSpread.mayPay(Coefficients.of(lookup.tables()), regime));
  }

  /** Call it once. */
  public CostModel.Quote quote() {
    return gates.quote(
        regime.costModel(),
        results.stream().map(Slot::gate).collect(Collectors.toSet()),
        width(),
        scalarOperations);
  }

  /** The work that building it took. */
  public int size() {
    return gates.size();
  }

  /** The circuit is right for rows of at least this many slots. */
  public int width() {
    return Math.max(width, Math.max(diagonals.width(), leaves.width()));
  }

  /** Each operation comes as late as it can, which keeps few values alive. */
  public VectorCircuit circuit() {
    List<Operation> operations = new ArrayList<>();
    Map<Gate, Integer> positions = new HashMap<>();
    storedInputs.forEach(input -> emit(input, operations, positions));
    List<Cell> cells =
        results.stream()
            .map(result -> new Cell(emit(result.gate(), operations, positions), result.slot()))
            .toList();
    return new VectorCircuit(
        operations, cells, periods.isPresent() ? VectorCircuit.periodOf(width()) : 0);
  }

  private static int emit(Gate gate, List<Operation> operations, Map<Gate, Integer> positions) {
    if (!positions.containsKey(gate)) {
      boolean rightFirst =
          gate.operands.size() == 2 && gate.operands.get(1).depth > gate.operands.get(0).depth;
      if (rightFirst) {
        emit(gate.operands.get(1), operations, positions);
      }
      List<Integer> operands = new ArrayList<>();
      for (Gate operand : gate.operands) {
        operands.add(emit(operand, operations, positions));
      }
      positions.put(gate, operations.size());
      operations.add(gate.toOperation(operands));
    }
    return positions.get(gate);
  }

  /** The client picks a result from any slot, so results need no gathering and no last shift. */
  private Slot locate(Place place) {
    Vec vector = place.vector();
    Definition definition = definitions.get(vector);
    if (definition instanceof Definition.Shift shift) {
      return locate(new Place(shift.source(), place.lane() + shift.steps()));
    }
    if (definition instanceof Definition.Parts parts) {
      return locate(parts.places().get(place.lane()));
    }
    Optional<Slot> stored = leaves.stored(vector.lane(place.lane()));
    if (stored.isPresent()) {
      return stored.get();
    }
    if (definition instanceof Definition.InPlace) {
      Slot own = inPlace.of(vector.lane(place.lane()));
      return new Slot(gates.encrypted(own.gate()), own.slot());
    }
    return definition == null && !(vector.isLeaf() && packsResults)
        ? new Slot(gates.encrypted(scalar(vector.lane(place.lane()))), 0)
        : new Slot(gates.encrypted(vector(vector)), place.lane());
  }

  private Gate vector(Vec vector) {
    Gate gate = vectors.get(vector);
    if (gate == null) {
      width = Math.max(width, vector.width());
      gate = build(vector, definitions.get(vector));
      vectors.put(vector, gate);
    }
    return gate;
  }

  private Gate build(Vec vector, Definition definition) {
    if (definition instanceof Definition.Shift shift) {
      return gates.rotate(vector(shift.source()), shift.steps());
    }
    if (definition instanceof Definition.Sum sum) {
      List<Gate> summands = new ArrayList<>();
      for (Vec operand : sum.operands()) {
        summands.add(vector(operand));
      }
      return gates.sum(summands, sum.weights());
    }
    if (definition instanceof Definition.Product product) {
      return gates.multiply(vector(product.left()), vector(product.right()));
    }
    if (definition instanceof Definition.Lookup lookup) {
      return gates.add(lookedUp(lookup), vector(lookup.offset()));
    }
    if (definition instanceof Definition.Fold fold) {
      return folded(fold, vector(fold.source()), fold.count());
    }
    if (definition instanceof Definition.Scan scan) {
      return scanned(scan);
    }
    if (definition instanceof Definition.Repeat repeat) {
      return repeated(repeat, VectorCircuit.periodOf(vector.width()));
    }
    if (definition instanceof Definition.Selection selection) {
      Gate a = gates.encrypted(vector(selection.source()));
      Gate change = gates.subtract(gates.rotate(a, selection.stride()), a);
      return gates.add(a, gates.multiply(change, vector(selection.conditions())));
    }
    if (definition instanceof Definition.Blend blend) {
      Gate a = vector(blend.source());
      Gate b = gates.rotate(a, blend.stride());
      Gate factor = gates.add(gates.multiply(b, vector(blend.multiplies())), vector(blend.keeps()));
      return gates.add(gates.multiply(a, factor), gates.multiply(b, vector(blend.signs())));
    }
    if (definition instanceof Definition.Matrix matrix) {
      Gate product =
          diagonals.apply(vector, source -> vector(matrix.sources().get(source)), matrix.entries());
      return gates.add(product, vector(matrix.offset()));
    }
    if (definition instanceof Definition.InPlace) {
      return gathered(vector, lane -> inPlace.of(vector.lane(lane)), true);
    }
    return vector.isLeaf()
        ? leaves.vector(vector)
        : gathered(vector, lane -> scalarFor(vector, lane), gathers);
  }

  private Gate folded(Definition.Fold fold, Gate value, int count) {
    if (count == 1) {
      return value;
    }
    if (count % 2 == 1) {
      Gate others = gates.rotate(folded(fold, value, count - 1), fold.stride());
      return gates.apply(fold.kind(), value, others);
    }
    Gate far = gates.rotate(value, count / 2 * fold.stride());
    return folded(fold, gates.apply(fold.kind(), value, far), count / 2);
  }

  /** Each round makes one turn of two. */
  private Gate scanned(Definition.Scan scan) {
    Gate factors = vector(scan.factors());
    Gate offsets = vector(scan.offsets());
    for (int turns = 1; turns < scan.count(); turns *= 2) {
      if (turns > 1) {
        factors = gates.multiply(factors, gates.rotate(factors, turns / 2 * scan.step()));
      }
      offsets =
          gates.add(offsets, gates.multiply(factors, gates.rotate(offsets, turns * scan.step())));
    }
    return offsets;
  }

  private Gate lookedUp(Definition.Lookup lookup) {
    Coefficients coefficients = Coefficients.of(lookup.tables());
    Optional<TableSpread> cheapest =
        TableSpread.cheapest(coefficients, periodOf(lookup.source()), regime);
    if (cheapest.isEmpty()) {
      return PatersonStockmeyer.apply(gates, vector(lookup.source()), coefficients);
    }
    TableSpread spread = cheapest.get();
    width = Math.max(width, spread.width());
    Gate copies = repeated(new Definition.Repeat(lookup.source(), spread.stride()), spread.width());
    return spread.apply(gates, copies, coefficients);
  }

  private int periodOf(Vec vector) {
    return periods.map(known -> known.of(vector)).orElse(Periods.NONE);
  }

  /** Unless it repeats by itself, it is masked and then doubled. */
  private Gate repeated(Definition.Repeat repeat, int length) {
    Gate value = vector(repeat.source());
    if (periodOf(repeat.source()) <= repeat.stride()) {
      return value;
    }
    width = Math.max(width, length);
    Gate mask =
        gates.plaintext(
            List.of(repeat, length),
            false,
            () ->
                IntStream.range(0, length)
                    .<Atom>mapToObj(
                        slot -> new Atom.Constant(repeat.source().lane(slot) == null ? 0 : 1))
                    .toList());
    value = gates.multiply(value, mask);
    for (int done = repeat.stride(); done < length; done *= 2) {
      value = gates.add(value, gates.rotate(value, -done));
    }
    return value;
  }

  private Slot scalarFor(Vec vector, int lane) {
    Term term = vector.lane(lane);
    return new Slot(scalar(term), term.readsEntry() ? 0 : leaves.slotOfScalar(lane));
  }

  private Gate gathered(Vec vector, IntFunction<Slot> computedAt, boolean moves) {
    Predicate<Term> computed = lane -> lane.kind() != Term.Kind.ATOM;
    Map<Gate, Integer> sources = new LinkedHashMap<>();
    List<Entry> entries = new ArrayList<>();
    Term one = space.terms().constant(1);
    for (int lane = 0; lane < vector.width(); lane++) {
      if (vector.lane(lane) != null && computed.test(vector.lane(lane))) {
        Slot at = computedAt.apply(lane);
        entries.add(
            new Entry(
                lane,
                sources.computeIfAbsent(at.gate(), unused -> sources.size()),
                at.slot(),
                one));
      }
    }
    if (!moves) {
      return sources.keySet().stream().reduce(gates::add).orElseThrow();
    }
    Gate gathered = diagonals.apply(vector, List.copyOf(sources.keySet())::get, entries);
    return gates.add(gathered, leaves.vector(leaves.only(vector, computed.negate())));
  }

  private Gate scalar(Term term) {
    Gate gate = scalars.get(term);
    if (gate != null) {
      return gate;
    }
    if (term.kind() == Term.Kind.ATOM) {
      gate = leaves.scalar(term);
    } else if (term.kind() == Term.Kind.ENTRY) {
      TableLayout layout = TableLayout.cheapest(term.rows(), space.rowSlots());
      gate = new TableEntry(term, layout, space, gates, leaves).inFirstSlot();
      width = Math.max(width, layout.width());
    } else {
      Gate left = scalar(term.left());
      gate =
          switch (term.kind()) {
            case NEGATE -> gates.negate(left);
            case GROUP -> left;
            case TABLE ->
                PatersonStockmeyer.apply(gates, left, Coefficients.of(List.of(term.table())));
            default -> gates.apply(term.kind(), left, scalar(term.right()));
          };
      scalarOperations++;
    }
    scalars.put(term, gate);
    return gate;
  }
}
