package dev.fhekernel.processor.lower;

import dev.fhekernel.processor.ir.DeepStack;
import dev.fhekernel.processor.ir.Residues;
import dev.fhekernel.processor.ir.Ring;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.PrimeField;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs a circuit on unencrypted slots, as SEAL would. It computes only those that results read. */
public final class SlotSimulator {
  private final VectorCircuit circuit;
  private final int rowSlots;

  /** For each operation, the slots that are read, ascending. */
  private final int[][] needed;

  private final int[] lastUse;

  /** By their positions, where slots are coefficients. */
  private final Map<Integer, ConvolutionTerms> convolutions = new HashMap<>();

  public static SlotSimulator of(Plan plan) {
    return new SlotSimulator(
        plan.circuit(), plan.parameters().rowSlots(), plan.parameters().packsCoefficients());
  }

  public SlotSimulator(VectorCircuit circuit, int rowSlots) {
    this(circuit, rowSlots, false);
  }

  private SlotSimulator(VectorCircuit circuit, int rowSlots, boolean packsCoefficients) {
    this.circuit = circuit;
    this.rowSlots = circuit.period() > 0 ? circuit.period() : rowSlots;
    List<Operation> operations = circuit.operations();
    BitSet[] read = Stream.generate(BitSet::new).limit(operations.size()).toArray(BitSet[]::new);
    lastUse = new int[read.length];
    for (VectorCircuit.Cell cell : circuit.results()) {
      read[cell.operation()].set(cell.slot());
      lastUse[cell.operation()] = read.length;
    }
    needed = new int[read.length][];
    List<BitSet> supports = packsCoefficients ? supports() : List.of();
    for (int i = read.length - 1; i >= 0; i--) {
      needed[i] = read[i].stream().toArray();
      for (int operand : operations.get(i).operands()) {
        lastUse[operand] = Math.max(lastUse[operand], i);
        if (packsCoefficients && circuit.isConvolution(i)) {
          read[operand].or(supports.get(operand));
        } else {
          for (int slot : needed[i]) {
            read[operand].set(sourceOf(operations.get(i), slot));
          }
        }
      }
    }
    for (int i = 0; packsCoefficients && i < needed.length; i++) {
      if (circuit.isConvolution(i)) {
        List<Integer> factors = operations.get(i).operands();
        convolutions.put(
            i,
            new ConvolutionTerms(
                needed[i], needed[factors.get(0)], needed[factors.get(1)], rowSlots));
      }
    }
  }

  /** The coefficients that may be other than zero, in each value before any convolution. */
  private List<BitSet> supports() {
    List<BitSet> supports = new ArrayList<>();
    Atom zero = new Atom.Constant(0);
    for (Operation operation : circuit.operations()) {
      BitSet own = new BitSet();
      if (operation instanceof Operation.Source source) {
        IntStream.range(0, source.slots().size())
            .filter(slot -> !source.slots().get(slot).equals(zero))
            .forEach(own::set);
      }
      operation.operands().forEach(operand -> own.or(supports.get(operand)));
      supports.add(own);
    }
    return supports;
  }

  /** The slots that one run computes. */
  public long size() {
    return Stream.of(needed).mapToLong(slots -> slots.length).sum()
        + convolutions.values().stream().mapToLong(ConvolutionTerms::count).sum();
  }

  /** The slots of an operation's value that a result depends on, ascending. */
  int[] needed(int position) {
    return needed[position];
  }

  /** The slots of an operation's value, up to the last that a result depends on. */
  int slotsRead(int position) {
    return needed[position].length == 0 ? 0 : needed[position][needed[position].length - 1] + 1;
  }

  /** What a client would find in each result cell, for each of some calls. */
  public long[] residues(Plan plan, List<long[][]> calls) {
    PrimeField field = new PrimeField(plan.parameters().plainModulus());
    List<long[]> clear = calls.stream().map(plan.clear()::run).toList();
    long[] residues =
        run(
            new Residues(field, calls.size()),
            (atom, out, at) -> {
              for (int call = 0; call < calls.size(); call++) {
                out[at + call] = field.reduce(atom.valueIn(calls.get(call), clear.get(call)));
              }
            });
    Arrays.setAll(
        residues,
        i ->
            circuit
                .listingOf(circuit.results().get(i / calls.size()))
                .map(
                    listing ->
                        listing.step().outcome(residues[i], field, calls.get(i % calls.size())))
                .orElse(residues[i]));
    return residues;
  }

