package dev.fhekernel.processor.rewrite.vector;

import dev.fhekernel.processor.ir.Polynomial;
import dev.fhekernel.processor.ir.Term;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** How a vector is computed from others. It need only be right in the lanes that are read. */
public sealed interface Definition {
  List<Vec> operands();

  /**
   * Merging and reusing can make a vector wait for itself. The map remembers what has been
   * followed.
   */
  static boolean isAcyclic(
      Vec vector, Function<Vec, Definition> definitions, Map<Vec, Boolean> finished) {
    Definition definition = definitions.apply(vector);
    Boolean known = definition == null ? Boolean.TRUE : finished.putIfAbsent(vector, false);
    if (known != null) {
      return known;
    }
    for (Vec operand : definition.operands()) {
      if (!isAcyclic(operand, definitions, finished)) {
        return false;
      }
    }
    finished.put(vector, true);
    return true;
  }

  /** Lane i is lane i of the source modulo the stride, a power of two. */
  record Repeat(Vec source, int stride) implements Definition {
    @Override
    public List<Vec> operands() {
      return List.of(source);
    }
  }

  /** Lane i is lane i + steps of the source. With no steps, the same values under other terms. */
  record Shift(Vec source, int steps) implements Definition {
    @Override
    public List<Vec> operands() {
      return List.of(source);
    }
  }

  /** A sum of vectors, each times a constant. */
  record Sum(List<Vec> operands, List<Long> weights) implements Definition {}

  /** A product, lane by lane. */
  record Product(Vec left, Vec right) implements Definition {
    @Override
    public List<Vec> operands() {
      return List.of(left, right);
    }
  }

  /**
   * A polynomial of each lane of the source, plus the offset's lane.
   *
   * @param tables null where the source's lane is zero or unread, and the result is the offset
   */
  record Lookup(Vec source, List<Polynomial> tables, Vec offset) implements Definition {
    @Override
    public List<Vec> operands() {
      return List.of(source, offset);
    }
  }

  /**
   * Lane i combines {@code count} lanes of the source, a stride apart from lane i on, by rotating
   * and halving.
   */
  record Fold(Term.Kind kind, Vec source, int stride, int count) implements Definition {
    @Override
    public List<Vec> operands() {
      return List.of(source);
    }
  }

  /**
   * Lane i is its factor times lane i + step, plus its offset. Among any {@code count} lanes in a
   * row, a power of two, one factor is zero.
   */
  record Scan(Vec factors, Vec offsets, int step, int count) implements Definition {
    @Override
    public List<Vec> operands() {
      return List.of(factors, offsets);
    }
  }

  /** {@code a + conditions * (b - a)}, where a is the source and b is it shifted by the stride. */
  record Selection(Vec source, int stride, Vec conditions) implements Definition {
    @Override
    public List<Vec> operands() {
      return List.of(source, conditions);
    }
  }

  /** {@code a * (b * multiplies + keeps) + b * signs}, with a and b as in a {@link Selection}. */
  record Blend(Vec source, int stride, Vec multiplies, Vec keeps, Vec signs) implements Definition {
    @Override
    public List<Vec> operands() {
      return List.of(source, multiplies, keeps, signs);
    }
  }

  /**
   * Each lane is a sum of lanes of the sources, each times a plain atom, plus the offset's lane.
   */
  record Matrix(List<Vec> sources, List<Entry> entries, Vec offset) implements Definition {
    @Override
    public List<Vec> operands() {
      return Stream.concat(sources.stream(), Stream.of(offset)).toList();
    }
  }

  /** One summand of a {@link Matrix}. */
  record Entry(int lane, int source, int position, Term weight) {}

  /** Each lane is computed where its inputs lie, beside all terms of its shape. */
  record InPlace() implements Definition {
    @Override
    public List<Vec> operands() {
      return List.of();
    }
  }

  /** A result whose lanes are spread over several outputs. */
  record Parts(List<Vec> operands, List<Place> places) implements Definition {}

  /** A lane of a vector. */
  record Place(Vec vector, int lane) {}
}
