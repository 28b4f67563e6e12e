package dev.fhekernel.processor.emit;

import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.PlainOperands;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;

/** A plan as calls of SEAL. An operation works in place where its operand is not used again. */
final class CppSteps {
  private static final int NONE = -1;

  /** A statement, with its operation's position and the values that it writes and reads. */
  record Step(int operation, String statement, int target, int left, int right) {}

  private final VectorCircuit circuit;
  private final PlainOperands plains;
  private final boolean sums;
  private final boolean isReal;
  private final Map<Integer, SortedSet<Integer>> resultSlots;
  private final int[] lastUse;
  private final int[] valueOf;
  private final int[] inputOf;
  private final Set<Integer> hoisted;
  private final Map<Integer, Integer> hoistedOf = new HashMap<>();
  private final List<Step> steps = new ArrayList<>();
  private int values;

  CppSteps(Plan plan) {
    circuit = plan.circuit();
    plains = new PlainOperands(plan);
    sums = plan.signature().sums();
    isReal = plan.parameters().areForReals();
    resultSlots = circuit.resultSlots();
    hoisted = circuit.hoisted();
    List<Operation> operations = circuit.operations();
    lastUse = new int[operations.size()];
    valueOf = new int[operations.size()];
    inputOf = new int[operations.size()];
    Arrays.fill(valueOf, NONE);
    for (int i = 0; i < operations.size(); i++) {
      for (int operand : operations.get(i).operands()) {
        lastUse[operand] = i;
      }
    }
    circuit.outputs().forEach(output -> lastUse[output] = Integer.MAX_VALUE);
    int inputs = 0;
    for (int i = 0; i < operations.size(); i++) {
      if (operations.get(i) instanceof Operation.Input) {
        inputOf[i] = inputs++;
      } else if (!circuit.isPlaintext(i)) {
        valueOf[i] = emit(i, commuted(i, operations.get(i)));
      }
    }
    for (int output : circuit.outputs()) {
      valueOf[output] = valueOf[output] == NONE ? copy(output) : valueOf[output];
    }
  }

  List<Step> steps() {
    return steps;
  }

  int values() {
    return values;
  }

  List<Integer> outputs() {
    return circuit.outputs().stream().map(output -> valueOf[output]).toList();
  }

  private Operation commuted(int position, Operation operation) {
    if (operation instanceof Operation.Binary binary
        && !(binary instanceof Operation.Subtract)
        && !canOverwrite(binary.left(), position)
        && canOverwrite(binary.right(), position)) {
      return binary.renumbered(operand -> binary.left() + binary.right() - operand);
    }
    return operation;
  }

  private boolean canOverwrite(int operand, int position) {
    return valueOf[operand] != NONE && lastUse[operand] == position;
  }

  /** Returns the value that holds the result. */
  private int emit(int position, Operation operation) {
    int left = operation.operands().get(0);
    boolean inPlace = canOverwrite(left, position);
    if (operation instanceof Operation.Blind) {
      return inPlace ? valueOf[left] : copy(left);
    }
    if (operation instanceof Operation.Conceal
        || operation instanceof Operation.Rerandomize
        || operation instanceof Operation.Flood) {
      int target = inPlace ? valueOf[left] : copy(left);
      steps.add(
          new Step(position, "guards." + guard(position, operation, target), target, NONE, NONE));
      return target;
    }
    List<String> call = call(position, operation);
    List<String> arguments = new ArrayList<>(call.subList(1, call.size()));
    arguments.add(0, name(left));
    int right = operation instanceof Operation.Binary binary ? valueOf[binary.right()] : NONE;
    if (operation instanceof Operation.Rotate && hoisted.contains(left)) {
      right = hoistedOf.computeIfAbsent(left, first -> hoist(position, left));
      arguments.add("hoisted[" + right + "]");
    }
    int target = inPlace ? valueOf[left] : values++;
    if (!inPlace) {
      arguments.add("value[" + target + "]");
    }
    String statement =
        "evaluator.%s%s(%s)"
            .formatted(call.get(0), inPlace ? "_inplace" : "", CppSource.join(arguments));
    steps.add(new Step(position, statement, target, valueOf[left], right));
    return target;
  }

  /** Returns the value that holds what the operand's rotations share. */
  private int hoist(int position, int operand) {
    String statement = "hoisted[%s] = evaluator.hoist(%s)".formatted(values, name(operand));
    steps.add(new Step(position, statement, values, valueOf[operand], NONE));
    return values++;
  }

  private String guard(int position, Operation operation, int target) {
    if (operation instanceof Operation.Conceal) {
      return "conceal(value[%s], {%s})"
          .formatted(target, sums ? "" : CppSource.join(resultSlots.get(position)));
    }
    return operation instanceof Operation.Flood flood
        ? "flood(value[%s], %s)".formatted(target, flood.bits())
        : "rerandomize(value[%s])".formatted(target);
  }

  /** The evaluator's method, then its arguments after the first. */
  private List<String> call(int position, Operation operation) {
    if (operation instanceof Operation.Binary binary) {
      String method =
          binary instanceof Operation.Multiply
              ? "multiply"
              : binary instanceof Operation.Add ? "add" : "sub";
      if (binary instanceof Operation.Multiply && binary.left() == binary.right()) {
        return List.of("square");
      }
      return plains
          .usedBy(position)
          .map(
              plain ->
                  List.of(
                      method + "_plain",
                      (plain.constant() ? "constant[" : "plain[") + plain.index() + "]"))
          .orElseGet(() -> List.of(method, name(binary.right())));
    }
    if (operation instanceof Operation.Rotate rotate) {
      return List.of(
          isReal ? "rotate_vector" : "rotate_rows", String.valueOf(rotate.steps()), "galois_keys");
    }
    if (operation instanceof Operation.Relinearize) {
      return List.of("relinearize", "relin_keys");
    }
    return List.of(
        operation instanceof Operation.Negate
            ? "negate"
            : operation instanceof Operation.Rescale ? "rescale_to_next" : "mod_switch_to_next");
  }

  private int copy(int position) {
    steps.add(
        new Step(
            position,
            "value[%s] = %s".formatted(values, name(position)),
            values,
            valueOf[position],
            NONE));
    return values++;
  }

  private String name(int position) {
    return valueOf[position] == NONE
        ? "input[" + inputOf[position] + "]"
        : "value[" + valueOf[position] + "]";
  }
}
