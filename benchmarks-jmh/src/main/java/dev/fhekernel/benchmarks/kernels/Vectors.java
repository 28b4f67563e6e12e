package dev.fhekernel.benchmarks.kernels;

/** Distances, regressions and the matrix product. */
public final class Vectors {
  /** The paper's 20-bit plain modulus. */
  public static final long P = 786433;

  private Vectors() {}

  public static long dot(long[] a, long[] b) {
    long sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return Math.floorMod(sum, P);
  }

  public static long l2(long[] a, long[] b) {
    long sum = 0;
    for (int i = 0; i < a.length; i++) {
      long difference = a[i] - b[i];
      sum += difference * difference;
    }
    return Math.floorMod(sum, P);
  }

  public static long hamming(long[] a, long[] b) {
    long sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] + b[i] - 2 * a[i] * b[i];
    }
    return Math.floorMod(sum, P);
  }

  public static long[] linReg(long[] x, long[] y) {
    long[] result = new long[x.length];
    for (int i = 0; i < x.length; i++) {
      result[i] = Math.floorMod(y[i] + 5 * x[i] + 2, P);
    }
    return result;
  }

  public static long[] polyReg(long[] x, long[] y, long[] a, long[] b, long[] c) {
    long[] result = new long[x.length];
    for (int i = 0; i < x.length; i++) {
      result[i] = Math.floorMod(y[i] + a[i] * x[i] * x[i] + b[i] * x[i] + c[i], P);
    }
    return result;
  }

  public static long[][] matMul(long[][] a, long[][] b) {
    int n = a.length;
    long[][] product = new long[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        for (int k = 0; k < n; k++) {
          product[i][j] = Math.floorMod(product[i][j] + a[i][k] * b[k][j], P);
        }
      }
    }
    return product;
  }
}
