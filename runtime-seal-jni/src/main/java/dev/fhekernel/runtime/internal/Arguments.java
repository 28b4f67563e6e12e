package dev.fhekernel.runtime.internal;

import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.DeclaredParameter;
import dev.fhekernel.runtime.internal.plan.KernelParameter;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import dev.fhekernel.runtime.internal.plan.Signature;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalInt;

/**
 * Arguments that have been checked against their shapes and bounds, as row-major longs. No message
 * shows a value or a string's length, which may be secret.
 */
final class Arguments {
  private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

  private final JavaSignature types;
  private final Signature signature;
  private final List<KernelParameter> leaves;
  private final long[][] elements;
  private final int[] filled;
  private final BitSet hasRows = new BitSet();
  private int rows = 1;

  /** The rows that there is room for. */
  private int capacity;

  private Arguments(JavaSignature types) {
    this.types = types;
    signature = types.signature();
    leaves = signature.parameters();
    elements = new long[leaves.size()][];
    filled = new int[leaves.size()];
  }

  /** Those of the declared parameters at the given positions, as the method itself takes them. */
  static Arguments ofCall(JavaSignature types, List<Integer> positions, Object[] values) {
    Arguments arguments = new Arguments(types);
    for (int i = 0; i < values.length; i++) {
      arguments.allocate(positions.get(i), 1);
      arguments.add(positions.get(i), values[i]);
    }
    return arguments;
  }

  /** Some rows of those that have rows, and all the others. Call {@link #rowsOf} first. */
  static Arguments ofRows(
      JavaSignature types, List<Integer> positions, Object[] values, int first, int count) {
    Arguments arguments = new Arguments(types);
    arguments.rows = count;
    for (int i = 0; i < values.length; i++) {
      int position = positions.get(i);
      if (types.signature().hasRows(position)) {
        arguments.allocateRows(position, count);
        arguments.addRows(position, values[i], first, count);
      } else {
        arguments.allocate(position, 1);
        arguments.add(position, values[i]);
      }
    }
    return arguments;
  }

  /**
   * The next rows of the secret or the plain parameters, up to a limit. Each is copied as it comes,
   * since an iterator may reuse its arrays.
   *
   * @param shared the plain parameters that have no rows
   */
  static Arguments ofNextRows(
      JavaSignature types, boolean secret, Object[] shared, Iterator<Object[]> source, int most) {
    Arguments arguments = ofCall(types, types.signature().declaredPositions(secret, false), shared);
    List<Integer> positions = types.signature().declaredPositions(secret, true);
    positions.forEach(position -> arguments.allocateRows(position, most));
    for (arguments.rows = 0; arguments.rows < most && source.hasNext(); arguments.rows++) {
      Object[] row = source.next();
      for (int i = 0; i < row.length; i++) {
        arguments.add(positions.get(i), row[i]);
      }
    }
    return arguments;
  }

  /** The one length of all that have rows, or empty if none has. */
  static OptionalInt rowsOf(Signature signature, List<Integer> positions, Object[] values) {
    OptionalInt rows = OptionalInt.empty();
    for (int i = 0; i < values.length; i++) {
      if (signature.hasRows(positions.get(i))) {
        String name = signature.declared().get(positions.get(i)).name();
        if (values[i] == null) {
          throw new IllegalArgumentException(name + " is null");
        }
        int length = Array.getLength(values[i]);
        if (length != rows.orElse(length)) {
          throw new IllegalArgumentException(
              "%s has length %s, but must have length %s: one value for each row"
                  .formatted(name, length, rows.getAsInt()));
        }
        rows = OptionalInt.of(length);
      }
    }
    return rows;
  }

  int rows() {
    return rows;
  }

  /** By the leaf's position, row after row; null for those of a parameter that was not given. */
  long[][] elements() {
    return elements;
  }

  long elementOf(Atom.Secret secret, int row) {
    int first =
        hasRows.get(secret.parameter())
            ? row * (elements[secret.parameter()].length / capacity)
            : 0;
    return elements[secret.parameter()][first + secret.index()];
  }

  /** The elements of one row's call. */
  long[][] row(int row) {
    long[][] own = elements.clone();
    hasRows.stream()
        .forEach(
            leaf -> {
              int size = elements[leaf].length / capacity;
              own[leaf] = Arrays.copyOfRange(elements[leaf], row * size, (row + 1) * size);
            });
    return own;
  }

  private void allocateRows(int position, int count) {
    int first = signature.firstLeafOf(position);
    hasRows.set(first, first + signature.declared().get(position).leaves().size());
    capacity = count;
    allocate(position, count);
  }

  private void allocate(int position, int count) {
    DeclaredParameter parameter = signature.declared().get(position);
    int first = signature.firstLeafOf(position);
    for (int leaf = first; leaf < first + parameter.leaves().size(); leaf++) {
      long size = (long) count * leaves.get(leaf).size();
      if (size > LONGEST_ARRAY) {
        throw new IllegalArgumentException(
            parameter.name() + " has too many rows for one request. Use encryptAll.");
      }
      elements[leaf] = new long[(int) size];
    }
  }

  private void add(int position, Object value) {
    try {
      copy(types.parameters().get(position), value, signature.firstLeafOf(position), 0);
    } catch (Misfit misfit) {
      throw new IllegalArgumentException(
          signature.declared().get(position).name() + misfit.getMessage());
    }
  }

