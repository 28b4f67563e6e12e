package dev.fhekernel.runtime.internal;

import dev.fhekernel.runtime.internal.plan.DeclaredParameter;
import dev.fhekernel.runtime.internal.plan.KernelParameter;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import dev.fhekernel.runtime.internal.plan.Signature;
import java.lang.reflect.Array;
import java.util.List;

/**
 * Arguments that have been checked against their shapes and bounds, as row-major longs. No message
 * shows a value or a string's length, which may be secret.
 */
final class Arguments {
  private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

  private final List<KernelParameter> leaves;
  private final long[][] elements;
  private final int[] filled;
  private final int rows;

  /**
   * Checks and copies the arguments of the declared parameters at the given positions.
   *
   * @param batched whether each has a leading dimension of rows
   */
  Arguments(JavaSignature types, List<Integer> positions, Object[] arguments, boolean batched) {
    Signature signature = types.signature();
    leaves = signature.parameters();
    elements = new long[leaves.size()][];
    filled = new int[leaves.size()];
    rows = batched && arguments[0] != null ? Array.getLength(arguments[0]) : 1;
    for (int i = 0; i < arguments.length; i++) {
      DeclaredParameter parameter = signature.declared().get(positions.get(i));
      JavaType type = types.parameters().get(positions.get(i));
      int first = signature.firstLeafOf(positions.get(i));
      allocate(parameter, first);
      try {
        if (batched) {
          copyArray(type, arguments[i], rows, first, 0);
        } else {
          copy(type, arguments[i], first, 0);
        }
      } catch (Misfit misfit) {
        throw new IllegalArgumentException(parameter.name() + misfit.getMessage());
      }
    }
  }

  int rows() {
    return rows;
  }

  /** By the leaf's position; null for those of a parameter that was not given. */
  long[][] elements() {
    return elements;
  }

  private void allocate(DeclaredParameter parameter, int first) {
    for (int leaf = first; leaf < first + parameter.leaves().size(); leaf++) {
      long size = (long) rows * leaves.get(leaf).size();
      if (size > LONGEST_ARRAY) {
        throw new IllegalArgumentException(
            parameter.name() + " has too many rows for one request. Use encryptAll.");
      }
      elements[leaf] = new long[(int) size];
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
    for (int i = 0; i < length; i++) {
      try {
        // Reflection is slow, so the usual types do without it.
        if (array instanceof int[] ints) {
          append(leaf, ints[i]);
        } else if (array instanceof long[] longs) {
          append(leaf, longs[i]);
        } else {
          copy(element, array instanceof Object[] all ? all[i] : Array.get(array, i), leaf, depth);
        }
      } catch (Misfit misfit) {
        throw misfit.at("[" + i + "]");
      }
    }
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
    if (value < bounds.min() || value > bounds.max()) {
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
