package dev.fhekernel.processor.rewrite.vector;

import dev.fhekernel.processor.ir.Term;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Terms side by side in slots. {@link Space} makes each once, so they compare by identity. */
public final class Vec {
  private final int id;
  private final List<Term> lanes;
  private final List<Term> used;
  private final boolean leaf;
  private final boolean secret;
  private int[] sortedIds;

  Vec(int id, List<Term> lanes) {
    this.id = id;
    this.lanes = lanes;
    used = lanes.contains(null) ? lanes.stream().filter(Objects::nonNull).toList() : lanes;
    boolean isComputed = false;
    boolean hasSecret = false;
    for (Term term : used) {
      isComputed |= term.kind() != Term.Kind.ATOM;
      hasSecret |= term.isSecret();
    }
    leaf = !isComputed;
    secret = hasSecret;
  }

  public int width() {
    return lanes.size();
  }

  /** Null where nobody reads the slot, which may then hold anything. */
  public Term lane(int index) {
    return index >= 0 && index < lanes.size() ? lanes.get(index) : null;
  }

  /** The terms of the lanes that are read. */
  public List<Term> used() {
    return used;
  }

  public boolean holds(Term term) {
    sortedIds = sortedIds == null ? used.stream().mapToInt(Term::id).sorted().toArray() : sortedIds;
    return Arrays.binarySearch(sortedIds, term.id()) >= 0;
  }

  /** Whether it holds inputs and constants alone, which the client or the server just packs. */
  public boolean isLeaf() {
    return leaf;
  }

  public boolean isPlaintext() {
    return leaf && !secret;
  }

  @Override
  public boolean equals(Object other) {
    return this == other;
  }

  @Override
  public int hashCode() {
    return id;
  }
}
