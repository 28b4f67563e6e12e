package dev.fhekernel.endtoend;

import dev.fhekernel.Bounds;
import dev.fhekernel.FheKernel;
import dev.fhekernel.Plain;
import dev.fhekernel.Secret;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What Java programmers write first. */
final class Everyday {
  private Everyday() {}

  enum Tier {
    BASIC(0),
    SILVER(5),
    GOLD(15);

    final int percentOff;

    Tier(int percentOff) {
      this.percentOff = percentOff;
    }
  }

  record Line(@Bounds(min = 0, max = 99) int count, @Bounds(min = 0, max = 9999) int cents) {
    int total() {
      return count * cents;
    }
  }

  @FheKernel
  static long bill(@Secret(shape = 5) Line[] lines, Tier tier) {
    return Arrays.stream(lines).mapToLong(Line::total).sum() * (100 - tier.percentOff);
  }

  @FheKernel
  static Tier tierOf(@Secret(min = 0, max = 100_000) int points) {
    return points > 50_000 ? Tier.GOLD : points > 9_999 ? Tier.SILVER : Tier.BASIC;
  }

  @FheKernel
  static boolean knows(
      @Secret(shape = 12, max = 127) String typed, @Plain(shape = 12, max = 127) String phrase) {
    return typed.equals(phrase);
  }

  static final String WORD = "lantern";

  @FheKernel
  static int places(@Secret(min = 'a', max = 'z') char guess) {
    int mask = 0;
    for (int i = 0; i < WORD.length(); i++) if (WORD.charAt(i) == guess) mask |= 1 << i;
    return mask;
  }

  static final List<Integer> WEIGHTS = List.of(3, -1, 4, 2);

  @FheKernel(name = "ListWeightedKernel")
  static int weighted(@Secret(shape = 4, min = 0, max = 255) int[] x) {
    return IntStream.range(0, 4).map(i -> x[i] * WEIGHTS.get(i)).sum();
  }

  @FheKernel
  static long adults(@Secret(shape = 200, min = 0, max = 120) int[] ages) {
    return Arrays.stream(ages).filter(age -> age >= 18).count();
  }

  @FheKernel
  static char[] shouted(@Secret(shape = 32, max = 127) char[] text) {
    char[] out = new char[text.length];
    for (int i = 0; i < out.length; i++) out[i] = Character.toUpperCase(text[i]);
    return out;
  }

  @FheKernel
  static int root(@Secret(min = 0, max = 1000) int n) {
    return (int) Math.sqrt(n);
  }

  static final int[] BOX = IntStream.range(0, 256).map(i -> (i * 7 + 99) % 256).toArray();

  @FheKernel
  static byte substituted(byte b, byte key) {
    return (byte) (BOX[b & 0xff] ^ key);
  }

  @FheKernel
  static int fibonacci(@Secret(min = 0, max = 10) int n) {
    int a = 0, b = 1;
    for (int i = 0; i < n; i++) {
      int next = a + b;
      a = b;
      b = next;
    }
    return a;
  }
}
