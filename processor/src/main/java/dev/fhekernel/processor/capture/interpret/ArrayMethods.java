package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Logic;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Scalar.Known;
import dev.fhekernel.processor.capture.graph.Sorting;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.runtime.internal.plan.Thrown;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** One call of a static method of {@code Arrays} or {@code System}. */
final class ArrayMethods {
  private static final Set<TypeKind> INTEGERS =
      Set.of(TypeKind.BYTE, TypeKind.SHORT, TypeKind.CHAR, TypeKind.INT, TypeKind.LONG);

  private final Machine machine;
  private final Invocation call;
  private final Heap heap;
  private final List<Value> arguments;
  private final List<TypeMirror> types;

  ArrayMethods(Machine machine, Invocation call) {
    this.machine = machine;
    this.call = call;
    heap = machine.heap;
    arguments = call.arguments();
    types = call.types();
  }

  /** Gives a copy the class of its original. */
  static Value typedLike(Value original, Values.Elements copy) {
    if (original instanceof Values.Elements array) {
      array.type().ifPresent(copy::setType);
    }
    return copy;
  }

  Value call() {
    return switch (call.title()) {
      case "Arrays.stream" -> stream();
      case "Arrays.setAll" -> setAll();
      case "Arrays.equals" -> equal();
      case "Arrays.fill" -> arguments.size() == 2 ? fill(0, length()) : fill(size(1), size(2));
      case "Arrays.sort" -> sort();
      case "System.arraycopy" -> copyInto(size(1), size(3), size(4));
      case "Arrays.copyOf" -> copy(0, size(1));
      case "Arrays.copyOfRange" -> {
        require(size(1) <= size(2), "IllegalArgumentException, as the range ends before it starts");
        yield copy(size(1), size(2));
      }
      default -> throw call.unsupported();
    };
  }

  private Value stream() {
    StreamSources streams = new StreamSources(machine);
    if (arguments.size() == 1) {
      return streams.ofArray(arguments.get(0));
    }
    Scalar from = call.scalar(1);
    Scalar to = call.scalar(2);
    Logic logic = machine.logic;
    Scalar inside =
        logic.all(
            List.of(
                logic.atMost(Known.ofInt(0), from),
                logic.atMost(from, to),
                logic.atMost(to, heap.length(arguments.get(0)))));
    machine.failures.forbid(
        logic.not(inside), Thrown.ARRAY_INDEX, "Narrow the bounds of the range.");
    return streams.ofSlice(arguments.get(0), from, to);
  }

  private Value setAll() {
    Loop.times(
        machine,
        heap.length(arguments.get(0)),
        i -> store(0, i, machine.closures.apply(arguments.get(1), Known.ofInt(i))));
    return Values.NULL;
  }

  private void store(int position, long index, Value element) {
    machine.casts.requireStorable(arguments.get(position), element);
    heap.write(arguments.get(position), Known.ofInt(index), element);
  }

  private Value equal() {
    if (arguments.size() == 6) {
      return machine.equality.allEqual(slice(0), slice(3));
    }
    if (arguments.size() != 2) {
      throw call.unsupported();
    }
    Flow flow = machine.flow;
    return flow.each(
        arguments.get(0),
        a ->
            flow.each(
                arguments.get(1),
                b ->
                    a instanceof Values.Null || b instanceof Values.Null
                        ? machine.equality.same(a, b)
                        : machine.equality.allEqual(heap.contents(a), heap.contents(b))));
  }

  /** The elements of an array within the range that the next two arguments give. */
  private List<Value> slice(int position) {
    requireRange(position, size(position + 1), size(position + 2));
    return heap.contents(arguments.get(position))
        .subList((int) size(position + 1), (int) size(position + 2));
  }

  private Value fill(long from, long to) {
    require(from <= to, "IllegalArgumentException, as the range ends before it starts");
    requireRange(0, from, to);
    int last = arguments.size() - 1;
    LongStream.range(from, to).forEach(i -> store(0, i, arguments.get(last)));
    return Values.NULL;
  }

  private Value sort() {
    if (elementKind(0).filter(INTEGERS::contains).isEmpty()) {
      throw call.unsupported();
    }
    boolean whole = arguments.size() == 1;
    long from = whole ? 0 : size(1);
    long to = whole ? length() : size(2);
    require(from <= to, "IllegalArgumentException, as the range ends before it starts");
    requireRange(0, from, to);
    List<Scalar> sorted =
        Sorting.ascending(
            LongStream.range(from, to)
                .mapToObj(i -> Operators.scalar(heap.read(arguments.get(0), Known.ofInt(i))))
                .toList(),
            machine.arithmetic);
    for (int i = 0; i < sorted.size(); i++) {
      store(0, from + i, sorted.get(i));
    }
    return Values.NULL;
  }

  private Value copyInto(long from, long to, long count) {
    List<TypeKind> kinds =
        Stream.of(0, 2).flatMap(i -> elementKind(i).stream()).distinct().toList();
    require(
        kinds.size() < 2 || kinds.stream().noneMatch(TypeKind::isPrimitive),
        "ArrayStoreException, as the arrays have different types");
    requireRange(0, from, from + count);
    requireRange(2, to, to + count);
    List<Value> moved =
        LongStream.range(from, from + count)
            .mapToObj(i -> heap.read(arguments.get(0), Known.ofInt(i)))
            .toList();
    for (int i = 0; i < moved.size(); i++) {
      store(2, to + i, moved.get(i));
    }
    return Values.NULL;
  }

  private Value copy(long from, long to) {
    long length = length();
    requireRange(0, from, from);
    Value zero = machine.operators.zero(((ArrayType) call.result()).getComponentType());
    return typedLike(
        arguments.get(0),
        heap.newArray(
            to - from,
            i -> from + i < length ? heap.read(arguments.get(0), Known.ofInt(from + i)) : zero));
  }

  private long size(int position) {
    return Heap.size(arguments.get(position));
  }

  private long length() {
    return Heap.size(heap.length(arguments.get(0)));
  }

  private Optional<TypeKind> elementKind(int position) {
    return types.get(position) instanceof ArrayType array
        ? Optional.of(array.getComponentType().getKind())
        : Optional.empty();
  }

  /** Java checks a range even if it is empty, so that no element is touched. */
  private void requireRange(int position, long from, long to) {
    long length = heap.length(arguments.get(position)).range().high();
    require(
        0 <= from && from <= to && to <= length,
        "ArrayIndexOutOfBoundsException, as [%s, %s) is not within an array of length %s"
            .formatted(from, to, length));
  }

  private static void require(boolean condition, String exception) {
    if (!condition) {
      throw Problem.WOULD_THROW.fault(exception);
    }
  }
}
