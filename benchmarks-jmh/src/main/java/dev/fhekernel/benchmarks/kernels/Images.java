package dev.fhekernel.benchmarks.kernels;

import static dev.fhekernel.benchmarks.kernels.Vectors.P;

/** Filters on square images, which are zero outside. */
public final class Images {
  private static final int[][] BOX = {{1, 1, 1}, {1, 1, 1}, {1, 1, 1}};
  private static final int[][] SOBEL_X = {{-1, 0, 1}, {-2, 0, 2}, {-1, 0, 1}};
  private static final int[][] SOBEL_Y = {{-1, -2, -1}, {0, 0, 0}, {1, 2, 1}};

  private Images() {}

  public static long[][] boxBlur(long[][] image) {
    return filter(image, BOX);
  }

  public static long[][] gx(long[][] image) {
    return filter(image, SOBEL_X);
  }

  public static long[][] gy(long[][] image) {
    return filter(image, SOBEL_Y);
  }

  public static long[][] roberts(long[][] image) {
    int n = image.length;
    long[][] result = new long[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        long falling = pixel(image, i, j) - pixel(image, i + 1, j + 1);
        long rising = pixel(image, i, j + 1) - pixel(image, i + 1, j);
        result[i][j] = Math.floorMod(falling * falling + rising * rising, P);
      }
    }
    return result;
  }

  private static long[][] filter(long[][] image, int[][] weights) {
    int n = image.length;
    long[][] result = new long[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        long sum = 0;
        for (int di = -1; di <= 1; di++) {
          for (int dj = -1; dj <= 1; dj++) {
            sum += weights[di + 1][dj + 1] * pixel(image, i + di, j + dj);
          }
        }
        result[i][j] = Math.floorMod(sum, P);
      }
    }
    return result;
  }

  private static long pixel(long[][] image, int i, int j) {
    return i >= 0 && j >= 0 && i < image.length && j < image.length ? image[i][j] : 0;
  }
}