  /** Returns the values of the result cells, one after another. For a blinded one, its subject. */
  public long[] run(Ring ring, Ring.Inputs inputs) {
    return run(ring, inputs, (slots, position) -> {});
  }

  /** The same, showing the slots that are read of each operation's value. */
  long[] run(Ring ring, Ring.Inputs inputs, ObjIntConsumer<long[]> observer) {
    int width = ring.width();
    long[][] values = new long[needed.length][];
    for (int i = 0; i < values.length; i++) {
      Operation operation = circuit.operations().get(i);
      values[i] = new long[needed[i].length * width];
      if (operation instanceof Operation.Source source) {
        for (int j = 0; j < needed[i].length; j++) {
          ring.atom(atomAt(i, source, needed[i][j]), inputs, values[i], j * width);
        }
      } else if (operation instanceof Operation.Multiply product && convolutions.containsKey(i)) {
        convolutions.get(i).run(ring, values[product.left()], values[product.right()], values[i]);
      } else {
        for (int j = 0; j < needed[i].length; j++) {
          compute(ring, operation, needed[i][j], values, values[i], j * width);
        }
      }
      observer.accept(values[i], i);
      DeepStack.stopIfAsked();
      for (int operand : operation.operands()) {
        values[operand] = lastUse[operand] == i ? null : values[operand];
      }
    }
    List<VectorCircuit.Cell> cells = circuit.results();
    long[] results = new long[cells.size() * width];
    for (int i = 0; i < cells.size(); i++) {
      int position = cells.get(i).operation();
      System.arraycopy(
          values[position],
          indexOf(position, cells.get(i).slot()) * width,
          results,
          i * width,
          width);
    }
    return results;
  }

  private int sourceOf(Operation operation, int slot) {
    if (operation instanceof Operation.Blind blind) {
      return blind.listings().get(slot).slots().get(0);
    }
    if (!(operation instanceof Operation.Rotate rotate)) {
      return slot;
    }
    return rotate.steps() == Operation.Rotate.SWAP
        ? (slot + rowSlots) % (2 * rowSlots)
        : slot - slot % rowSlots + Math.floorMod(slot + rotate.steps(), rowSlots);
  }

  private Atom atomAt(int position, Operation.Source source, int slot) {
    Atom atom = circuit.atomAt(source, slot);
    return source instanceof Operation.Input input
            && input.origin().isPresent()
            && atom.equals(Atom.UNUSED)
        ? new Atom.Leftover(position, slot)
        : atom;
  }

  private void compute(
      Ring ring, Operation operation, int slot, long[][] values, long[] out, int at) {
    int width = ring.width();
    if (operation instanceof Operation.Binary binary) {
      Term.Kind kind =
          binary instanceof Operation.Multiply
              ? Term.Kind.MULTIPLY
              : binary instanceof Operation.Add ? Term.Kind.ADD : Term.Kind.SUBTRACT;
      int left = indexOf(binary.left(), slot) * width;
      ring.apply(
          kind,
          values[binary.left()],
          left,
          values[binary.right()],
          indexOf(binary.right(), slot) * width,
          out,
          at);
      return;
    }
    int operand = ((Operation.Unary) operation).operand();
    int from = indexOf(operand, sourceOf(operation, slot)) * width;
    if (operation instanceof Operation.Negate) {
      ring.negate(values[operand], from, out, at);
    } else {
      System.arraycopy(values[operand], from, out, at, width);
    }
  }

  private int indexOf(int position, int slot) {
    int[] slots = needed[position];
    return slot < slots.length && slots[slot] == slot ? slot : Arrays.binarySearch(slots, slot);
  }
}
