package dev.fhekernel.processor.rewrite;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Shapes;
import dev.fhekernel.processor.rewrite.vector.Vec;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Vectors without a definition, to which a rule is applied together. */
public record Location(Kind kind, List<Vec> vectors) {
  public static final int MOST = 6;

  /** What the vectors have in common. */
  public enum Kind {
    /** They are all that is left to compute. */
    EVERYTHING,
    /** Their lanes have the same shapes. */
    ALIKE,
    /** They are the inputs. */
    INPUTS
  }

  private record Family(long shapes, int height) {}

  /** Everything if it is not all alike, then the highest groups, then the inputs. */
  static List<Location> of(State state, List<Vec> open) {
    Map<Family, List<Vec>> groups = new LinkedHashMap<>();
    List<Vec> computed = open.stream().filter(vector -> !vector.isLeaf()).toList();
    for (Vec vector : computed) {
      Family family =
          state.remembered(Family.class, vector, () -> familyOf(state.space().shapes(), vector));
      groups.computeIfAbsent(family, unused -> new ArrayList<>()).add(vector);
    }
    List<Location> locations = new ArrayList<>();
    if (groups.size() > 1) {
      locations.add(new Location(Kind.EVERYTHING, computed));
    }
    groups.entrySet().stream()
        .sorted(Comparator.comparingInt(group -> -group.getKey().height()))
        .limit(MOST - 2)
        .forEach(group -> locations.add(new Location(Kind.ALIKE, group.getValue())));
    List<Vec> inputs = open.stream().filter(Vec::isLeaf).toList();
    if (inputs.size() > 1) {
      locations.add(new Location(Kind.INPUTS, inputs));
    }
    return locations;
  }

  private static Family familyOf(Shapes shapes, Vec vector) {
    List<Shapes.Form> forms =
        vector.used().stream().filter(Term::isSecret).map(shapes::of).toList();
    return new Family(
        forms.stream().mapToLong(Shapes.Form::shape).distinct().sum(),
        forms.stream().mapToInt(Shapes.Form::height).max().orElse(0));
  }
}
