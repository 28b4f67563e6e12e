package dev.fhekernel.processor.lower;

import dev.fhekernel.Goal;
import dev.fhekernel.Scheme;
import dev.fhekernel.processor.ir.Forecast;
import dev.fhekernel.processor.ir.Hashes;
import dev.fhekernel.runtime.internal.plan.Form;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.OperationCounts;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Follows the noise of BFV and BGV along a circuit, beside its form and time, as its operations are
 * appended.
 */
public final class Trace {
  /**
   * What a flood takes beyond its stated bits: rounding up, and the model's tail on a uniform
   * value.
   */
  static final int FLOOD_SLACK_BITS = 4;

  private static final double MILLIS_PER_NOISE_BIT = 1e7;

  /**
   * What is known of a value.
   *
   * @param factor a symbol for the logarithm of BGV's correction factor: equal only if they are
   */
  private record State(Noise noise, long factor) {}

  private final Parameters parameters;
  private final Sender sender;
  private final NoiseModel model;
  private final Ledger ledger;
  private final Optional<CoefficientNorms> norms;
  private final Optional<RepeatedFactors> repeats;
  private final List<Operation> operations;
  private final List<State> states = new ArrayList<>();

  /** For inputs alone, on which all rules agree. */
  Trace(Parameters parameters, Sender sender) {
    this(parameters, sender, NoiseRules.FORMAT_2, 0, Optional.empty());
  }

  /** For a circuit that will have this multiplicative depth. Only coefficients have norms. */
  Trace(
      Parameters parameters,
      Sender sender,
      NoiseRules rules,
      int levels,
      Optional<CoefficientNorms> norms) {
    this.norms = norms;
    this.parameters = parameters;
    this.sender = sender;
    model = new NoiseModel(parameters);
    ledger = new Ledger(parameters, sender);
    operations = ledger.operations();
    repeats =
        parameters.scheme() == Scheme.BFV && rules.countRepeatedFactors(levels)
            ? Optional.of(new RepeatedFactors())
            : Optional.empty();
  }

  /** Follows a whole plan, whose structure is sound. */
  public static Trace of(Plan plan, NoiseRules rules) {
    Optional<CoefficientNorms> norms =
        plan.parameters().packsCoefficients()
            ? Optional.of(new CoefficientNorms(plan.signature(), plan.parameters().plainModulus()))
            : Optional.empty();
    Trace trace =
        new Trace(
            plan.parameters(), Sender.of(plan.signature()), rules, levelsOf(plan.circuit()), norms);
    plan.circuit().operations().forEach(trace::append);
    return trace;
  }

  /** Its multiplicative depth, with that of the kernels which computed its inputs. */
  static int levelsOf(VectorCircuit circuit) {
    return OperationCounts.of(circuit).multiplicativeDepth()
        + circuit.all(Operation.Input.class).stream()
            .flatMap(input -> input.origin().stream())
            .mapToInt(Operation.Origin::depth)
            .max()
            .orElse(0);
  }

  /** Returns the operation's position. */
  int append(Operation operation) {
    int position = ledger.append(operation);
    states.add(state(operation, form(position)));
    repeats.ifPresent(factors -> factors.append(operation, operations));
    return position;
  }

  List<Operation> operations() {
    return operations;
  }

  Form form(int position) {
    return ledger.form(position);
  }

  NoiseModel model() {
    return model;
  }

  long[] coefficientsIn(Response response) {
    return ledger.coefficientsIn(response);
  }

  /** The predicted bits left in a ciphertext. */
  public double budget(int position) {
    return model.budget(states.get(position).noise(), form(position).primes());
  }

  private double budgetIfRounded(int position, List<Integer> bits) {
    Form form = form(position);
    return model.budget(model.rounded(noise(position), form, bits), form.primes());
  }

  double budgetIfSwitched(int position) {
    Form form = form(position);
    return model.budget(model.switched(states.get(position).noise(), form), form.primes() - 1);
  }

  /** If it were switched to some primes, and its blinded lists then to others. */
  double budgetIfBlinded(int position, int before, int after, int floodBits) {
    int flood = floodBits == 0 ? 0 : noiseBitsIfBlinded(position, before, after) + floodBits;
    return model.budget(model.flooded(blinded(position, before, after), flood), after);
  }

