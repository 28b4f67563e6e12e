package dev.fhekernel.processor.lower;

import dev.fhekernel.processor.ir.Circuits;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Keeps the number of rotation keys within a bound. As in the CHEHAB RL paper, some steps become
 * chains of the signed powers of two in their non-adjacent form, and the others keep their own key.
 */
final class RotationKeySelector {
  private RotationKeySelector() {}

  static int limit(KernelOptions options, int degree) {
    return options.maxRotationKeys() > 0
        ? options.maxRotationKeys()
        : 2 * Integer.numberOfTrailingZeros(degree);
  }

  /** The step of least magnitude that moves a row alike. SEAL has one key for all of them. */
  static int shortest(int steps, int rowSlots) {
    int forward = Math.floorMod(steps, rowSlots);
    return forward > rowSlots / 2 ? forward - rowSlots : forward;
  }

  static VectorCircuit apply(VectorCircuit circuit, int rowSlots, int limit) {
    NavigableMap<Integer, Integer> uses = new TreeMap<>();
    for (Operation.Rotate rotate : circuit.all(Operation.Rotate.class)) {
      uses.merge(shortest(rotate.steps(), rowSlots), 1, Integer::sum);
    }
    boolean swaps = circuit.rotationSteps().contains(Operation.Rotate.SWAP);
    Map<Integer, List<Integer>> chains = select(uses, rowSlots, swaps ? limit - 1 : limit);
    List<Operation> result = new ArrayList<>();
    Map<Operation, Integer> rotations = new HashMap<>();
    int[] moved = new int[circuit.operations().size()];
    for (int i = 0; i < moved.length; i++) {
      Operation operation = circuit.operations().get(i).renumbered(position -> moved[position]);

      if (operation instanceof Operation.Rotate rotate && rotate.steps() != Operation.Rotate.SWAP) {
        moved[i] = rotate.operand();
        for (int step : chains.get(shortest(rotate.steps(), rowSlots))) {
          moved[i] =
              rotations.computeIfAbsent(
                  new Operation.Rotate(moved[i], step), next -> Circuits.append(result, next));
        }
      } else {
        moved[i] = Circuits.append(result, operation);
      }
    }
    return circuit.moved(result, position -> moved[position]);
  }

  /** Returns the chain of keyed steps for each step, given how often each is used. */
  static Map<Integer, List<Integer>> select(
      NavigableMap<Integer, Integer> uses, int rowSlots, int limit) {
    Map<Integer, List<Integer>> chains = new TreeMap<>();
    uses.keySet().forEach(step -> chains.put(step, step == 0 ? List.of() : List.of(step)));
    if (keys(chains) <= limit) {
      return chains;
    }
    Map<Integer, List<Integer>> paired = paired(uses, new TreeMap<>(chains), limit);
    uses.keySet().forEach(step -> chains.put(step, nonAdjacentForm(step, rowSlots)));
    for (int radix = 2; keys(chains) > limit; radix *= 2) {
      for (int step : uses.keySet()) {
        chains.put(step, digits(Math.floorMod(step, rowSlots), radix));
      }
    }
    // The keys that are left go to the steps on which they save the most rotations.
    List<Integer> bySaving = new ArrayList<>(uses.keySet());
    bySaving.sort(Comparator.comparingInt(step -> (1 - chains.get(step).size()) * uses.get(step)));
    for (int step : bySaving) {
      List<Integer> chain = chains.get(step);
      if (chain.size() > 1) {
        chains.put(step, List.of(step));
        if (keys(chains) > limit) {
          chains.put(step, chain);
        }
      }
    }
    return keys(paired) <= limit && rotations(paired, uses) < rotations(chains, uses)
        ? paired
        : chains;
  }

  /** Where few keys are too many, the rarest steps are made of two others. */
  private static Map<Integer, List<Integer>> paired(
      NavigableMap<Integer, Integer> uses, Map<Integer, List<Integer>> chains, int limit) {
    SortedSet<Integer> keyed = new TreeSet<>(uses.keySet());
    keyed.remove(0);
    Set<Integer> pinned = new HashSet<>();
    List<Integer> rarestFirst =
        keyed.stream()
            .sorted(
                Comparator.<Integer, Integer>comparing(uses::get)
                    .thenComparing(step -> -Math.abs(step)))
            .toList();
    for (int step : keyed.size() > 2 * limit ? List.<Integer>of() : rarestFirst) {
      if (keyed.size() > limit && !pinned.contains(step)) {
        keyed.stream()
            .filter(first -> keyed.contains(step - first))
            .findFirst()
            .ifPresent(
                first -> {
                  chains.put(step, List.of(first, step - first));
                  pinned.addAll(chains.get(step));
                  keyed.remove(step);
                });
      }
    }
    return chains;
  }

  private static int rotations(Map<Integer, List<Integer>> chains, Map<Integer, Integer> uses) {
    return uses.entrySet().stream()
        .mapToInt(use -> use.getValue() * chains.get(use.getKey()).size())
        .sum();
  }

  private static long keys(Map<Integer, List<Integer>> chains) {
    return chains.values().stream().flatMap(List::stream).distinct().count();
  }

  private static List<Integer> nonAdjacentForm(int steps, int rowSlots) {
    List<Integer> terms = new ArrayList<>();
    for (int rest = steps, power = 1; rest != 0; rest /= 2, power *= 2) {
      if (rest % 2 != 0) {
        int sign = 2 - Math.floorMod(rest, 4);
        terms.add(0, shortest(sign * power, rowSlots));
        rest -= sign;
      }
    }
    return terms;
  }

  private static List<Integer> digits(int steps, int radix) {
    List<Integer> terms = new ArrayList<>();
    for (int rest = steps, power = 1; rest != 0; rest /= radix, power *= radix) {
      terms.addAll(0, Collections.nCopies(rest % radix, power));
    }
    return terms;
  }
}
