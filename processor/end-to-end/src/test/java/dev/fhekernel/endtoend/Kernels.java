package dev.fhekernel.endtoend;

import dev.fhekernel.Fhe;
import dev.fhekernel.FheKernel;
import dev.fhekernel.Layout;
import dev.fhekernel.Plain;
import dev.fhekernel.Secret;

/** The kernels that the tests of the generated API share. */
final class Kernels {
  static final long P = 786433;

  private Kernels() {}

  record Summary(long sum, int[] doubled) {}

  @FheKernel
  static long risk(
      @Secret(shape = 8, min = 0, max = 255) int[] features,
      @Plain(shape = 8, min = -100, max = 100) int[] weights) {
    long sum = 0;
    for (int i = 0; i < features.length; i++) {
      sum += (long) features[i] * weights[i];
    }
    return sum;
  }

  /** A kernel's own class may call what is generated from it. */
  static long encryptedRisk(int[] features, int[] weights) {
    try (var client = RiskKernel.newClient();
        var server = RiskKernel.newServer(client.evaluationKeys());
        var request = client.encrypt(features);
        var response = server.evaluate(request, weights)) {
      return client.decrypt(response);
    }
  }

  @FheKernel(batch = true)
  static long rows(
      @Secret(shape = 8, min = 0, max = 255) int[] features,
      @Plain(shape = 8, min = -100, max = 100) int[] weights) {
    return risk(features, weights);
  }

  @FheKernel(batch = true, layout = Layout.PER_PARAMETER, publicKey = true)
  static Summary summary(@Secret(shape = 2) byte[] x, byte y) {
    return new Summary((long) x[0] * y + x[1], new int[] {2 * x[0], 2 * x[1]});
  }

  /** A table from one party, and a one-hot query from another. */
  @FheKernel(layout = Layout.PER_PARAMETER, publicKey = true)
  static int lookUp(
      @Secret(shape = 16, min = 0, max = 1000) int[] table,
      @Secret(shape = 16, min = 0, max = 1) int[] query) {
    return Fhe.sum(Fhe.multiply(table, query));
  }

  @FheKernel(layout = Layout.NATURAL, publicKey = true)
  static int[] natural(
      @Secret(shape = 6, min = -9, max = 9) int[] a,
      @Secret(shape = 6, min = -9, max = 9) int[] b) {
    return Fhe.multiply(Fhe.rotateLeft(a, 1), Fhe.add(b, Fhe.rotateRight(a, 2)));
  }

  /** Its plan is kept in src/test/plans, so that the stored objects of StoredDataTest fit it. */
  @FheKernel(layout = Layout.PER_PARAMETER, publicKey = true)
  static int stored(
      @Secret(shape = 2, min = 0, max = 9) int[] x, @Plain(shape = 2, min = 0, max = 9) int[] w) {
    return x[0] * w[0] + x[1] * w[1];
  }

  /** Its kept plan relinearizes, switches the modulus and rotates, and has no random guard. */
  @FheKernel(modulus = P)
  static long switching(
      @Secret(shape = 2, min = 0, max = P - 1) long[] a,
      @Secret(shape = 2, min = 0, max = P - 1) long[] b) {
    return Math.floorMod(a[0] * b[0] + a[1] * b[1], P);
  }

  /** Its kept plan adds BGV ciphertexts whose correction factors differ. */
  @FheKernel(modulus = P)
  static long corrected(
      @Secret(min = 0, max = P - 1) long a, @Secret(min = 0, max = P - 1) long b) {
    return Math.floorMod(a * b + a, P);
  }

  /** Its kept plan has one product with a vector of plain values. */
  @FheKernel(modulus = 12289)
  static int[] weighted(
      @Secret(shape = 8, min = 0, max = 9) int[] x, @Plain(shape = 8, min = 0, max = 9) int[] w) {
    return Fhe.multiply(x, w);
  }
}
