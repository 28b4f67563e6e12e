package dev.fhekernel.processor.training;

import dev.fhekernel.processor.ir.CostModel;
import dev.fhekernel.processor.ir.Tally;
import dev.fhekernel.processor.ir.Tally.Item;

/** The cost function of the CHEHAB RL paper, with its weights of 1, 1 and 1. It knows no limit. */
record PaperCost(NoiseSteps noiseSteps) implements CostModel {
  @Override
  public Quote of(Tally tally, Tally.Demands demands) {
    double cost =
        tally.total(Item.ADDITION, Item.PLAIN_SUM)
            + 100.0 * tally.total(Item.PRODUCT, Item.SQUARE, Item.PLAIN_PRODUCT, Item.SCALING)
            + 50.0 * tally.total(Item.ROTATION, Item.HOISTED_ROTATION)
            + 250.0 * demands.scalars()
            + demands.depth()
            + demands.noiseBits() / noiseSteps.product()
            + 1;
    return new Quote(cost, 1, 1);
  }

  @Override
  public CostModel stricter() {
    return this;
  }
}
