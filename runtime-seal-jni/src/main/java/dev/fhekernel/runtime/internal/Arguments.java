package dev.fhekernel.runtime.internal;

import dev.fhekernel.runtime.internal.plan.KernelParameter;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import dev.fhekernel.runtime.internal.plan.Signature;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;

/** Arguments that have been checked against their shapes and bounds, as row-major longs. */
final class Arguments {
  private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

  private final long[][] elements;
  private final int rows;

  /**
   * Checks and copies the arguments of the parameters at the given positions.
   *
   * @param batched whether each has a leading dimension of rows
   */
  Arguments(Signature signature, List<Integer> positions, Object[] arguments, boolean batched) {
    elements = new long[signature.parameters().size()][];
    rows = batched && arguments[0] != null ? Array.getLength(arguments[0]) : 1;
    for (int i = 0; i < arguments.length; i++) {
      KernelParameter parameter = signature.parameters().get(positions.get(i));
      List<Integer> shape = new ArrayList<>(parameter.shape());
      if (batched) {
        shape.add(0, rows);
      }
      if ((long) rows * parameter.size() > LONGEST_ARRAY) {
        throw new IllegalArgumentException(
            parameter.name() + " has too many rows for one request. Use encryptAll.");
      }
      Flattening flattening = new Flattening(parameter, shape, rows * parameter.size());
      flattening.copy(arguments[i], 0);
      elements[positions.get(i)] = flattening.flat;
    }
  }

  int rows() {
    return rows;
  }

  /** By the parameter's position; null for one that was not given. */
  long[][] elements() {
    return elements;
  }

  private static final class Flattening {
    private final KernelParameter parameter;
    private final List<Integer> shape;
    private final int[] index;
    private final long[] flat;
    private int next;

    Flattening(KernelParameter parameter, List<Integer> shape, int size) {
      this.parameter = parameter;
      this.shape = shape;
      index = new int[shape.size()];
      flat = new long[size];
    }

    void copy(Object value, int depth) {
      if (depth == shape.size()) {
        append(ScalarType.unbox(value));
        return;
      }
      int length = shape.get(depth);
      if (value == null || Array.getLength(value) != length) {
        String found = value == null ? " is null" : " has length " + Array.getLength(value);
        throw new IllegalArgumentException(
            name(depth) + found + ", but must have length " + length);
      }
      for (int i = 0; i < length; i++) {
        index[depth] = i;
        // Reflection is slow, so the usual types do without it.
        if (value instanceof int[] ints) {
          append(ints[i]);
        } else if (value instanceof long[] longs) {
          append(longs[i]);
        } else {
          copy(value instanceof Object[] rows ? rows[i] : Array.get(value, i), depth + 1);
        }
      }
    }

    private void append(long value) {
      if (value < parameter.min() || value > parameter.max()) {
        throw new IllegalArgumentException(
            "%s is outside its bounds [%s, %s]"
                .formatted(name(shape.size()), parameter.min(), parameter.max()));
      }
      flat[next++] = value;
    }

    private String name(int depth) {
      StringBuilder name = new StringBuilder(parameter.name());
      for (int i = 0; i < depth; i++) {
        name.append('[').append(index[i]).append(']');
      }
      return name.toString();
    }
  }
}
