package dev.fhekernel.processor.lower;

/**
 * Bounds on a polynomial's values at the complex roots of x^N + 1, where products are pointwise.
 *
 * @param rms their root mean square
 * @param peak the largest
 */
record Noise(double rms, double peak) {
  /** Holds however the two are correlated, as do the other operations. */
  Noise plus(Noise other) {
    return new Noise(rms + other.rms, peak + other.peak);
  }

  Noise times(Noise other) {
    return new Noise(Math.min(rms * other.peak, peak * other.rms), peak * other.peak);
  }

  Noise times(double factor) {
    return new Noise(rms * factor, peak * factor);
  }
}
