package dev.fhekernel.processor.rewrite.circuit;

import dev.fhekernel.processor.ir.Prices;

/** What the rewriter minimises. */
public interface CostModel {
  /** That of the CHEHAB RL paper, with its weights of 1, 1 and 1. */
  CostModel PAPER =
      tally ->
          tally.additions()
              + tally.plainSums()
              + 100.0 * (tally.products() + tally.plainProducts() + tally.scalings())
              + 50.0 * tally.rotations()
              + 250.0 * tally.scalars()
              + tally.depth()
              + tally.levels()
              + 1;

  /** A positive cost. */
  double of(Tally tally);

  /** Each level takes more primes, and key switching is quadratic in them. */
  static CostModel priced(Prices prices) {
    return tally -> {
      double growth = 1 + prices.depth() * tally.levels();
      return growth
          * growth
          * (prices.input() * tally.inputs()
              + prices.output() * tally.outputs()
              + prices.add() * (tally.additions() + tally.plainSums() + 2 * tally.scalings())
              + prices.multiply() * tally.products()
              + prices.plainMultiply() * (tally.plainProducts() + tally.plainSums() / 2.0)
              + prices.relinearize() * tally.relinearizations()
              + prices.rotate() * tally.rotations());
    };
  }
}
