package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Arithmetic;
import dev.fhekernel.processor.capture.graph.Logic;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Scalar.Known;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.interpret.Pipeline.Source;
import dev.fhekernel.processor.program.Opcode;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** Where streams begin. */
final class StreamSources {
  private final Machine machine;
  private final Flow flow;

  StreamSources(Machine machine) {
    this.machine = machine;
    flow = machine.flow;
  }

  /** A static method of one of the stream types. */
  Pipeline create(Invocation call) {
    return switch (call.name()) {
      case "empty" -> ofListing(new Values.Listing(List.of(), true));
      case "of" ->
          call.method().isVarArgs()
              ? ofArray(call.argument(0))
              : ofListing(new Values.Listing(call.arguments(), true));
      case "range", "rangeClosed" ->
          sized(range(call.scalar(0), call.scalar(1), call.name().equals("rangeClosed")), true);
      case "concat" ->
          concatenated(
              Pipeline.taken(call.argument(0), flow), Pipeline.taken(call.argument(1), flow));
      case "iterate" -> pipeline(sink -> iterate(call, sink), Optional.empty(), true);
      default -> throw call.unsupported();
    };
  }

  Pipeline ofArray(Value array) {
    return ofIndices(machine.heap.length(array), i -> machine.heap.read(array, Known.ofInt(i)));
  }

  Pipeline ofSlice(Value array, Scalar from, Scalar to) {
    int length = (int) machine.heap.length(array).range().high();
    NumericFunctions functions = new NumericFunctions(machine);
    Source indices = range(functions.clamped(from, length), functions.clamped(to, length), false);
    return sized(
        sink -> indices.forEach(i -> sink.accept(machine.heap.read(array, (Scalar) i))), true);
  }

  Pipeline ofListing(Values.Listing listing) {
    List<Value> items = listing.parts();
    return sized(indices(Known.ofInt(items.size()), items::get), listing.ordered());
  }

  Pipeline ofIndices(Scalar count, IntFunction<Value> element) {
    return sized(indices(count, element), true);
  }

  private Source indices(Scalar count, IntFunction<Value> element) {
    return sink -> Loop.times(machine, count, i -> sink.accept(flow.narrow(element.apply(i))));
  }

  /** From a start that is not known, it skips the values below, so that each index is known. */
  private Source range(Scalar from, Scalar to, boolean closed) {
    if (from.type() == ScalarType.INT
        && from.range().high() - from.range().low() >= Loop.MOST_UNKNOWN_TURNS) {
      return offsets(from.as(ScalarType.LONG), to, closed);
    }
    Logic logic = machine.logic;
    long first = from.range().low();
    IntFunction<Known> value = turn -> new Known(from.type(), first + turn);
    IntFunction<Scalar> proceeds =
        turn -> {
          if (first + turn < first || first + turn > from.type().max()) {
            return Scalar.FALSE;
          }
          return closed
              ? logic.atMost(value.apply(turn), flow.narrow(to))
              : logic.less(value.apply(turn), flow.narrow(to));
        };
    return sink ->
        Loop.run(
            machine,
            proceeds,
            turn ->
                flow.branch(
                    logic.atMost(from, value.apply(turn)),
                    () -> sink.accept(value.apply(turn)),
                    () -> {}));
  }

  /** A start of too many values to skip is added to instead. */
  private Source offsets(Scalar from, Scalar to, boolean closed) {
    Arithmetic arithmetic = machine.arithmetic;
    Scalar count =
        arithmetic.apply(
            Opcode.ADD, arithmetic.apply(Opcode.SUBTRACT, to, from), Known.ofInt(closed ? 1 : 0));
    return indices(
        count,
        i -> arithmetic.cast(arithmetic.apply(Opcode.ADD, from, Known.ofInt(i)), ScalarType.INT));
  }

  private void iterate(Invocation call, Consumer<Value> sink) {
    Cell element = flow.newCell(call.argument(0));
    Loop.run(
        machine,
        turn -> {
          if (turn > 0) {
            Value next =
                machine.closures.apply(call.argument(call.count() - 1), flow.read(element));
            flow.write(element, next);
          }
          return call.count() == 2
              ? Scalar.TRUE
              : machine.closures.test(call.argument(1), flow.read(element));
        },
        turn -> sink.accept(flow.read(element)));
  }

  private Pipeline concatenated(Pipeline a, Pipeline b) {
    return pipeline(
        both(a.source(), b.source()),
        a.counted().flatMap(first -> b.counted().map(second -> both(first, second))),
        a.ordered() && b.ordered());
  }

  private static Source both(Source first, Source second) {
    return sink -> {
      first.forEach(sink);
      second.forEach(sink);
    };
  }

  private Pipeline sized(Source source, boolean ordered) {
    return pipeline(source, Optional.of(source), ordered);
  }

  Pipeline pipeline(Source source, Optional<Source> counted, boolean ordered) {
    return new Pipeline(source, counted, ordered, flow.newCell(Scalar.FALSE));
  }
}
