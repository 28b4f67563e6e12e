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
import dev.fhekernel.runtime.internal.plan.Thrown;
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
  private final Selection selection;
  private final Failures failures;
  private final Runnable step;
  private int arrays;

  /** Older arrays than this cannot be written to, while elements come in no fixed order. */
  private int oldestWritable;

  Heap(Arithmetic arithmetic, Flow flow, Failures failures, Runnable step) {
    this.arithmetic = arithmetic;
    this.logic = arithmetic.logic();
    this.flow = flow;
    this.selection = new Selection(arithmetic);
    this.failures = failures;
    this.step = step;
  }

  Elements newArray(long length, IntFunction<Value> element) {
    return newArray(length, Known.ofInt(length), element);
  }

  private Elements newArray(long cells, Scalar length, IntFunction<Value> element) {
    requireLength(cells);
    arithmetic.graph().charge(cells);
    return new Elements(
        IntStream.range(0, (int) cells).mapToObj(i -> flow.newCell(element.apply(i))).toList(),
        length,
        arrays++);
  }

  Elements charsOf(TextValue text) {
    return newArray(text.chars().size(), text.length(), text::padded);
  }

  /** Runs code whose turns come in any order, so that it may write to its own arrays alone. */
  void unordered(Runnable code) {
    int before = oldestWritable;
    oldestWritable = arrays;
    try {
      code.run();
    } finally {
      oldestWritable = before;
    }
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
    return (Scalar) over(array, elements -> elements.length());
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
    } else if (value instanceof Values.Holder holder) {
      holder.parts().forEach(part -> freeze(part, fault));
    }
  }

  Value read(Value array, Scalar index) {
    Cell cell = onlyCell(array, index);
    if (cell != null) {
      step.run();
      return flow.read(cell);
    }
    return over(array, elements -> read(elements, index));
  }

  /** The usual case: a known index within one array of a known length. Null in any other. */
  private static Cell onlyCell(Value array, Scalar index) {
    return array instanceof Elements elements
            && index instanceof Known known
            && elements.length() instanceof Known length
            && length.value() == elements.cells().size()
            && known.value() >= 0
            && known.value() < length.value()
        ? elements.cells().get((int) known.value())
        : null;
  }

  private Value read(Elements array, Scalar position) {
    Scalar index = fitted(array, position);
    List<Cell> cells = reachable(array, index);
    return index instanceof Known
        ? flow.read(cells.get(0))
        : selection.at(index, cells.stream().map(flow::read).toList());
  }

  void write(Value array, Scalar index, Value value) {
    Cell cell = onlyCell(array, index);
    if (cell != null) {
      step.run();
      requireWritable(elements(array));
      flow.write(cell, value);
      return;
    }
    List<Place> places = new ArrayList<>();
    collect(array, index, Scalar.TRUE, places);
    if (places.size() == 1 && places.get(0).condition().equals(Scalar.TRUE)) {
      flow.write(places.get(0).cell(), value);
      return;
    }
    BiFunction<Scalar, Value, Value> update =
        (condition, old) -> selection.select(condition, value, old);
    if (value instanceof Scalar scalar
        && flow.narrow(read(array, index)) instanceof Scalar present
        && present.type() == scalar.type()) {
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
    requireWritable(elements(array));
    Scalar fitted = fitted(elements(array), index);
    List<Cell> cells = reachable(elements(array), fitted);
    List<Scalar> hits = selection.hits(fitted);
    for (int i = 0; i < cells.size(); i++) {
      places.add(new Place(logic.and(guard, hits.get(i)), cells.get(i)));
    }
  }

  private void requireWritable(Elements array) {
    array.requireWritable();
    if (array.serial < oldestWritable) {
      throw Problem.UNORDERED.fault();
    }
  }

  /** Applies a function to each array that a reference may stand for, and selects among them. */
  private Value over(Value array, Function<Elements, Value> function) {
    step.run();
    if (array instanceof OneOf choice) {
      return selection.oneOf(
          choice.conditions(),
          choice.values().stream().map(option -> over(option, function)).toList());
    }
    return function.apply(elements(array));
  }

  /** A component of a record. */
  Value component(Value record, int index) {
    if (record instanceof OneOf choice) {
      return selection.oneOf(
          choice.conditions(),
          choice.values().stream().map(option -> component(option, index)).toList());
    }
    if (record instanceof Values.Tuple tuple && index < tuple.parts().size()) {
      return tuple.parts().get(index);
    }
    throw Values.misused(record);
  }

  private static Elements elements(Value array) {
    if (array instanceof Elements elements) {
      return elements;
    }
    throw Values.misused(array);
  }

  private Scalar fitted(Elements array, Scalar index) {
    return index instanceof Known
        ? index
        : arithmetic.fitted(index, Range.of(0, array.cells().size() - 1));
  }

  private List<Cell> reachable(Elements array, Scalar index) {
    List<Cell> cells = reachable(array.cells(), index);
    if (!(array.length() instanceof Known known && known.value() == array.cells().size())) {
      failures.forbid(
          logic.atMost(flow.narrow(array.length()), index),
          Thrown.ARRAY_INDEX,
          "Test the length first.");
    }
    return cells;
  }

  /** One element for each value of an index, which must be within them. */
  static <T> List<T> reachable(List<T> elements, Scalar index) {
    Range range = index.range();
    if (!range.isWithin(Range.of(0, elements.size() - 1))) {
      throw Problem.INDEX.fault(
          range.min().signum() < 0 ? range.min() : range.max(), elements.size());
    }
    return elements.subList((int) range.low(), (int) range.high() + 1);
  }
}
