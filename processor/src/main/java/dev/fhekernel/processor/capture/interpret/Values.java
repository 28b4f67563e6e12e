package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Fault;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;

/** The values that are not integers. */
final class Values {
  static final Value NULL = new Null();

  private Values() {}

  /** Only a cast can have given a value that is not null the wrong type. */
  static Fault misused(Value value) {
    return Problem.WOULD_THROW.fault(
        mayBeNull(value) ? "NullPointerException" : "ClassCastException");
  }

  static boolean mayBeNull(Value value) {
    return value instanceof Null || (value instanceof OneOf choice && choice.holds(Null.class));
  }

  /** A value that holds others, and never changes which. */
  interface Holder extends Value {
    List<Value> parts();
  }

  /** Null, or the result of a void method. */
  record Null() implements Value {}

  /** A double or a float, as the bits of a double. */
  record Real(Scalar bits, boolean isFloat) implements Value {
    static Real of(double value, boolean isFloat) {
      return new Real(new Scalar.Known(ScalarType.LONG, Double.doubleToLongBits(value)), isFloat);
    }
  }

  /** An instance of a record. */
  record Tuple(TypeElement type, List<Value> parts) implements Holder {}

  /** An immutable list; or, if it is not ordered, a set or a view of a map. */
  record Listing(List<Value> parts, boolean ordered) implements Holder {}

  /** An immutable map, with each value at its key's position. */
  record Dictionary(List<Value> keys, List<Value> values) implements Holder {
    @Override
    public List<Value> parts() {
      return Stream.concat(keys.stream(), values.stream()).toList();
    }
  }

  /** An entry of a map. */
  record Pair(Value key, Value value) implements Holder {
    @Override
    public List<Value> parts() {
      return List.of(key, value);
    }
  }

  /** An optional. Its content need only be right where it is present. */
  record Maybe(Scalar present, Value content) implements Holder {
    @Override
    public List<Value> parts() {
      return List.of(content);
    }
  }

  /**
   * A lambda or a method reference.
   *
   * @param parts all that it may have captured
   */
  record Closure(Function<List<Value>, Value> body, List<Value> parts) implements Holder {}

  /** An array. It compares by identity, as Java's do. */
  static final class Elements implements Value {
    /** Grows with each array that is made. */
    final int serial;

    private final List<Cell> cells;
    private final Scalar length;
    private Optional<Supplier<Fault>> writeFault = Optional.empty();
    private Optional<ArrayType> type = Optional.empty();

    /** Only the chars of a string may be fewer than their cells. */
    Elements(List<Cell> cells, Scalar length, int serial) {
      this.cells = cells;
      this.length = length;
      this.serial = serial;
    }

    List<Cell> cells() {
      return cells;
    }

    Scalar length() {
      return length;
    }

    /** Its class, once an expression has shown that. */
    Optional<ArrayType> type() {
      return type;
    }

    void setType(ArrayType shown) {
      type = Optional.of(shown);
    }

    void forbidWrites(Supplier<Fault> fault) {
      writeFault = Optional.of(fault);
    }

    void requireWritable() {
      if (writeFault.isPresent()) {
        throw writeFault.get().get();
      }
    }
  }
}
