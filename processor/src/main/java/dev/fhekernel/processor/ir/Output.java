package dev.fhekernel.processor.ir;

import java.util.List;

/**
 * How one component of the result is rebuilt from consecutive result cells.
 *
 * @param lengths the length of every array in it, each before those nested in it; so a 2×3 matrix
 *     has 2, 3, 3 and a scalar has none
 * @param cells the number of scalars in it
 * @param min a cell stands for the one value in [min, min + t) that it equals modulo t
 */
public record Output(List<Integer> lengths, int cells, long min) {
  public Output {
    lengths = List.copyOf(lengths);
  }
}
