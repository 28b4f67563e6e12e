package dev.fhekernel.endtoend;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.fhekernel.Fhe;
import dev.fhekernel.FheKernel;
import dev.fhekernel.Layout;
import dev.fhekernel.Plain;
import dev.fhekernel.Secret;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WideInputsTest {
  private static final List<Integer> VALUES =
      List.of(Integer.MIN_VALUE, -65537, -65536, -1, 0, 0x0FFFFFFF, 0x10000000, Integer.MAX_VALUE);

  @FheKernel(layout = Layout.PER_PARAMETER, publicKey = true)
  static boolean richer(int a, int b) {
    return a > b;
  }

  @FheKernel(batch = true)
  static boolean reaches(@Secret(min = -1000, max = 9000) int amount, @Plain int limit) {
    return amount >= limit;
  }

  @SuppressWarnings("fhekernel:cost")
  @FheKernel
  static long clamped(long value, @Plain long most) {
    return Math.max(Math.min(value, most), -5_000_000_000L);
  }

  @FheKernel
  static short cell(
      @Secret(min = 1, max = 90) int row,
      @Secret(min = 0, max = 99) int column,
      @Plain(shape = {90, 100}) short[][] grid) {
    return grid[row - 1][column];
  }

  @FheKernel(degree = 8192)
  static int[] blended(
      @Secret(shape = 7000, min = 0, max = 1) int[] a,
      @Secret(shape = 7000, min = 0, max = 1) int[] b,
      @Plain(shape = 7000, min = 0, max = 2) int[] w) {
    int[] r = new int[a.length];
    for (int i = 0; i < r.length; i++) {
      r[i] = a[i] * (a[i] + b[i]) * (b[i] + w[i]);
    }
    return r;
  }

  @FheKernel(degree = 8192)
  static int triples(
      @Secret(shape = 7000, min = 0, max = 1) int[] a,
      @Secret(shape = 7000, min = 0, max = 1) int[] b,
      @Plain(shape = 7000, min = 0, max = 2) int[] w) {
    return Fhe.sum(blended(a, b, w));
  }

  @Test
  void arraysLongerThanARowFillBothRows() {
    assertThat(BlendedKernel.info().outputCiphertexts()).isEqualTo(1);
    assertThat(TriplesKernel.info().inputCiphertexts()).isEqualTo(2);
    BlendedKernel.check(2, 1);
    TriplesKernel.check(2, 1);
  }

  @Test
  void longsComeBackWhole() {
    ClampedKernel.check(8, 1);
  }

  @Test
  void twoIndexesReadALargeTable() {
    CellKernel.check(8, 1);
  }

  @Test
  void twoPartiesCompareInts() {
    try (var client = RicherKernel.newClient();
        var keys = client.evaluationKeys();
        var server = RicherKernel.newServer(keys);
        var party = RicherKernel.newEncryptor(keys)) {
      for (int a : VALUES) {
        for (int b : List.of(a - 1, a, a + 1, ~a)) {
          var request = RicherKernel.Request.of(party.encryptA(a), party.encryptB(b));
          assertWithMessage("%s > %s", a, b)
              .that(client.decrypt(server.evaluate(request)))
              .isEqualTo(a > b);
        }
      }
    }
  }

  @Test
  void aBatchComparesEveryValue() {
    int[] amounts = IntStream.rangeClosed(-1000, 9000).toArray();
    for (int limit : List.of(-1000, 4096, Integer.MAX_VALUE)) {
      boolean[] expected = new boolean[amounts.length];
      IntStream.range(0, amounts.length).forEach(i -> expected[i] = reaches(amounts[i], limit));
      assertThat(ReachesKernel.run(amounts, limit)).isEqualTo(expected);
    }
  }
}
