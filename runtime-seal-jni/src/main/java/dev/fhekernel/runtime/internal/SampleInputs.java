package dev.fhekernel.runtime.internal;

import dev.fhekernel.runtime.internal.plan.KernelParameter;
import dev.fhekernel.runtime.internal.plan.Signature;
import java.lang.reflect.Array;
import java.util.List;
import java.util.Random;
import java.util.function.LongSupplier;

/** Arguments within a kernel's bounds: their ends first, then random ones. */
public final class SampleInputs {
  private SampleInputs() {}

  /** Trial 0 has every minimum and trial 1 every maximum. Later odd ones favour the ends. */
  public static Object[] arguments(List<KernelParameter> parameters, int trial, Random random) {
    return parameters.stream()
        .map(parameter -> value(parameter, 0, () -> element(parameter, trial, random)))
        .toArray();
  }

  /** The same for the generated class, which in a batch kernel takes rows: here, one. */
  public static Object[] forKernel(Signature signature, int trial, Random random) {
    return asRows(signature, arguments(signature.parameters(), trial, random));
  }

  static Object[] asRows(Signature signature, Object[] arguments) {
    Object[] rows = arguments.clone();
    for (int position : signature.batch() ? signature.positions(true) : List.<Integer>of()) {
      KernelParameter parameter = signature.parameters().get(position);
      rows[position] = Array.newInstance(parameter.type().arrayOf(parameter.shape().size()), 1);
      Array.set(rows[position], 0, arguments[position]);
    }
    return rows;
  }

  private static Object value(KernelParameter parameter, int depth, LongSupplier elements) {
    int rank = parameter.shape().size() - depth;
    if (rank == 0) {
      return parameter.type().box(elements.getAsLong());
    }
    int length = parameter.shape().get(depth);
    Object array = Array.newInstance(parameter.type().arrayOf(rank - 1), length);
    for (int i = 0; i < length; i++) {
      Array.set(array, i, value(parameter, depth + 1, elements));
    }
    return array;
  }

  private static long element(KernelParameter parameter, int trial, Random random) {
    long min = parameter.min();
    long max = parameter.max();
    int choice = trial < 2 ? trial : trial % 2 == 1 ? random.nextInt(4) : 3;
    return switch (choice) {
      case 0 -> min;
      case 1 -> max;
      case 2 -> Math.max(min, Math.min(max, 0));
      default -> between(min, max, random);
    };
  }

  /** A random value, which may be either bound. */
  public static long between(long min, long max, Random random) {
    if (min == max) {
      return max;
    }
    return max == Long.MAX_VALUE ? random.nextLong(min, max) : random.nextLong(min, max + 1);
  }
}
