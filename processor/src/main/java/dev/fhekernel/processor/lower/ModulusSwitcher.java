package dev.fhekernel.processor.lower;

import dev.fhekernel.Goal;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Drops primes as the noise grows into them, which makes later operations cheaper and keeps BGV's
 * noise from squaring. It then guards the outputs.
 */
final class ModulusSwitcher {
  /** As a tolerance: keep all primes to the end. */
  static final double NEVER = Double.NEGATIVE_INFINITY;

  private static final double NEGLIGIBLE_BITS = 0.25;

  private final Trace trace;
  private final Goal goal;
  private final double tolerance;
  private final ResponseGuards guards;
  private final double spareBits;
  private final Map<Integer, Integer> switched = new HashMap<>();
  private double leastDeclined = Double.POSITIVE_INFINITY;

  /**
   * Switches wherever that loses at most {@code tolerance} bits of budget.
   *
   * @param spareBits the budget that is worth more to a response than the drop of a further prime
   */
  ModulusSwitcher(
      Trace trace, Goal goal, double tolerance, ResponseGuards guards, double spareBits) {
    this.spareBits = spareBits;
    this.guards = guards;
    this.trace = trace;
    this.goal = goal;
    this.tolerance = tolerance;
  }

  /** Returns where each operation went, unless the noise overruns or the cost passes the bound. */
  Optional<int[]> apply(
      VectorCircuit circuit, List<Integer> outputs, Delivery delivery, double bound) {
    int[] moved = new int[circuit.operations().size()];
    for (int i = 0; i < moved.length; i++) {
      Operation operation = circuit.operations().get(i).renumbered(position -> moved[position]);
      moved[i] = trace.append(leveled(operation));
      if (trace.costSoFar(goal) >= bound || !(trace.budget(moved[i]) >= 1)) {
        return Optional.empty();
      }
    }
    for (int output : outputs) {
      if (!(circuit.operations().get(output) instanceof Operation.Blind)) {
        moved[output] = guards.apply(trace, delivered(moved[output], delivery));
      }
      if (!(trace.budget(moved[output]) >= 1 + guards.summingBits())
          || trace.form(moved[output]).primes() < delivery.primes()) {
        return Optional.empty();
      }
    }
    return Optional.of(moved);
  }

  private int delivered(int output, Delivery delivery) {
    if (delivery.primes() > 0) {
      return at(delivery.primes(), output);
    }
    if (!delivery.isFinal()) {
      return relieved(output);
    }
    int value = output;
    double wanted = wanted(1 + guards.bits(), trace.budget(output));
    while (goal == Goal.ROUND_TRIP
        && tolerance != NEVER
        && canSwitch(value)
        && trace.budgetIfSwitched(value) >= wanted) {
      value = next(value);
    }
    return value;
  }

  /** The budget for a response to keep: what it needs, and spare bits as far as it has them. */
  private double wanted(double needed, double had) {
    return Math.max(needed, Math.min(needed + spareBits, had - NEGLIGIBLE_BITS));
  }

  /** With the fewest primes in the response, and then the fewest to compute with. */
  private Operation leanest(Operation.Blind blind) {
    int most = trace.form(blind.operand()).primes();
    double wanted =
        wanted(1, trace.budgetIfBlinded(blind.operand(), most, most, guards.floodBits()));
    int after = tolerance == NEVER ? most : 1;
    while (after < most
        && !(trace.budgetIfBlinded(blind.operand(), most, after, guards.floodBits()) >= wanted)) {
      after++;
    }
    int before = after;
    while (before < most
        && !(trace.budgetIfBlinded(blind.operand(), before, after, guards.floodBits()) >= wanted)) {
      before++;
    }
    int operand = at(before, blind.operand());
    int flood =
        guards.floodBits() == 0
            ? 0
            : trace.noiseBitsIfBlinded(operand, before, after) + guards.floodBits();
    return new Operation.Blind(operand, after, flood, blind.ciphertexts(), blind.listings());
  }

  private Operation leveled(Operation operation) {
    if (operation instanceof Operation.Blind blind) {
      return leanest(blind);
    }
    if (operation instanceof Operation.Rotate || operation instanceof Operation.Relinearize) {
      return operation.renumbered(this::relieved);
    }
    if (operation instanceof Operation.Binary binary
        && !(trace.operations().get(binary.right()) instanceof Operation.Plaintext)) {
      Operation.Binary ready =
          binary instanceof Operation.Multiply
              ? (Operation.Binary) binary.renumbered(this::relieved)
              : binary;
      int primes = Math.min(trace.form(ready.left()).primes(), trace.form(ready.right()).primes());
      return ready.renumbered(value -> at(primes, value));
    }
    return operation;
  }

  private int relieved(int value) {
    double loss =
        canSwitch(value)
            ? trace.budget(value) - trace.budgetIfSwitched(value)
            : Double.POSITIVE_INFINITY;
    if (loss <= tolerance) {
      return relieved(next(value));
    }
    leastDeclined = Math.min(leastDeclined, loss);
    return value;
  }

  /** The least tolerance at which it would have switched once more. */
  double leastDeclined() {
    return leastDeclined;
  }

  private int at(int primes, int value) {
    return trace.form(value).primes() > primes ? at(primes, next(value)) : value;
  }

  private boolean canSwitch(int value) {
    return trace.form(value).primes() > 1;
  }

  private int next(int value) {
    return switched.computeIfAbsent(value, from -> trace.append(new Operation.SwitchModulus(from)));
  }
}
