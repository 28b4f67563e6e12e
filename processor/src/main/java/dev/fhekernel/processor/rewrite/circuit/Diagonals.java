package dev.fhekernel.processor.rewrite.circuit;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Definition.Entry;
import dev.fhekernel.processor.rewrite.vector.Vec;
import dev.fhekernel.runtime.internal.plan.Atom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;

/**
 * Moves and weights lanes: one rotation and one plaintext for each distance that some lane moves.
 * Many distances are split into baby steps, taken before the plaintexts, and giant steps after.
 */
final class Diagonals {
  private static final Atom ZERO = new Atom.Constant(0);

  private record Diagonal(int source, int distance) {}

  private final Gates gates;
  private final int rowSlots;
  private final boolean repeats;
  private int width;

  /** Where plaintexts repeat, each must spell out its zeros. */
  Diagonals(Gates gates, int rowSlots, boolean repeats) {
    this.repeats = repeats;
    this.gates = gates;
    this.rowSlots = rowSlots;
  }

  /** The slots that a row needs, so that no giant step wraps onto a weight. */
  int width() {
    return width;
  }

  /** Lanes of the vector that are read and have no entry come out as zero. */
  Gate apply(Vec vector, IntFunction<Gate> sources, List<Entry> entries) {
    Map<Diagonal, List<Entry>> diagonals = new LinkedHashMap<>();
    int reach = 0;
    for (Entry entry : entries) {
      diagonals
          .computeIfAbsent(
              new Diagonal(entry.source(), entry.position() - entry.lane()),
              key -> new ArrayList<>())
          .add(entry);
      reach = Math.max(reach, entry.position() + 1);
    }
    int giant = giantStep(diagonals.keySet(), reach + vector.width());
    width = Math.max(width, giant == 0 ? 0 : reach + vector.width() + 2 * giant);
    Map<Integer, Gate> groups = new TreeMap<>();
    diagonals.forEach(
        (diagonal, own) -> {
          int baby = baby(diagonal.distance(), giant);
          int later = diagonal.distance() - baby;
          Gate moved = gates.rotate(sources.apply(diagonal.source()), baby);
          groups.merge(later, gates.multiply(moved, weights(vector, own, later)), gates::add);
        });
    Gate sum = gates.constant(0);
    for (Map.Entry<Integer, Gate> group : groups.entrySet()) {
      sum = gates.add(sum, gates.rotate(group.getValue(), group.getKey()));
    }
    return sum;
  }

  /** Never positive, so that a weight's slot is never negative. */
  private static int baby(int distance, int giant) {
    return giant == 0 ? distance : -Math.floorMod(-distance, giant);
  }

  /** The giant step with the fewest rotations that fits the row, or 0 for none. */
  private int giantStep(Set<Diagonal> diagonals, int span) {
    int best = 0;
    long fewest = diagonals.stream().filter(diagonal -> diagonal.distance() != 0).count();
    for (int giant = 2; fewest > 3 && giant < span && span + 2 * giant <= rowSlots; giant *= 2) {
      Set<Diagonal> rotations = new HashSet<>();
      for (Diagonal diagonal : diagonals) {
        int baby = baby(diagonal.distance(), giant);
        rotations.add(new Diagonal(diagonal.source(), baby));
        rotations.add(new Diagonal(-1, diagonal.distance() - baby));
      }
      rotations.removeIf(rotation -> rotation.distance() == 0);
      if (rotations.size() < fewest) {
        fewest = rotations.size();
        best = giant;
      }
    }
    return best;
  }

  private Gate weights(Vec vector, List<Entry> entries, int shift) {
    Term first = entries.get(0).weight();
    if (entries.size() == vector.used().size()
        && entries.stream().allMatch(entry -> entry.weight().equals(first))) {
      return gates.uniform(first.atom());
    }
    return gates.plaintext(
        new Object(),
        first.atom().isPlainInput(),
        () -> {
          // Two slots at least, or it would stand for one value in all.
          Atom[] slots =
              new Atom
                  [Math.max(
                      2,
                      shift
                          + (repeats
                              ? vector.width()
                              : entries.get(entries.size() - 1).lane() + 1))];
          Arrays.fill(slots, ZERO);
          entries.forEach(entry -> slots[entry.lane() + shift] = entry.weight().atom());
          return List.of(slots);
        });
  }
}
