package dev.fhekernel.processor.rewrite.rule;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Vec;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Computes several vectors as one, and rotates each out of it. */
final class Merges {
  /** Searching for shifted copies is quadratic in the number of vectors. */
  private static final int MOST_COMPARED = 48;

  private Merges() {}

  /** Side by side, as many as fit in a row. */
  static Map<Vec, Definition> concatenate(Rule.Context context, List<Vec> vectors) {
    Space space = context.space();
    Map<Vec, Definition> definitions = new LinkedHashMap<>();
    Canvas canvas = new Canvas();
    for (Vec vector : vectors) {
      if (canvas.width() + vector.width() > space.rowSlots()) {
        canvas.define(space, definitions);
        canvas = new Canvas();
      }
      canvas.place(vector, canvas.width());
    }
    canvas.define(space, definitions);
    return definitions;
  }

  /** Over each other, where they are shifted copies, as in a stencil. */
  static Map<Vec, Definition> overlay(Rule.Context context, List<Vec> vectors) {
    List<Canvas> canvases = new ArrayList<>();
    for (Vec vector : compared(context, vectors)) {
      if (canvases.stream()
          .noneMatch(canvas -> canvas.overlay(vector, context.space().rowSlots()))) {
        canvases.add(new Canvas());
        canvases.get(canvases.size() - 1).place(vector, 0);
      }
    }
    Map<Vec, Definition> definitions = new LinkedHashMap<>();
    canvases.forEach(canvas -> canvas.define(context.space(), definitions));
    return definitions;
  }

  /** Out of another vector that is computed anyway, and holds all of this one. */
  static Map<Vec, Definition> reuse(Rule.Context context, List<Vec> vectors) {
    Map<Vec, Definition> definitions = new LinkedHashMap<>();
    List<Vec> all = context.vectors();
    for (Vec vector : compared(context, vectors)) {
      all.subList(Math.max(0, all.size() - 4 * MOST_COMPARED), all.size()).stream()
          .filter(source -> source.used().size() >= vector.used().size() && !source.isPlaintext())
          .filter(source -> !source.equals(vector) && !definitions.containsKey(source))
          .filter(source -> source.holds(vector.used().get(0)))
          .flatMap(
              source ->
                  context.remembered(source, vector, () -> shiftWithin(source, vector)).stream())
          .min(Comparator.comparingInt(shift -> Math.abs(shift.steps())))
          .ifPresent(shift -> definitions.put(vector, shift));
    }
    return definitions;
  }

  private static List<Vec> compared(Rule.Context context, List<Vec> vectors) {
    return vectors.subList(
        0, Math.min(vectors.size(), context.space().isVast() ? 0 : MOST_COMPARED));
  }

  private static Optional<Definition.Shift> shiftWithin(Vec source, Vec vector) {
    int anchor = anchorOf(vector);
    return IntStream.range(0, source.width())
        .filter(position -> vector.lane(anchor).equals(source.lane(position)))
        .limit(MOST_COMPARED)
        .map(position -> position - anchor)
        .filter(
            steps ->
                IntStream.range(0, vector.width())
                    .allMatch(
                        i ->
                            vector.lane(i) == null
                                || vector.lane(i).equals(source.lane(i + steps))))
        .mapToObj(steps -> new Definition.Shift(source, steps))
        .findFirst();
  }

  /** A lane that is read, and if possible a secret one. */
  private static int anchorOf(Vec vector) {
    return IntStream.range(0, vector.width())
        .filter(i -> vector.lane(i) != null && vector.lane(i).isSecret())
        .findFirst()
        .orElse(vector.width() - 1);
  }

  /** A wide vector in the making, whose lanes may lie to either side of zero. */
  private static final class Canvas {
    private final Map<Integer, Term> lanes = new HashMap<>();
    private final Map<Term, Integer> positions = new HashMap<>();
    private final Map<Vec, Integer> offsets = new LinkedHashMap<>();
    private int first;
    private int end;

    int width() {
      return end - first;
    }

    void place(Vec vector, int offset) {
      offsets.put(vector, offset);
      first = Math.min(first, offset);
      end = Math.max(end, offset + vector.width());
      for (int i = 0; i < vector.width(); i++) {
        if (vector.lane(i) != null) {
          lanes.put(offset + i, vector.lane(i));
          positions.putIfAbsent(vector.lane(i), offset + i);
        }
      }
    }

    /** Places the vector where a secret that it shares says, unless another lane disagrees. */
    boolean overlay(Vec vector, int rowSlots) {
      OptionalInt offset =
          IntStream.range(0, vector.width())
              .filter(
                  i ->
                      vector.lane(i) != null
                          && vector.lane(i).isSecret()
                          && positions.containsKey(vector.lane(i)))
              .limit(1)
              .map(i -> positions.get(vector.lane(i)) - i)
              .filter(at -> Math.max(end, at + vector.width()) - Math.min(first, at) <= rowSlots)
              .filter(
                  at ->
                      IntStream.range(0, vector.width())
                          .allMatch(i -> agrees(vector.lane(i), at + i)))
              .findFirst();
      offset.ifPresent(at -> place(vector, at));
      return offset.isPresent();
    }

    private boolean agrees(Term lane, int position) {
      return lane == null || lane.equals(lanes.getOrDefault(position, lane));
    }

    void define(Space space, Map<Vec, Definition> definitions) {
      if (offsets.size() > 1) {
        Vec whole = space.vector(width(), i -> lanes.get(first + i));
        offsets.forEach(
            (vector, offset) ->
                definitions.put(vector, new Definition.Shift(whole, offset - first)));
        definitions.remove(whole);
      }
    }
  }
}
