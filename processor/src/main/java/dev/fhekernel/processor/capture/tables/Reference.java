package dev.fhekernel.processor.capture.tables;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * How a value leads to a table.
 *
 * @param steps the way from the value to the table; none if it is the table or a part of it
 * @param certain false where the value may as well be another array, for all that we can tell
 */
record Reference(List<Step> steps, boolean certain) {
  static final Reference TABLE = new Reference(List.of(), true);

  sealed interface Step {}

  /**
   * An element of an array.
   *
   * @param amongFresh whether the other elements may be arrays that are there to be written
   */
  record Row(OptionalInt index, boolean amongFresh) implements Step {
    static final Row ANY = new Row(OptionalInt.empty(), false);
  }

  /** A component of a record. */
  record Component(String name) implements Step {}

  /** The result of a lambda or of a method reference. */
  record Result() implements Step {}

  boolean isTable() {
    return steps.isEmpty();
  }

  Reference inside(Step step) {
    return new Reference(Stream.concat(Stream.of(step), steps.stream()).toList(), certain);
  }

  Reference certainIf(boolean condition) {
    return new Reference(steps, certain && condition);
  }

  /** What the value's member refers to. All members of a table are parts of it. */
  Optional<Reference> through(Step step) {
    return isTable() ? Optional.of(this) : Optional.of(rest()).filter(rest -> startsWith(step));
  }

  boolean startsWith(Step step) {
    return !isTable() && steps.get(0).equals(step);
  }

  /** What the element at an index refers to. The index is empty if it is computed. */
  Optional<Reference> at(OptionalInt index) {
    if (isTable() || !(steps.get(0) instanceof Row row)) {
      return through(Row.ANY);
    }
    return index.isPresent() && row.index().isPresent()
        ? through(new Row(index, row.amongFresh()))
        : Optional.of(rest().certainIf(!row.amongFresh()));
  }

  /** What some element refers to, for code that visits them all. */
  Optional<Reference> eachElement() {
    return through(!isTable() && steps.get(0) instanceof Row row ? row : Row.ANY);
  }

  /** What a shallow copy of the array refers to. */
  Reference copied() {
    return isTable() ? inside(Row.ANY) : this;
  }

  private Reference rest() {
    return new Reference(steps.subList(1, steps.size()), certain);
  }
}