  private void addRows(int position, Object array, int first, int count) {
    try {
      copyElements(
          types.parameters().get(position),
          array,
          first,
          first + count,
          signature.firstLeafOf(position),
          0);
    } catch (Misfit misfit) {
      throw new IllegalArgumentException(
          signature.declared().get(position).name() + misfit.getMessage());
    }
  }

  /** Takes the value's first leaf, and how many of that leaf's dimensions lie around the value. */
  private void copy(JavaType type, Object value, int leaf, int depth) {
    if (type instanceof JavaType.ArrayOf array) {
      copyArray(array.element(), value, leaves.get(leaf).shape().get(depth), leaf, depth + 1);
    } else if (value == null) {
      throw new Misfit(" is null");
    } else if (type instanceof JavaType.Tuple tuple) {
      copyRecord(tuple, value, leaf, depth);
    } else if (type instanceof JavaType.Text text) {
      copyText(text, (String) value, leaf, depth);
    } else {
      append(
          leaf, value instanceof Enum<?> constant ? constant.ordinal() : ScalarType.unbox(value));
    }
  }

  private void copyArray(JavaType element, Object array, int length, int leaf, int depth) {
    if (array == null || Array.getLength(array) != length) {
      String found = array == null ? " is null" : " has length " + Array.getLength(array);
      throw new Misfit(found + ", but must have length " + length);
    }
    copyElements(element, array, 0, length, leaf, depth);
  }

  private void copyElements(JavaType element, Object array, int from, int to, int leaf, int depth) {
    if (copiedInBulk(array, from, to, leaf)) {
      return;
    }
    for (int i = from; i < to; i++) {
      try { // Reflection is slow, so the usual types do without it.
        if (array instanceof int[] ints) {
          append(leaf, ints[i]);
        } else if (array instanceof long[] longs) {
          append(leaf, longs[i]);
        } else if (array instanceof double[] reals) {
          append(leaf, Double.doubleToLongBits(reals[i]));
        } else if (array instanceof byte[] bytes) {
          append(leaf, bytes[i]);
        } else if (array instanceof boolean[] flags) {
          append(leaf, flags[i] ? 1 : 0);
        } else {
          copy(element, array instanceof Object[] all ? all[i] : Array.get(array, i), leaf, depth);
        }
      } catch (Misfit misfit) {
        throw misfit.at("[" + i + "]");
      }
    }
  }

  /** False for other arrays than of integers, and if a value is at fault and must be named. */
  private boolean copiedInBulk(Object array, int from, int to, int leaf) {
    long[] out = elements[leaf];
    int shift = filled[leaf] - from;
    if (array instanceof long[] longs) {
      System.arraycopy(longs, from, out, shift + from, to - from);
    } else if (array instanceof int[] ints) {
      for (int i = from; i < to; i++) {
        out[shift + i] = ints[i];
      }
    } else if (array instanceof short[] shorts) {
      for (int i = from; i < to; i++) {
        out[shift + i] = shorts[i];
      }
    } else if (array instanceof byte[] bytes) {
      for (int i = from; i < to; i++) {
        out[shift + i] = bytes[i];
      }
    } else {
      return false;
    }
    long min = leaves.get(leaf).min();
    long max = leaves.get(leaf).max();
    for (int i = shift + from; i < shift + to; i++) {
      if (out[i] < min || out[i] > max) {
        return false;
      }
    }
    filled[leaf] += to - from;
    return true;
  }

  private void copyRecord(JavaType.Tuple type, Object record, int first, int depth) {
    int leaf = first;
    for (JavaType.Component component : type.components()) {
      try {
        copy(component.type(), component.of(record), leaf, depth);
      } catch (Misfit misfit) {
        throw misfit.at("." + component.name());
      }
      leaf += component.type().leafCount();
    }
  }

  private void copyText(JavaType.Text type, String text, int leaf, int depth) {
    KernelParameter chars = leaves.get(leaf);
    int longest = chars.shape().get(depth);
    if (text.length() > longest) {
      throw new Misfit(" is longer than " + longest + " characters");
    }
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < type.min() || text.charAt(i) > chars.max()) {
        throw new Misfit(
            " has a character outside its bounds [%s, %s]".formatted(type.min(), chars.max()));
      }
      elements[leaf][filled[leaf] + i] = text.charAt(i);
    }
    filled[leaf] += longest;
    append(leaf + 1, text.length());
  }

  private void append(int leaf, long value) {
    KernelParameter bounds = leaves.get(leaf);
    double real = Double.longBitsToDouble(value);
    if (bounds.type().isReal() && Double.isNaN(real)) {
      throw new Misfit(" is not a number");
    }
    if (bounds.type().isReal()
        ? real < (double) bounds.min() || real > (double) bounds.max()
        : value < bounds.min() || value > bounds.max()) {
      throw new Misfit(" is outside its bounds [%s, %s]".formatted(bounds.min(), bounds.max()));
    }
    elements[leaf][filled[leaf]++] = value;
  }

  /** What is wrong with a value. It gains its path on the way out, so valid ones build none. */
  private static final class Misfit extends RuntimeException {
    private static final long serialVersionUID = 1;

    Misfit(String pathAndFault) {
      super(pathAndFault, null, false, false);
    }

    Misfit at(String step) {
      return new Misfit(step + getMessage());
    }
  }
}
