package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Arithmetic;
import dev.fhekernel.processor.capture.graph.Logic;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Scalar.Known;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.interpret.Values.Elements;
import dev.fhekernel.processor.capture.problem.Fault;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.program.Range;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Arrays: making them, and reading and writing them at any index. */
final class Heap {
  private final Arithmetic arithmetic;
  private final Logic logic;
  private final Flow flow;
  private final Runnable step;

  Heap(Arithmetic arithmetic, Flow flow, Runnable step) {
    this.arithmetic = arithmetic;
    this.logic = arithmetic.logic();
    this.flow = flow;
    this.step = step;
  }

  Elements newArray(long length, IntFunction<Value> element) {
    requireLength(length);
    arithmetic.graph().charge(length);
    return new Elements(
        IntStream.range(0, (int) length).mapToObj(i -> flow.newCell(element.apply(i))).toList());
  }

  Elements newArray(List<? extends Value> elements) {
    return newArray(elements.size(), elements::get);
  }

  static void requireLength(long length) {
    if (length < 0) {
      throw Problem.WOULD_THROW.fault("NegativeArraySizeException");
    }
  }

  static long size(Value value) {
    if (value instanceof Known known) {
      return known.value();
    }
    throw Problem.UNKNOWN_SIZE.fault();
  }

  Scalar length(Value array) {
    return (Scalar) over(array, elements -> Known.ofInt(elements.cells().size()));
  }

  List<Value> contents(Value array) {
    return LongStream.range(0, size(length(array)))
        .mapToObj(i -> read(array, Known.ofInt(i)))
        .toList();
  }

  /** Forbids writes to an array and to its rows. */
  void freeze(Value value, Supplier<Fault> fault) {
    if (value instanceof Elements elements) {
      elements.forbidWrites(fault);
      elements.cells().forEach(cell -> freeze(cell.base, fault));
    } else if (value instanceof Values.Tuple tuple) {
      tuple.components().forEach(component -> freeze(component, fault));
    }
  }

  Value read(Value array, Scalar index) {
    return over(array, elements -> read(elements, index));
  }

  private Value read(Elements array, Scalar index) {
    List<Cell> cells = reachable(array, index);
    if (index instanceof Known) {
      return flow.read(cells.get(0));
    }
    List<Value> values = cells.stream().map(flow::read).toList();
    if (index.isSecret() && values.stream().allMatch(Known.class::isInstance)) {
      long first = index.range().low();
      ScalarType type = ((Known) values.get(0)).type();
      return arithmetic.lookup(type, index, i -> ((Known) values.get((int) (i - first))).value());
    }
    return oneOf(hits(index), values);
  }

  void write(Value array, Scalar index, Value value) {
    List<Place> places = new ArrayList<>();
    collect(array, index, Scalar.TRUE, places);
    if (places.size() == 1 && places.get(0).condition().equals(Scalar.TRUE)) {
      flow.write(places.get(0).cell(), value);
      return;
    }
    BiFunction<Scalar, Value, Value> update =
        (condition, old) -> flow.select(condition, value, old);
    if (value instanceof Scalar scalar
        && flow.narrow(read(array, index)) instanceof Scalar present) {
      BinaryOperator<Scalar> change = logic.update(scalar, present);
      update = (condition, old) -> change.apply(condition, (Scalar) old);
    }
    for (Place place : places) {
      flow.write(place.cell(), update.apply(place.condition(), flow.read(place.cell())));
    }
  }

  /** A cell that a write may hit. */
  private record Place(Scalar condition, Cell cell) {}

  private void collect(Value array, Scalar index, Scalar guard, List<Place> places) {
    step.run();
    if (array instanceof OneOf choice) {
      for (int i = 0; i < choice.values().size(); i++) {
        collect(
            choice.values().get(i), index, logic.and(guard, choice.conditions().get(i)), places);
      }
      return;
    }
    elements(array).requireWritable();
    List<Cell> cells = reachable(elements(array), index);
    List<Scalar> hits = hits(index);
    for (int i = 0; i < cells.size(); i++) {
      places.add(new Place(logic.and(guard, hits.get(i)), cells.get(i)));
    }
  }

  /** Applies a function to each array that a reference may stand for, and selects among them. */
  private Value over(Value array, Function<Elements, Value> function) {
    step.run();
    if (array instanceof OneOf choice) {
      return oneOf(
          choice.conditions(),
          choice.values().stream().map(option -> over(option, function)).toList());
    }
    return function.apply(elements(array));
  }

  /** A component of a record. */
  Value component(Value record, int index) {
    if (record instanceof OneOf choice) {
      return oneOf(
          choice.conditions(),
          choice.values().stream().map(option -> component(option, index)).toList());
    }
    if (record instanceof Values.Tuple tuple && index < tuple.components().size()) {
      return tuple.components().get(index);
    }
    throw Values.misused(record);
  }

  private Value oneOf(List<Scalar> conditions, List<Value> values) {
    if (values.stream().allMatch(values.get(0)::equals)) {
      return values.get(0);
    }
    return values.stream().allMatch(Scalar.class::isInstance)
        ? logic.oneOf(conditions, values.stream().map(Scalar.class::cast).toList())
        : OneOf.of(conditions, values, logic);
  }

  private static Elements elements(Value array) {
    if (array instanceof Elements elements) {
      return elements;
    }
    throw Values.misused(array);
  }

  private static List<Cell> reachable(Elements array, Scalar index) {
    int length = array.cells().size();
    Range range = index.range();
    if (!range.isWithin(Range.of(0, length - 1))) {
      throw Problem.INDEX.fault(range.min().signum() < 0 ? range.min() : range.max(), length);
    }
    return array.cells().subList((int) range.low(), (int) range.high() + 1);
  }

  /** For each value of an index, whether it has that one. */
  private List<Scalar> hits(Scalar index) {
    return LongStream.rangeClosed(index.range().low(), index.range().high())
        .mapToObj(i -> logic.equal(index, Known.ofInt(i)))
        .toList();
  }
}
