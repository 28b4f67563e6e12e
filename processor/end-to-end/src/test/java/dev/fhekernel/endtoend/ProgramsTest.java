package dev.fhekernel.endtoend;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.fhekernel.Fhe;
import dev.fhekernel.FheKernel;
import dev.fhekernel.Optimizer;
import dev.fhekernel.Plain;
import dev.fhekernel.Scheme;
import dev.fhekernel.Secret;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Whole kernels under encryption. {@code check} throws unless they agree with their methods. */
class ProgramsTest {
  @FheKernel(modulus = Kernels.P)
  static long motivating(@Secret(shape = 10, min = 0, max = 50) long[] v) {
    return Math.floorMod(
        (v[0] * v[1] * (v[2] * v[3]) + v[2] * v[3] * (v[4] * v[5])) * (v[6] * v[7] * (v[8] * v[9])),
        Kernels.P);
  }

  @Test
  void thePolicyRewritesThePapersMotivatingExample() {
    MotivatingKernel.check(4, 0);
    assertThat(MotivatingKernel.info().optimizer()).isEqualTo(Optimizer.POLICY);
    assertThat(MotivatingKernel.info().rewrites()).isGreaterThan(0);
    assertThat(MotivatingKernel.info().multiplications()).isLessThan(9);
  }

  @FheKernel
  static int[] histogram(@Secret(shape = 12, min = 0, max = 3) int[] values) {
    int[] counts = new int[4];
    for (int value : values) {
      counts[value]++;
    }
    return counts;
  }

  @FheKernel
  static int[] relu(@Secret(shape = 6, min = -16, max = 15) int[] x) {
    int[] y = new int[x.length];
    for (int i = 0; i < x.length; i++) {
      y[i] = Math.max(x[i], 0);
    }
    return y;
  }

  @FheKernel
  static boolean threshold(@Secret(min = 0, max = 255) int a, @Secret(min = 0, max = 255) int b) {
    return a - b > 17;
  }

  @FheKernel
  static int[] sort(@Secret(shape = 4, min = 0, max = 15) int[] values) {
    int[] sorted = values.clone();
    for (int[] pair : new int[][] {{0, 1}, {2, 3}, {0, 2}, {1, 3}, {1, 2}}) {
      int low = Math.min(sorted[pair[0]], sorted[pair[1]]);
      sorted[pair[1]] = Math.max(sorted[pair[0]], sorted[pair[1]]);
      sorted[pair[0]] = low;
    }
    return sorted;
  }

  @Test
  void comparisonsAndSecretIndicesDecryptExactly() {
    HistogramKernel.check(4, 0);
    ReluKernel.check(4, 0);
    ThresholdKernel.check(3, 0);
  }

  @Test
  void fourValuesAreSorted() {
    assertThat(SortKernel.run(new int[] {15, 0, 9, 8})).isEqualTo(new int[] {0, 8, 9, 15});
  }

  @FheKernel(modulus = Kernels.P, optimizer = Optimizer.NONE, scheme = Scheme.BFV)
  static long[] cancelling(@Secret(min = 0, max = 9) long x, @Secret(min = 0, max = 9) long y) {
    return new long[] {x + y - x - y, (x + 1) * y - x * y - y, 5, x};
  }

  @Test
  void termsThatCancelUnderEncryptionGiveZero() {
    assertThat(CancellingKernel.run(4, 9)).isEqualTo(new long[] {0, 0, 5, 4});
  }

  @FheKernel(scheme = Scheme.BFV)
  static int[] twiceWeighted(
      @Secret(shape = 16, min = 0, max = 9) int[] x,
      @Plain(shape = 16, min = 0, max = 9) int[] w,
      @Plain(shape = 16, min = 0, max = 9) int[] v) {
    return Fhe.multiply(Fhe.add(Fhe.multiply(x, w), v), v);
  }

  @Test
  void aValueThatZeroWeightsMadeTransparentIsStillMultiplied() {
    int[] v = IntStream.range(0, 16).map(i -> i % 10).toArray();
    assertThat(TwiceWeightedKernel.info().plainMultiplications()).isEqualTo(2);
    assertThat(TwiceWeightedKernel.run(v, new int[16], v)).isEqualTo(Fhe.square(v));
  }

  @Test
  void aSumOfUnlikeCorrectionFactorsDecryptsWithinItsPredictedNoise() throws IOException {
    CorrectedKernel.check(6, 0);
    try (var client = CorrectedKernel.newClient();
        var server = CorrectedKernel.newServer(client.evaluationKeys());
        var request = client.encrypt(Kernels.P - 1, 3);
        var response = server.evaluate(request);
        var received =
            CorrectedKernel.Response.readFrom(
                new ByteArrayInputStream(Bytes.of(response::writeTo)))) {
      assertThat(client.decrypt(received)).isEqualTo(Kernels.P - 4);
      assertThat(client.noiseBudget(received))
          .isAtLeast(CorrectedKernel.info().predictedNoiseBudget());
    }
  }

  @FheKernel(name = "Names")
  private static int template(
      byte namespace,
      byte request,
      byte frame,
      @Plain byte out,
      @Plain byte delegate,
      @Plain byte java) {
    return namespace * out + request * delegate - frame + java;
  }

  @Test
  void cppKeywordsAndOurOwnNamesWork() {
    assertThat(Names.run((byte) 1, (byte) 2, (byte) 3, (byte) 4, (byte) 5, (byte) 6))
        .isEqualTo(template((byte) 1, (byte) 2, (byte) 3, (byte) 4, (byte) 5, (byte) 6));
    Names.check(3, 0);
  }

  @FheKernel(modulus = Kernels.P)
  static int overflowing(int x) {
    return x * x;
  }

  @Test
  void checkShowsWhereTheMethodDisagrees() {
    assertThat(assertThrows(AssertionError.class, OverflowingKernel::check))
        .hasMessageThat()
        .containsMatch("on \\[-2147483648]: the method gives 0, .*Math.floorMod");
  }
}
