package dev.fhekernel.processor.lower;

import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.Digit;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.Signature;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToIntFunction;

/**
 * A client sends a digit's indicators for every value, never just for those that a circuit reads.
 * So it learns nothing of the kernel's work, and a later circuit finds what it needs.
 */
public final class IndicatorFamilies {
  private IndicatorFamilies() {}

  /** The indicators that a circuit's inputs lack. */
  public static List<Atom.Secret> missing(VectorCircuit circuit, Signature signature) {
    Set<Atom.Secret> sent = new LinkedHashSet<>();
    for (Operation.Input input : circuit.all(Operation.Input.class)) {
      for (Atom slot : input.slots()) {
        if (slot instanceof Atom.Secret secret && secret.view().isPresent()) {
          sent.add(secret);
        }
      }
    }
    Set<Atom.Secret> families = new HashSet<>();
    List<Atom.Secret> missing = new ArrayList<>();
    for (Atom.Secret secret : sent) {
      Digit.View view = secret.view().orElseThrow();
      if (families.add(secret.seenAs(new Digit.View(view.digit(), view.form(), 0)))) {
        view.family(signature.parameters().get(secret.parameter())).stream()
            .map(secret::seenAs)
            .filter(member -> !sent.contains(member))
            .forEach(missing::add);
      }
    }
    return missing;
  }

  /**
   * Puts those behind the slots of the inputs, which no result reads, and then in further ones. A
   * circuit that counts on the periods of its inputs keeps them as they are.
   */
  static VectorCircuit completed(VectorCircuit circuit, Signature signature, int rowSlots) {
    int slots = signature.batch() ? 1 : rowSlots;
    ToIntFunction<Operation.Input> owner =
        input -> signature.hasSeparateInputs() ? signature.ownerOf(input) : 0;
    Map<Integer, Deque<Atom>> byOwner = new TreeMap<>();
    for (Atom.Secret secret : missing(circuit, signature)) {
      byOwner
          .computeIfAbsent(
              owner.applyAsInt(new Operation.Input(List.of(secret))), first -> new ArrayDeque<>())
          .add(secret);
    }
    if (byOwner.isEmpty()) {
      return circuit;
    }
    List<Operation> operations = new ArrayList<>();
    for (Operation operation : circuit.operations()) {
      operations.add(
          operation instanceof Operation.Input input && circuit.period() == 0
              ? filled(
                  input.slots(),
                  byOwner.getOrDefault(owner.applyAsInt(input), new ArrayDeque<>()),
                  slots)
              : operation);
    }
    for (Deque<Atom> rest : byOwner.values()) {
      while (!rest.isEmpty()) {
        operations.add(filled(List.of(), rest, slots));
      }
    }
    return circuit.with(operations);
  }

  private static Operation.Input filled(List<Atom> own, Deque<Atom> more, int slots) {
    List<Atom> all = new ArrayList<>(own);
    while (all.size() < slots && !more.isEmpty()) {
      all.add(more.pop());
    }
    return new Operation.Input(all);
  }
}
