package dev.fhekernel.processor.rewrite.circuit;

import dev.fhekernel.processor.ir.CostModel;
import dev.fhekernel.processor.ir.CostModel.NoiseSteps;
import dev.fhekernel.processor.ir.CostModel.Quote;
import dev.fhekernel.processor.ir.Tally;
import dev.fhekernel.processor.ir.Tally.Item;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.circuit.Gate.Kind;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.PrimeField;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Makes gates, each once and in its cheapest form, and counts them. */
final class Gates {
  private record Key(Kind kind, Gate first, Gate last, int steps) {
    @Override
    public int hashCode() {
      int mixed = ((first.id * 0x9E3779B1 + last.id) * 0x85EBCA6B + steps) * 0xC2B2AE35;
      return (mixed >>> 4) + kind.ordinal();
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Key key
          && first.id == key.first.id
          && last.id == key.last.id
          && kind == key.kind
          && steps == key.steps;
    }
  }

  private final PrimeField field;
  private final boolean onlyPriced;
  private final Optional<StoredInputs> stored;
  private final Map<Object, Gate> made = new HashMap<>();
  private final NoiseSteps noiseSteps;
  private final Tally tally = new Tally();
  private final Set<Integer> rotationSteps = new HashSet<>();
  private int plaintexts;

  Gates(
      PrimeField field, NoiseSteps noiseSteps, boolean onlyPriced, Optional<StoredInputs> stored) {
    this.field = field;
    this.noiseSteps = noiseSteps;
    this.onlyPriced = onlyPriced;
    this.stored = stored;
  }

  /** Call it once, when all gates are made. */
  Quote quote(CostModel model, Set<Gate> outputs, int width, int scalars) {
    double noise = 0;
    int depth = 0;
    for (Gate output : outputs) {
      // Its third polynomial is either sent or relinearized.
      tally.add(Item.OUTPUT, output.noise, 1);
      tally.add(Item.RELINEARIZATION, output.noise, output.needsRelinearizing ? 1 : 0);
      noise = Math.max(noise, output.noise);
      depth = Math.max(depth, output.depth);
    }
    return model.of(tally, new Tally.Demands(noise, width, rotationSteps.size(), scalars, depth));
  }

  /** The inputs and operations that were made. */
  int size() {
    return made.size() - plaintexts;
  }

  /** Equal keys give the same source. */
  Gate input(Object key, Supplier<List<Atom>> slots) {
    return source(Kind.INPUT, List.of(Kind.INPUT, key), slots);
  }

  Gate plaintext(Object key, boolean isVariable, Supplier<List<Atom>> slots) {
    Gate gate = source(Kind.PLAINTEXT, key, slots);
    gate.isVariable = isVariable;
    return gate;
  }

  Gate uniform(Atom atom) {
    Gate gate = plaintext(atom, false, () -> List.of(atom));
    gate.uniform = atom;
    return gate;
  }

  Gate constant(long residue) {
    return uniform(new Atom.Constant(residue));
  }

  private Gate source(Kind kind, Object key, Supplier<List<Atom>> slots) {
    return made.computeIfAbsent(
        key,
        unused -> {
          Gate gate = new Gate(made.size(), kind, List.of(), 0);
          gate.slots = slots;
          tally.add(Item.INPUT, 0, kind == Kind.INPUT ? 1 : 0);
          plaintexts += kind == Kind.PLAINTEXT ? 1 : 0;
          return gate;
        });
  }

  /** A plaintext becomes a ciphertext by being added to an encryption of zero. */
  Gate encrypted(Gate gate) {
    return gate.isPlaintext() ? add(zero(), gate) : gate;
  }

  private Gate zero() {
    return stored
        .map(inputs -> subtract(inputs.first(this), inputs.first(this)))
        .orElseGet(() -> input(0, () -> List.of(new Atom.Constant(0))));
  }

  /**
   * A sum of ciphertexts, each times a plaintext. A table has thousands of such terms, so where the
   * circuit is only priced they are counted and not made.
   *
   * @param name with the ciphertexts, tells one such sum from another
   */
  Gate combination(Object name, List<Gate> summands, boolean uniform, IntFunction<Gate> weight) {
    if (!onlyPriced || summands.size() < 2) {
      return IntStream.range(0, summands.size())
          .mapToObj(i -> multiply(summands.get(i), weight.apply(i)))
          .reduce(constant(0), this::add);
    }
    return made.computeIfAbsent(
        List.of(name, summands),
        first -> {
          Gate gate = new Gate(made.size(), Kind.COMBINATION, summands, 0);
          summands.forEach(summand -> follow(gate, summand));
          tally.add(Item.ADDITION, gate.noise, summands.size() - 1);
          tally.add(uniform ? Item.SCALING : Item.PLAIN_PRODUCT, gate.noise, summands.size());
          gate.noise += uniform ? noiseSteps.scalar() : noiseSteps.vector();
          return gate;
        });
  }

  Gate apply(Term.Kind kind, Gate a, Gate b) {
    return switch (kind) {
      case ADD -> add(a, b);
      case SUBTRACT -> subtract(a, b);
      default -> multiply(a, b);
    };
  }

  Gate add(Gate a, Gate b) {
    if (a.is(0) || b.is(0)) {
      return a.is(0) ? b : a;
    }
    return commutative(Kind.ADD, a, b);
  }

  Gate subtract(Gate a, Gate b) {
    if (b.is(0)) {
      return a;
    }
    return a.isPlaintext() ? add(negate(b), a) : operation(Kind.SUBTRACT, List.of(a, b), 0);
  }

