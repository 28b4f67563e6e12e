package dev.fhekernel.processor.rewrite.circuit;

import dev.fhekernel.Layout;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Definition.Entry;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Vec;
import dev.fhekernel.runtime.internal.plan.Atom;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Brings inputs into the circuit, as far as the kernel's layout lets the client arrange them. */
final class Leaves {
  private final Space space;
  private final Arrangement arrangement;
  private final Gates gates;
  private final Diagonals diagonals;
  private final Map<Integer, List<Atom>> inTurn = new HashMap<>();
  private int scalarWidth = 1;
  private int width = 1;

  Leaves(Space space, Arrangement arrangement, Gates gates, Diagonals diagonals) {
    this.space = space;
    this.arrangement = arrangement;
    this.gates = gates;
    this.diagonals = diagonals;
  }

  int width() {
    return width;
  }

  /**
   * A scalar is in every slot that it is asked for here, if the client may repeat it; else in 0.
   */
  int slotOfScalar(int wanted) {
    scalarWidth = Math.max(scalarWidth, wanted + 1);
    return arrangement.isFixed() ? 0 : wanted;
  }

  Gate scalar(Term term) {
    if (!(term.atom() instanceof Atom.Secret secret)) {
      return gates.uniform(term.atom());
    }
    if (!arrangement.isFixed(secret)) {
      return gates.input(secret, () -> Collections.nCopies(scalarWidth, secret));
    }
    Slot source = sourceOf(secret, 0);
    return gates.rotate(source.gate(), source.slot());
  }

  /** Where it lies, or else in the next free slot. Ask once for each secret. */
  Slot inTurn(Term term) {
    Atom.Secret secret = (Atom.Secret) term.atom();
    if (arrangement.isFixed(secret)) {
      return sourceOf(secret, 0);
    }
    int owner = arrangement.layout() == Layout.PACKED ? 0 : arrangement.ownerOf(secret);
    List<Atom> packed = inTurn.computeIfAbsent(owner, first -> new ArrayList<>());
    int slot = packed.size() % space.rowSlots();
    int first = packed.size() - slot;
    packed.add(secret);
    width = Math.max(width, slot + 1);
    Supplier<List<Atom>> row =
        () -> List.copyOf(packed.subList(first, Math.min(packed.size(), first + space.rowSlots())));
    return new Slot(gates.input(List.of(owner, first), row), slot);
  }

  Gate vector(Vec leaf) {
    if (leaf.isPlaintext()) {
      return plaintext(leaf);
    }
    Optional<Gate> stored = arrangement.stored().flatMap(inputs -> inputs.equalTo(leaf, gates));
    if (stored.isPresent()) {
      return stored.get();
    }
    Predicate<Term> isFixed = lane -> arrangement.isFixed(lane.atom());
    boolean hasFixed = arrangement.isFixed() && leaf.used().stream().anyMatch(isFixed);
    boolean hasFree =
        !hasFixed || leaf.used().stream().anyMatch(lane -> lane.isSecret() && !isFixed.test(lane));
    Predicate<Term> onServer =
        lane -> lane.atom() instanceof Atom.Clear || (!hasFree && !lane.isSecret());
    Gate secrets = hasFixed ? rearranged(leaf) : null;
    if (hasFree) {
      Vec sent = only(leaf, onServer.or(isFixed).negate());
      Gate free = arrangement.layout() == Layout.PACKED ? packed(sent) : byParameter(sent);
      secrets = hasFixed ? gates.add(secrets, free) : free;
    }
    return leaf.used().stream().anyMatch(onServer)
        ? gates.add(secrets, plaintext(only(leaf, onServer)))
        : secrets;
  }

  /** Zero in the other lanes that are read. */
  Vec only(Vec vector, Predicate<Term> kept) {
    return vector.used().stream().allMatch(kept)
        ? vector
        : space.map(vector, lane -> kept.test(lane) ? lane : space.terms().constant(0));
  }

  private Gate plaintext(Vec leaf) {
    Term first = leaf.used().get(0);
    return leaf.used().stream().allMatch(first::equals)
        ? gates.uniform(first.atom())
        : gates.plaintext(
            leaf,
            leaf.used().stream().anyMatch(lane -> lane.atom().isPlainInput()),
            () -> slots(leaf));
  }

  private Gate packed(Vec leaf) {
    return gates.input(leaf, () -> slots(leaf));
  }

  private static List<Atom> slots(Vec leaf) {
    return IntStream.range(0, leaf.width())
        .mapToObj(i -> leaf.lane(i) == null ? Atom.UNUSED : leaf.lane(i).atom())
        .toList();
  }

  private Gate byParameter(Vec leaf) {
    List<Integer> owners =
        leaf.used().stream()
            .filter(Term::isSecret)
            .map(lane -> arrangement.ownerOf((Atom.Secret) lane.atom()))
            .distinct()
            .toList();
    ToIntFunction<Term> ownerOf =
        lane ->
            lane.atom() instanceof Atom.Secret secret ? arrangement.ownerOf(secret) : owners.get(0);
    return owners.stream()
        .map(owner -> packed(only(leaf, lane -> ownerOf.applyAsInt(lane) == owner)))
        .reduce(gates::add)
        .orElseThrow();
  }

  private Gate rearranged(Vec leaf) {
    Map<Gate, Integer> sources = new LinkedHashMap<>();
    List<Entry> entries = new ArrayList<>();
    Term one = space.terms().constant(1);
    for (int lane = 0; lane < leaf.width(); lane++) {
      if (leaf.lane(lane) != null
          && leaf.lane(lane).atom() instanceof Atom.Secret secret
          && arrangement.isFixed(secret)) {
        Slot source = sourceOf(secret, lane);
        entries.add(
            new Entry(
                lane,
                sources.computeIfAbsent(source.gate(), unused -> sources.size()),
                source.slot(),
                one));
      }
    }
    return diagonals.apply(leaf, List.copyOf(sources.keySet())::get, entries);
  }

  /** Where a stored request has this very term. */
  Optional<Slot> stored(Term term) {
    return term.atom() instanceof Atom.Secret secret && arrangement.isStored(secret)
        ? arrangement.stored().map(inputs -> inputs.nearest(secret, 0, gates))
        : Optional.empty();
  }

  private Slot sourceOf(Atom.Secret secret, int wanted) {
    return arrangement
        .stored()
        .map(inputs -> inputs.nearest(secret, wanted, gates))
        .orElseGet(() -> new Slot(block(secret), secret.index() % space.rowSlots()));
  }

  /** The row of the parameter that holds this element. */
  private Gate block(Atom.Secret element) {
    int first = element.index() - element.index() % space.rowSlots();
    int end = Math.min(first + space.rowSlots(), space.parameterSize(element.parameter()));
    width = Math.max(width, end - first);
    return gates.input(
        new Atom.Secret(element.parameter(), first),
        () ->
            IntStream.range(first, end)
                .<Atom>mapToObj(index -> new Atom.Secret(element.parameter(), index))
                .toList());
  }
}