  int noiseBitsIfBlinded(int position, int before, int after) {
    return model.coefficientBits(blinded(position, before, after));
  }

  private Noise blinded(int position, int before, int after) {
    return model.blinded(
        model.switched(noise(position), form(position).primes(), before), before, after);
  }

  /** Those that a flood must exceed. */
  int noiseBits(int position) {
    return model.coefficientBits(noise(position));
  }

  Noise noise(int position) {
    return states.get(position).noise();
  }

  /** No forecast from here on has a lower cost. */
  double costSoFar(Goal goal) {
    return ledger.costSoFar(goal);
  }

  /** Takes the bits of budget that summing responses will spend. */
  Forecast forecast(Response response, Goal goal, double summingBits) {
    double fresh = model.budget(fresh(), parameters.dataPrimes());
    double budget =
        response.outputs().stream()
            .mapToDouble(output -> budgetIfRounded(output, response.bits()) - summingBits)
            .reduce(fresh, Math::min);
    double penalty = goal == Goal.NOISE ? Math.rint(fresh - budget) * MILLIS_PER_NOISE_BIT : 0;
    return ledger.forecast(response, goal, (int) Math.floor(budget), penalty, Optional.empty());
  }

  Noise fresh() {
    return sender.publicKey()
        ? model.publicKeyEncryption(parameters.dataPrimes())
        : model.secretKeyEncryption();
  }

  private State state(Operation operation, Form form) {
    if (operation instanceof Operation.Input input && input.origin().isPresent()) {
      return new State(NoiseModel.of(input.origin().get()), Hashes.mix(2, states.size()));
    }
    if (operation instanceof Operation.Source) {
      return new State(fresh(), 0);
    }
    if (operation instanceof Operation.Binary binary) {
      return state(binary, form.primes());
    }
    int operand = ((Operation.Unary) operation).operand();
    State state = states.get(operand);
    Noise noise = state.noise();
    if (operation instanceof Operation.SwitchModulus) {
      long dropped = parameters.primes().get(form.primes());
      long shift = dropped % parameters.plainModulus() == 1 ? 0 : Hashes.mix(0, dropped);
      return new State(model.switched(noise, form(operand)), state.factor() + shift);
    }
    if (operation instanceof Operation.Rotate || operation instanceof Operation.Relinearize) {
      noise = model.keySwitched(noise, form.primes());
    } else if (operation instanceof Operation.Blind blind) {
      noise =
          model.flooded(
              model.blinded(noise, form(operand).primes(), form.primes()), blind.floodBits());
    } else if (operation instanceof Operation.Flood flood) {
      noise = model.flooded(noise, flood.bits());
    } else if (operation instanceof Operation.Conceal) {
      noise = model.plainSum(noise);
    } else if (operation instanceof Operation.Rerandomize) {
      noise = noise.plus(model.publicKeyEncryption(form.primes()));
    }
    return new State(noise, state.factor());
  }

  private State state(Operation.Binary binary, int primes) {
    State left = states.get(binary.left());
    State right = states.get(binary.right());
    boolean product = binary instanceof Operation.Multiply;
    if (operations.get(binary.right()) instanceof Operation.Plaintext plaintext) {
      return new State(
          product ? plainProduct(left.noise(), plaintext) : model.plainSum(left.noise()),
          left.factor());
    }
    if (product) {
      Noise a = multiplied(binary.left(), binary.right());
      Noise b = multiplied(binary.right(), binary.left());
      return new State(model.product(a, b, primes), left.factor() + right.factor());
    }
    boolean same = left.factor() == right.factor();
    return new State(
        model.sum(left.noise(), right.noise(), same),
        same ? left.factor() : Hashes.mix(1, states.size()));
  }

  private Noise plainProduct(Noise noise, Operation.Plaintext factor) {
    return norms.isPresent() && factor.uniform().isEmpty()
        ? noise.times(norms.get().of(factor))
        : model.plainProduct(noise, factor);
  }

  /** An operand's noise, as much larger as this product's factors are than the usual ones. */
  private Noise multiplied(int operand, int other) {
    Noise noise = states.get(operand).noise();
    return repeats.map(factors -> noise.times(factors.excess(operand, other))).orElse(noise);
  }
}
