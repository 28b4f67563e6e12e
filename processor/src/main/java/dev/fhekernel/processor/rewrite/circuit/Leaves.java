package dev.fhekernel.processor.rewrite.circuit;

import dev.fhekernel.Layout;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Definition.Entry;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Vec;
import dev.fhekernel.runtime.internal.plan.Atom;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Brings inputs into the circuit, as far as the kernel's layout lets the client arrange them. */
final class Leaves {
  private final Space space;
  private final Layout layout;
  private final Gates gates;
  private final Diagonals diagonals;
  private int scalarWidth = 1;
  private int width = 1;

  Leaves(Space space, Layout layout, Gates gates, Diagonals diagonals) {
    this.space = space;
    this.layout = layout;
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
    return layout == Layout.NATURAL ? 0 : wanted;
  }

  Gate scalar(Term term) {
    if (!(term.atom() instanceof Atom.Secret secret)) {
      return gates.uniform(term.atom());
    }
    return layout == Layout.NATURAL
        ? gates.rotate(block(secret), secret.index() % space.rowSlots())
        : gates.input(secret, () -> Collections.nCopies(scalarWidth, secret));
  }

  Gate vector(Vec leaf) {
    if (leaf.isPlaintext()) {
      return plaintext(leaf);
    }
    Predicate<Term> onServer =
        lane -> lane.atom() instanceof Atom.Clear || (layout == Layout.NATURAL && !lane.isSecret());
    Gate secrets =
        switch (layout) {
          case PACKED -> packed(only(leaf, onServer.negate()));
          case PER_PARAMETER -> byParameter(only(leaf, onServer.negate()));
          case NATURAL -> rearranged(leaf);
        };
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
        : gates.plaintext(leaf, () -> slots(leaf));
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
            .map(lane -> ((Atom.Secret) lane.atom()).parameter())
            .distinct()
            .toList();
    ToIntFunction<Term> ownerOf =
        lane -> lane.atom() instanceof Atom.Secret secret ? secret.parameter() : owners.get(0);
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
      if (leaf.lane(lane) != null && leaf.lane(lane).atom() instanceof Atom.Secret secret) {
        int source = sources.computeIfAbsent(block(secret), unused -> sources.size());
        entries.add(new Entry(lane, source, secret.index() % space.rowSlots(), one));
      }
    }
    return diagonals.apply(leaf, List.copyOf(sources.keySet())::get, entries);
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
