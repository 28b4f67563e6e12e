package dev.fhekernel.benchmarks.kernels;

/** Scoring with plain weights. These are not in the paper's suite. */
public final class Models {
  private Models() {}

  public static long score(int[] features, int[] weights) {
    long sum = 0;
    for (int i = 0; i < features.length; i++) {
      sum += (long) features[i] * weights[i];
    }
    return sum;
  }

  /** Two layers, with the square as the activation between them. */
  public static long[] network(int[] image, int[][] hidden, int[][] output) {
    long[] scores = new long[output.length];
    for (int j = 0; j < hidden.length; j++) {
      long neuron = score(image, hidden[j]);
      for (int k = 0; k < scores.length; k++) {
        scores[k] += neuron * neuron * output[k][j];
      }
    }
    return scores;
  }
}
