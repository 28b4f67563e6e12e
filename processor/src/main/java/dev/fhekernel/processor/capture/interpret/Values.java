package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Fault;
import dev.fhekernel.processor.capture.problem.Problem;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import javax.lang.model.element.Element;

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
    return value instanceof Null
        || (value instanceof OneOf choice && choice.values().stream().anyMatch(Values::mayBeNull));
  }

  /** A missing row of an array, or the result of a void method. */
  record Null() implements Value {}

  /** A float or double, which is always known. */
  record Real(double value, boolean isFloat) implements Value {}

  /**
   * An instance of a record.
   *
   * @param classes its class, or several if it was selected from records that are laid out alike
   */
  record Tuple(Set<Element> classes, List<Value> components) implements Value {}

  /** An array. It compares by identity, as Java's do. */
  static final class Elements implements Value {
    private final List<Cell> cells;
    private Optional<Supplier<Fault>> writeFault = Optional.empty();

    Elements(List<Cell> cells) {
      this.cells = cells;
    }

    List<Cell> cells() {
      return cells;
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
