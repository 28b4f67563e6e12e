package dev.fhekernel.processor.rewrite.circuit;

import dev.fhekernel.processor.ir.Polynomial;
import dev.fhekernel.processor.ir.Prices;
import dev.fhekernel.processor.ir.Regime;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Evaluates a long polynomial in spare slots, by Estrin's scheme. Each stretch has a copy of the
 * argument and one short piece of the polynomial, and neighbours are then joined in pairs. That
 * takes about 2·log n products where {@link PatersonStockmeyer} takes 2·√n.
 *
 * @param piece the coefficients in each stretch
 */
record TableSpread(int stride, int stretches, int piece) {
  /** Shorter pieces take the same products, and more rotations. */
  private static final int SHORTEST_PIECE = 4;

  /** The outcome is in one stretch only, and what follows may have to repeat it. */
  private static final double LEAST_GAIN = 1.2;

  /**
   * The cheapest, if that is clearly cheaper than the whole polynomial in each lane.
   *
   * @param period with which the argument repeats by itself. A shorter stride needs copying.
   */
  static Optional<TableSpread> cheapest(Coefficients coefficients, int period, Regime regime) {
    int span = VectorCircuit.periodOf(coefficients.count());
    int narrowest = VectorCircuit.periodOf(coefficients.lanes().size());
    Prices prices = regime.prices();
    double least = priceOf(coefficients.count(), coefficients.areUniform(), prices) / LEAST_GAIN;
    Optional<TableSpread> best = Optional.empty();
    for (int stride : List.of(Math.max(period, narrowest), narrowest)) {
      for (int piece = SHORTEST_PIECE; piece < span; piece *= 2) {
        TableSpread spread = new TableSpread(stride, span / piece, piece);
        double price = spread.price(stride < period, prices);
        if (spread.stretches <= regime.rowSlots() / stride && price < least) {
          least = price;
          best = Optional.of(spread);
        }
      }
    }
    return best;
  }

  /** Whether it pays if the argument repeats for nothing. */
  static boolean mayPay(Coefficients coefficients, Regime regime) {
    return cheapest(coefficients, 1, regime).isPresent();
  }

  private double price(boolean copies, Prices prices) {
    int joins = Integer.numberOfTrailingZeros(stretches);
    return priceOf(piece, false, prices)
        + joins * (2 * (prices.multiply() + prices.relinearize()) + prices.rotate())
        + (copies ? prices.plainMultiply() + joins * prices.rotate() : 0);
  }

  private static double priceOf(int coefficients, boolean areUniform, Prices prices) {
    return PatersonStockmeyer.products(coefficients) * (prices.multiply() + prices.relinearize())
        + (coefficients - 1)
            * (prices.add() + (areUniform ? prices.add() : prices.plainMultiply()));
  }

  int width() {
    return stride * stretches;
  }

  /** Takes an argument that is in every stretch. The outcome is in the first. */
  Gate apply(Gates gates, Gate x, Coefficients coefficients) {
    Gate value = PatersonStockmeyer.apply(gates, x, pieces(coefficients));
    Gate power = x;
    for (int exponent = 1; exponent < piece / 2; exponent *= 2) {
      power = gates.multiply(power, power);
    }
    for (int joined = 1; joined < stretches; joined *= 2) {
      power = gates.multiply(power, power);
      value = gates.add(value, gates.multiply(gates.rotate(value, joined * stride), power));
    }
    return value;
  }

  private Coefficients pieces(Coefficients whole) {
    List<Polynomial> lanes = new ArrayList<>();
    for (int stretch = 0; stretch < stretches; stretch++) {
      int first = stretch * piece;
      Map<Polynomial, Polynomial> cut = new HashMap<>();
      whole.distinct().forEach(table -> cut.put(table, table.piece(first, piece)));
      for (int lane = 0; lane < stride; lane++) {
        lanes.add(lane < whole.lanes().size() ? cut.get(whole.lanes().get(lane)) : null);
      }
    }
    return Coefficients.of(lanes);
  }
}
