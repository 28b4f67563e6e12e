package dev.fhekernel.processor.rewrite.circuit;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Vec;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.Operation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The ciphertexts of requests that exist already, from which a new circuit must take its inputs.
 */
public final class StoredInputs {
  private record Place(int input, int slot) {}

  private final List<Operation.Input> inputs;
  private final boolean zeroPadded;
  private final Map<Atom, List<Place>> places = new HashMap<>();

  /**
   * Takes whether their unused slots hold zero, which they do not if they repeat or were computed.
   */
  public StoredInputs(List<Operation.Input> inputs, boolean zeroPadded) {
    this.zeroPadded = zeroPadded;
    this.inputs = List.copyOf(inputs);
    for (int input = 0; input < inputs.size(); input++) {
      List<Atom> slots = inputs.get(input).slots();
      for (int slot = 0; slot < slots.size(); slot++) {
        places
            .computeIfAbsent(slots.get(slot), first -> new ArrayList<>())
            .add(new Place(input, slot));
      }
    }
  }

  public boolean holds(Atom.Secret secret) {
    return places.containsKey(secret);
  }

  /** In the order of a request. */
  List<Gate> gates(Gates gates) {
    return IntStream.range(0, inputs.size()).mapToObj(input -> gate(gates, input)).toList();
  }

  /** Any ciphertext. */
  Gate first(Gates gates) {
    return gate(gates, 0);
  }

  /** The input that has all the lanes in place, if there is one. */
  Optional<Gate> equalTo(Vec leaf, Gates gates) {
    Term anchor = leaf.used().stream().filter(Term::isSecret).findFirst().orElseThrow();
    return places.getOrDefault(anchor.atom(), List.of()).stream()
        .map(Place::input)
        .distinct()
        .filter(
            input ->
                IntStream.range(0, leaf.width())
                    .allMatch(slot -> has(input, slot, leaf.lane(slot))))
        .findFirst()
        .map(input -> gate(gates, input));
  }

  /** Where a secret is, as near to the wanted slot as may be. */
  Slot nearest(Atom.Secret secret, int wanted, Gates gates) {
    Place place =
        Collections.min(
            places.get(secret), Comparator.comparingInt(near -> Math.abs(near.slot() - wanted)));
    return new Slot(gate(gates, place.input()), place.slot());
  }

  private boolean has(int input, int slot, Term lane) {
    List<Atom> slots = inputs.get(input).slots();
    Atom atom = slot < slots.size() ? slots.get(slot) : Atom.UNUSED;
    return lane == null
        || lane.atom().equals(atom)
        || (lane.isConstant(0) && atom.equals(Atom.UNUSED) && zeroPadded);
  }

  private Gate gate(Gates gates, int input) {
    return gates.input(new Place(input, 0), inputs.get(input)::slots);
  }
}
