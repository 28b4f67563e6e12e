package dev.fhekernel.processor.ir;

/**
 * One scheme, as the rewriter sees it.
 *
 * @param prices at a plausible choice of parameters, as a hint for the policy
 * @param rowSlots the widest vector
 * @param costModel what a whole circuit costs, at the parameters that it forces
 */
public record Regime(Prices prices, int rowSlots, CostModel costModel) {
  public Regime with(CostModel other) {
    return new Regime(prices, rowSlots, other);
  }

  public Regime withRowsOf(int slots) {
    return new Regime(prices, slots, costModel);
  }
}
