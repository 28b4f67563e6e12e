package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Logic;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Problem;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;

/** Compares references: as {@code ==} does, and as {@code equals} does. */
final class Equality {
  private final Machine machine;
  private final Logic logic;

  Equality(Machine machine) {
    this.machine = machine;
    logic = machine.logic;
  }

  Scalar isNull(Value value) {
    return Values.mayBeNull(value)
        ? over(value, option -> truth(option instanceof Values.Null))
        : Scalar.FALSE;
  }

  /** Takes two references, and boxes only where their values decide. */
  Scalar same(Value left, Value right) {
    if (left instanceof Values.Null || right instanceof Values.Null) {
      return isNull(left instanceof Values.Null ? right : left);
    }
    return over(left, a -> over(right, b -> areSame(a, b)));
  }

  private Scalar areSame(Value a, Value b) {
    if (a instanceof TextValue && b instanceof TextValue) {
      throw Problem.TEXT_IDENTITY.fault();
    }
    if (Stream.of(a, b)
        .anyMatch(
            side ->
                side instanceof Scalar
                    || side instanceof EnumValue
                    || side instanceof Values.Null)) {
      return areEqual(a, b);
    }
    throw Problem.OBJECT.fault("references as operands");
  }

  /** As {@code Objects.equals}. */
  Scalar equal(Value left, Value right) {
    return over(left, a -> over(right, b -> areEqual(a, b)));
  }

  /** Whether two sequences have the same length, and equal elements. */
  Scalar allEqual(List<? extends Value> a, List<? extends Value> b) {
    return a.size() != b.size()
        ? Scalar.FALSE
        : logic.all(IntStream.range(0, a.size()).mapToObj(i -> equal(a.get(i), b.get(i))).toList());
  }

  private Scalar areEqual(Value a, Value b) {
    if (a instanceof Scalar x) {
      return b instanceof Scalar y && x.type() == y.type() ? logic.equal(x, y) : Scalar.FALSE;
    }
    if (a instanceof Values.Real x) {
      return b instanceof Values.Real y && x.isFloat() == y.isFloat()
          ? logic.equal(x.bits(), y.bits())
          : Scalar.FALSE;
    }
    if (a instanceof EnumValue x) {
      return b instanceof EnumValue y && x.type().equals(y.type())
          ? logic.equal(x.ordinal(), y.ordinal())
          : Scalar.FALSE;
    }
    if (a instanceof TextValue x) {
      return b instanceof TextValue y ? areEqual(x, y) : Scalar.FALSE;
    }
    if (a instanceof Values.Tuple x) {
      requireImplicitEquals(x.type());
      return b instanceof Values.Tuple y && x.type().equals(y.type())
          ? allEqual(x.parts(), y.parts())
          : Scalar.FALSE;
    }
    if (a instanceof Values.Listing x
        && x.ordered()
        && b instanceof Values.Listing y
        && y.ordered()) {
      return allEqual(x.parts(), y.parts());
    }
    if (a instanceof Values.Null || b instanceof Values.Null) {
      return truth(a.equals(b));
    }
    // Even arrays: two inputs may be the same one.
    throw Problem.OBJECT.fault("equals on such objects");
  }

  /** Both are padded with zeros, so the lengths decide for the chars that only one can have. */
  private Scalar areEqual(TextValue a, TextValue b) {
    Scalar sameLength = logic.equal(a.length(), b.length());
    if (sameLength.equals(Scalar.FALSE)) {
      return sameLength;
    }
    int common = Math.min(a.chars().size(), b.chars().size());
    return logic.all(
        Stream.concat(
                IntStream.range(0, common).mapToObj(i -> logic.equal(a.padded(i), b.padded(i))),
                Stream.of(sameLength))
            .toList());
  }

  private void requireImplicitEquals(TypeElement record) {
    if (machine.trees.getTree(record) == null
        || ElementFilter.methodsIn(record.getEnclosedElements()).stream()
            .anyMatch(
                method ->
                    method.getSimpleName().contentEquals("equals")
                        && machine.calls.hasSource(method))) {
      throw Problem.OBJECT.fault("the equals of " + record.getSimpleName() + " here");
    }
  }

  private Scalar over(Value value, Function<Value, Scalar> test) {
    return value instanceof OneOf choice
        ? logic.oneOf(
            choice.conditions(),
            choice.values().stream().map(option -> over(option, test)).toList())
        : test.apply(value);
  }

  private static Scalar truth(boolean holds) {
    return holds ? Scalar.TRUE : Scalar.FALSE;
  }
}
