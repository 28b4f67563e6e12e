package dev.fhekernel.benchmarks.kernels;

import static dev.fhekernel.benchmarks.kernels.Vectors.P;

/** Decision trees whose comparison bits are inputs: one for each pair of values. */
public final class Decisions {
  private Decisions() {}

  public static long max(long[] values, long[] bits) {
    return best(values, bits, 0, 1);
  }

  private static long best(long[] values, long[] bits, int leader, int next) {
    if (next == values.length) {
      return values[leader];
    }
    return select(
        bit(bits, leader, next),
        best(values, bits, leader, next + 1),
        best(values, bits, next, next + 1));
  }

  /** Chooses one of the n! outcomes, by the comparisons of an insertion sort of n values. */
  public static long sort(long[] outcomes, long[] bits) {
    return insert(outcomes, bits, new int[] {0}, 0, 0);
  }

  /** Places the next value before {@code order[place]}, or goes on to the place after. */
  private static long insert(long[] outcomes, long[] bits, int[] order, int place, int outcome) {
    int next = order.length;
    if (next * (next - 1) / 2 == bits.length) {
      return outcomes[outcome];
    }
    int[] longer = new int[next + 1];
    System.arraycopy(order, 0, longer, 0, place);
    longer[place] = next;
    System.arraycopy(order, place, longer, place + 1, next - place);
    long here = insert(outcomes, bits, longer, 0, outcome * (next + 1) + place);
    return place == next
        ? here
        : select(
            bit(bits, order[place], next), here, insert(outcomes, bits, order, place + 1, outcome));
  }

  private static long bit(long[] bits, int earlier, int later) {
    return bits[later * (later - 1) / 2 + earlier];
  }

  private static long select(long c, long a, long b) {
    return Math.floorMod(c * a + (1 - c) * b, P);
  }
}
