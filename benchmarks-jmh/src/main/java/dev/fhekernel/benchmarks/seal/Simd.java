package dev.fhekernel.benchmarks.seal;

import dev.fhekernel.seal.Libraries;
import dev.fhekernel.seal.Seal;

/** The values of {@code -Dfhekernel.simd}, between which a benchmark switches as it runs. */
public enum Simd {
  OFF(0),
  AVX2(256),
  ON(Integer.MAX_VALUE);

  private final int mostBits;

  Simd(int mostBits) {
    this.mostBits = mostBits;
  }

  /** Switches the whole process. */
  public void choose() {
    choose(mostBits);
  }

  private static void choose(int mostBits) {
    Libraries.loadSeal();
    if (Seal.useVectorCode(mostBits) == 0 && mostBits > 0) {
      throw new IllegalStateException("This CPU or build has no vector code to compare.");
    }
  }
}