  Gate negate(Gate a) {
    if (a.uniform instanceof Atom.Constant constant) {
      return constant(field.negate(constant.value()));
    }
    return a.kind == Kind.NEGATE
        ? a.operands.get(0)
        : operation(Kind.NEGATE, List.of(encrypted(a)), 0);
  }

  Gate multiply(Gate a, Gate b) {
    if (b.uniform instanceof Atom.Constant constant) {
      return scale(a, constant.value());
    }
    return a.uniform instanceof Atom.Constant ? multiply(b, a) : commutative(Kind.MULTIPLY, a, b);
  }

  /** BFV would take a negative constant as a large one, and spend noise on it. */
  Gate scale(Gate a, long residue) {
    long weight = field.centered(residue);
    if (weight < 0) {
      return negate(scale(a, -weight));
    }
    if (weight <= 2) {
      return weight == 0 ? constant(0) : weight == 1 ? a : add(a, a);
    }
    return operation(Kind.MULTIPLY, List.of(encrypted(a), constant(weight)), 0);
  }

  Gate rotate(Gate a, int steps) {
    return steps == 0 || a.uniform != null
        ? a
        : operation(Kind.ROTATE, List.of(encrypted(a)), steps);
  }

  /**
   * Shallow summands go first, so that few must be switched down; equal weights are applied once.
   */
  Gate sum(List<Gate> summands, List<Long> weights) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, summands.size()).boxed().toList());
    order.sort(
        Comparator.<Integer, Boolean>comparing(i -> summands.get(i).isPlaintext())
            .thenComparingInt(i -> (int) (summands.get(i).noise / Tally.BAND_BITS)));
    Map<Long, List<Integer>> byWeight = new LinkedHashMap<>();
    order.forEach(
        i ->
            byWeight
                .computeIfAbsent(
                    Math.abs(field.centered(weights.get(i))), weight -> new ArrayList<>())
                .add(i));
    Signed total = new Signed(constant(0), false);
    for (Map.Entry<Long, List<Integer>> group : byWeight.entrySet()) {
      Signed part = new Signed(constant(0), false);
      for (int i : group.getValue()) {
        part = plus(part, new Signed(summands.get(i), field.centered(weights.get(i)) < 0));
      }
      total = plus(total, new Signed(scale(part.gate(), group.getKey()), part.negative()));
    }
    return total.negative() ? negate(total.gate()) : total.gate();
  }

  /** A gate or its negation, which a later subtraction may make needless. */
  private record Signed(Gate gate, boolean negative) {}

  private Signed plus(Signed a, Signed b) {
    if (a.gate().is(0)) {
      return b;
    }
    if (a.negative() == b.negative()) {
      return new Signed(add(a.gate(), b.gate()), a.negative());
    }
    return new Signed(
        a.negative() ? subtract(b.gate(), a.gate()) : subtract(a.gate(), b.gate()), false);
  }

  private Gate commutative(Kind kind, Gate a, Gate b) {
    boolean swapped = a.isPlaintext() || (!b.isPlaintext() && b.id < a.id);
    return operation(kind, List.of(encrypted(swapped ? b : a), swapped ? a : b), 0);
  }

  private Gate operation(Kind kind, List<Gate> operands, int steps) {
    return made.computeIfAbsent(
        new Key(kind, operands.get(0), operands.get(operands.size() - 1), steps),
        key -> counted(new Gate(made.size(), kind, operands, steps)));
  }

  private Gate counted(Gate gate) {
    Gate first = gate.operands.get(0);
    Gate last = gate.operands.get(gate.operands.size() - 1);
    boolean product = gate.kind == Kind.MULTIPLY && !last.isPlaintext();
    for (Gate operand : gate.operands) {
      if (operand.needsRelinearizing && (product || gate.kind == Kind.ROTATE)) {
        operand.needsRelinearizing = false;
        tally.add(Item.RELINEARIZATION, operand.noise, 1);
      }
      follow(gate, operand);
    }
    double before = gate.noise;
    Item item;
    if (product) {
      item = first.equals(last) ? Item.SQUARE : Item.PRODUCT;
      gate.needsRelinearizing = true;
      gate.noise += noiseSteps.product();
    } else if (gate.kind == Kind.ROTATE) {
      item = first.isRotated ? Item.HOISTED_ROTATION : Item.ROTATION;
      first.isRotated = true;
      rotationSteps.add(gate.steps);
      gate.noise = Math.max(gate.noise, noiseSteps.keySwitch());
    } else if (gate.kind == Kind.MULTIPLY) {
      item = last.uniform == null ? Item.PLAIN_PRODUCT : Item.SCALING;
      tally.add(Item.ENCODING, before, last.isVariable ? 1 : 0);
      gate.noise += noiseOf(last);
    } else if (last.isPlaintext()) {
      item = Item.PLAIN_SUM;
    } else {
      item = Item.ADDITION;
      gate.noise += gate.kind == Kind.NEGATE ? 0 : carry(Math.abs(first.noise - last.noise));
    }
    tally.add(item, before, 1);
    return gate;
  }

  /** About log2(1 + 2^-gap): what the lesser of two noises adds to the greater. */
  private static double carry(double gap) {
    double share = Math.scalb(1 - gap % 1 / 2, -(int) gap);
    return share * (1.44 - 0.44 * share);
  }

  private static void follow(Gate gate, Gate operand) {
    gate.needsRelinearizing |= operand.needsRelinearizing;
    gate.depth = Math.max(gate.depth, operand.depth + 1);
    gate.noise = Math.max(gate.noise, operand.noise);
  }

  private double noiseOf(Gate factor) {
    if (factor.uniform instanceof Atom.Constant constant) {
      return Parameters.bitLength(constant.value()) - 0.5;
    }
    return factor.uniform == null ? noiseSteps.vector() : noiseSteps.scalar();
  }
}
