package dev.fhekernel.processor.ir;

/** What the rewriter minimises. */
public interface CostModel {
  /**
   * The bits that operations add to the noise.
   *
   * @param vector a product with plain values that differ between slots
   * @param scalar a product with one unknown plain value
   * @param keySwitch the least noise after a rotation, beyond that of a fresh input
   */
  record NoiseSteps(double product, double vector, double scalar, double keySwitch) {}

  /**
   * A positive cost.
   *
   * @param spareLevels the further products that the circuit's degree has room for
   * @param mostSpareLevels the same for the largest degree, and negative if it does not fit that
   */
  record Quote(double cost, double spareLevels, double mostSpareLevels) {}

  NoiseSteps noiseSteps();

  Quote of(Tally tally, Tally.Demands demands);

  /** The same prices, for a circuit that must leave one more level unused. */
  CostModel stricter();
}
