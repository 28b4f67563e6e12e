package dev.fhekernel.endtoend;

import dev.fhekernel.FheKernel;
import dev.fhekernel.Layout;
import dev.fhekernel.Plain;
import dev.fhekernel.Scheme;
import dev.fhekernel.Secret;

/** Unlike kernels whose plans and data are kept in format 1. Never change one. */
final class Format1Kernels {
  private static final long P = 65537;
  private static final int[] FEES = {5, 3, 8, 1};

  private Format1Kernels() {}

  record Moments(int sum, int[] squares, boolean both) {}

  @FheKernel
  static boolean older(@Secret(min = 0, max = 3) int a, @Secret(min = 0, max = 3) int b) {
    return a > b;
  }

  @FheKernel(maxRotationKeys = 1)
  static int highest(@Secret(shape = 4, min = 0, max = 2) int[] bids) {
    int best = bids[0];
    for (int i = 1; i < bids.length; i++) {
      if (bids[i] > best) {
        best = bids[i];
      }
    }
    return best;
  }

  @FheKernel(maxRotationKeys = 1)
  static int position(
      @Secret(shape = 3, min = 0, max = 2) int[] keys, @Plain(min = 0, max = 2) int wanted) {
    for (int i = 0; i < keys.length; i++) {
      if (keys[i] == wanted) {
        return i;
      }
    }
    return -1;
  }

  @FheKernel
  static int fee(@Secret(min = 0, max = 3) int tier) {
    return FEES[tier];
  }

  @FheKernel(maxRotationKeys = 1)
  static int[] placed(@Secret(min = 0, max = 2) int index, @Secret(min = 0, max = 9) int value) {
    int[] cells = {1, 2, 3};
    cells[index] = value;
    return cells;
  }

  @FheKernel
  static int[] digits(@Secret(min = 0, max = 4) int x) {
    return new int[] {x / 3, x % 3, x & 5, x >> 1};
  }

  @FheKernel
  static int discounted(
      @Secret(min = 0, max = 9) int count,
      @Plain int customer,
      @Plain(min = 0, max = 99) int price) {
    int each = customer > 1_000_000_007 ? price - price / 10 : price + (customer & 3);
    return count * each;
  }

  @FheKernel(modulus = P, scheme = Scheme.BGV)
  static long cubic(@Secret(min = 0, max = P - 1) long x, @Plain(min = 0, max = P - 1) long c) {
    return Math.floorMod(x * x * x + 40_000 * x + c, P);
  }

  @FheKernel(scheme = Scheme.BFV, maxRotationKeys = 1)
  static Moments moments(@Secret(shape = 2, min = -5, max = 5) int[] x, boolean p, boolean q) {
    return new Moments(x[0] + x[1], new int[] {x[0] * x[0], x[1] * x[1]}, p && q);
  }

  @FheKernel(batch = true)
  static int floored(@Secret(min = -1, max = 1) int change, @Plain(min = 0, max = 9) int bonus) {
    return Math.max(change, 0) + bonus;
  }

  @FheKernel(layout = Layout.PER_PARAMETER, publicKey = true, maxRotationKeys = 1)
  static int overlap(@Secret(shape = 2) boolean[] mine, @Secret(shape = 2) boolean[] yours) {
    return (mine[0] && yours[0] ? 1 : 0) + (mine[1] && yours[1] ? 1 : 0);
  }

  @FheKernel(layout = Layout.NATURAL, maxRotationKeys = 1)
  static int[] slopes(@Secret(shape = 4, min = 0, max = 99) int[] x) {
    return new int[] {x[1] - x[0], x[2] - x[1], x[3] - x[2]};
  }

  @FheKernel(security = 192)
  static int strong(@Secret(min = -9, max = 9) int a, @Secret(min = -9, max = 9) int b) {
    return a * b - a;
  }

  /** SEAL's 109 bits at this degree are within the limits of 2018 alone. */
  @FheKernel(defaultPrimes = true, degree = 4096)
  static int standard(@Secret(min = 0, max = 9) int a, @Secret(min = 0, max = 9) int b) {
    return a * b + 1;
  }
}
