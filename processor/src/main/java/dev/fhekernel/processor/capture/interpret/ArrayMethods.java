package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Scalar.Known;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Problem;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** One call of a JDK method that fills or copies an array. */
final class ArrayMethods {
  static final Set<String> OWNERS = Set.of("java.util.Arrays", "java.lang.System");

  private final Heap heap;
  private final List<Value> arguments;
  private final List<TypeMirror> types;

  /** The types are those of the argument expressions. */
  ArrayMethods(Heap heap, List<Value> arguments, List<TypeMirror> types) {
    this.heap = heap;
    this.arguments = arguments;
    this.types = types;
  }

  /** {@code zero} gives the default element of the array that the call returns. */
  Value call(String name, Supplier<Value> zero) {
    return switch (name) {
      case "Arrays.fill" -> arguments.size() == 2 ? fill(0, length()) : fill(size(1), size(2));
      case "System.arraycopy" -> copyInto(size(1), size(3), size(4));
      case "Arrays.copyOf" -> copy(0, size(1), zero);
      case "Arrays.copyOfRange" -> {
        require(size(1) <= size(2), "IllegalArgumentException, as the range ends before it starts");
        yield copy(size(1), size(2), zero);
      }
      default -> throw Problem.NO_SOURCE.fault(name);
    };
  }

  private Value fill(long from, long to) {
    require(from <= to, "IllegalArgumentException, as the range ends before it starts");
    requireRange(0, from, to);
    int last = arguments.size() - 1;
    boolean boxAmongRows =
        types.get(last).getKind().isPrimitive()
            && elementKind(0).equals(Optional.of(TypeKind.ARRAY));
    require(from == to || !boxAmongRows, "ArrayStoreException");
    LongStream.range(from, to)
        .forEach(i -> heap.write(arguments.get(0), Known.ofInt(i), arguments.get(last)));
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
      heap.write(arguments.get(2), Known.ofInt(to + i), moved.get(i));
    }
    return Values.NULL;
  }

  private Value copy(long from, long to, Supplier<Value> zero) {
    long length = length();
    requireRange(0, from, from);
    return heap.newArray(
        to - from,
        i -> from + i < length ? heap.read(arguments.get(0), Known.ofInt(from + i)) : zero.get());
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
