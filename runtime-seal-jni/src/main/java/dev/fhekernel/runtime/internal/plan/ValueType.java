package dev.fhekernel.runtime.internal.plan;

import java.util.List;

/**
 * The structure of a Java parameter or result. A circuit sees only its <i>leaves</i>: arrays of one
 * primitive type. Five records with a count and a price are two leaves of five elements.
 *
 * <p>It names no class, so a record or an enum may be renamed or moved under stored data.
 */
public sealed interface ValueType {
  /** In the order of the components. There is at least one. */
  List<Leaf> leaves();

  /** Whether it is a primitive or an array of them, and so its own only leaf. */
  default boolean isPrimitive() {
    return this instanceof Primitive
        || (this instanceof ArrayOf array && array.element().isPrimitive());
  }

  static ValueType arrayOf(ValueType element, int rank) {
    return rank == 0 ? element : new ArrayOf(arrayOf(element, rank - 1));
  }

  /**
   * A leaf.
   *
   * @param path what follows the parameter's name, such as {@code .count}
   * @param rank the arrays around it, a string's characters among them
   */
  record Leaf(String path, ScalarType type, int rank) {}

  /** An integer or a boolean. */
  record Primitive(ScalarType type) implements ValueType {
    @Override
    public List<Leaf> leaves() {
      return List.of(new Leaf("", type, 0));
    }
  }

  /** An enum, which travels as its ordinal. */
  record Enumerated(List<String> constants) implements ValueType {
    public Enumerated {
      constants = List.copyOf(constants);
    }

    @Override
    public List<Leaf> leaves() {
      return List.of(new Leaf("", ScalarType.INT, 0));
    }
  }

  /**
   * A string: its characters, padded with zeros to its greatest length, and then its length.
   *
   * @param min the least character, which the leaf's bounds cannot tell since they admit the
   *     padding
   */
  record Text(long min) implements ValueType {
    @Override
    public List<Leaf> leaves() {
      return List.of(
          new Leaf(".chars", ScalarType.CHAR, 1), new Leaf(".length", ScalarType.INT, 0));
    }
  }

  /** An array, which adds a dimension to each leaf of its element. */
  record ArrayOf(ValueType element) implements ValueType {
    @Override
    public List<Leaf> leaves() {
      return element.leaves().stream()
          .map(leaf -> new Leaf(leaf.path(), leaf.type(), leaf.rank() + 1))
          .toList();
    }
  }

  /** A record. */
  record Tuple(List<Named> components) implements ValueType {
    public Tuple {
      components = List.copyOf(components);
    }

    @Override
    public List<Leaf> leaves() {
      return components.stream()
          .flatMap(
              part ->
                  part.type().leaves().stream()
                      .map(
                          leaf ->
                              new Leaf("." + part.name() + leaf.path(), leaf.type(), leaf.rank())))
          .toList();
    }
  }

  /** A record's component, or a method's parameter. */
  record Named(String name, ValueType type) {}
}
