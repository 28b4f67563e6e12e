package dev.fhekernel.processor.rewrite.rule;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Vec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** A way to define vectors that have no definition yet. */
public record Rule(String name, String description, Action action) {
  /** What a rule may know of the state. */
  public interface Context {
    Space space();

    /** Every vector that the results depend on, defined or not. */
    List<Vec> vectors();

    /** Whether only the client reads this vector. */
    boolean isResult(Vec vector);

    /** Returns what the function gave for this key before, or else asks it. */
    <T> T remembered(Object key, Vec vector, Supplier<T> function);

    /** A table that a rule keeps for as long as the circuit is rewritten. */
    Map<Term, Term> memo(Object key);
  }

  /** Returns new definitions, and none if the rule does not apply to any of the vectors. */
  public interface Action {
    Map<Vec, Definition> apply(Context context, List<Vec> vectors);
  }

  /** A rule that looks at one vector at a time, and never at a leaf. */
  static Rule each(
      String name, String description, BiFunction<Space, Vec, Optional<Definition>> define) {
    return new Rule(
        name,
        description,
        eachWith(name, (context, vector) -> define.apply(context.space(), vector)));
  }

  /** The same, where a vector is defined through others that the rule defines too. */
  static Rule eachInSteps(
      String name, String description, BiFunction<Space, Vec, Map<Vec, Definition>> define) {
    return new Rule(
        name,
        description,
        (context, vectors) -> {
          Map<Vec, Definition> definitions = new LinkedHashMap<>();
          for (Vec vector : vectors) {
            if (!vector.isLeaf()) {
              definitions.putAll(
                  context.remembered(name, vector, () -> define.apply(context.space(), vector)));
            }
          }
          return definitions;
        });
  }

  static Action eachWith(String name, BiFunction<Context, Vec, Optional<Definition>> define) {
    return (context, vectors) -> {
      Map<Vec, Definition> definitions = new LinkedHashMap<>();
      for (Vec vector : vectors) {
        if (!vector.isLeaf()) {
          context
              .remembered(
                  name,
                  vector,
                  () ->
                      define
                          .apply(context, vector)
                          .filter(found -> !found.operands().contains(vector)))
              .ifPresent(found -> definitions.put(vector, found));
        }
      }
      return definitions;
    };
  }
}
