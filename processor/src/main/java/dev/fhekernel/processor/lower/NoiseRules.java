package dev.fhekernel.processor.lower;

import dev.fhekernel.runtime.internal.plan.Plan;

/** The versions of the noise model. A kept plan is always judged by the one it was made with. */
public enum NoiseRules {
  /** Every BFV product multiplies the noise by the same bound. */
  FORMAT_1,

  /** A deep BFV circuit also pays for {@link RepeatedFactors}. New plans are made with these. */
  FORMAT_2;

  /** Up to this depth, the bound on a product has room for any repetition. */
  private static final int SHALLOW_LEVELS = 4;

  /** Those of the plan's format. */
  public static NoiseRules of(Plan plan) {
    return plan.provenance().format() == 1 ? FORMAT_1 : FORMAT_2;
  }

  boolean countRepeatedFactors(int multiplicativeDepth) {
    return this != FORMAT_1 && multiplicativeDepth > SHALLOW_LEVELS;
  }
}
