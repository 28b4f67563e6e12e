package dev.fhekernel.runtime.internal.plan;

import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Fills the slots of a plaintext in bulk. Its atoms are read once, into runs of evenly spaced
 * values, so a row or a diagonal of a matrix is one loop over an array.
 */
public final class SlotGather {
  // The sources of a run that are not parameters.
  private static final int CLEAR = -1;
  private static final int FIXED = -2;

  /** A run is its first slot, its length, its source, its first index there, and its stride. */
  private static final int RUN = 5;

  private final int[] runs;
  private final long[] fixed;

  /** 0 for reals, which are not reduced. */
  private final long modulus;

  /** For the first so many slots. */
  public SlotGather(Plan plan, Operation.Plaintext plaintext, int slots) {
    modulus = plan.parameters().areForReals() ? 0 : plan.parameters().plainModulus();
    int[] sources = new int[slots];
    int[] indices = new int[slots];
    LongStream.Builder values = LongStream.builder();
    for (int slot = 0, fixedSoFar = 0; slot < slots; slot++) {
      Atom atom = plan.circuit().atomAt(plaintext, slot);
      if (atom instanceof Atom.Argument argument) {
        sources[slot] = argument.parameter();
        indices[slot] = argument.index();
      } else if (atom instanceof Atom.Clear clear) {
        sources[slot] = CLEAR;
        indices[slot] = clear.step();
      } else {
        sources[slot] = FIXED;
        indices[slot] = fixedSoFar++;
        values.add(plan.inSlot(atom, atom.valueIn(new long[0][], new long[0])));
      }
    }
    fixed = values.build().toArray();
    runs = runsOf(sources, indices);
  }

  private static int[] runsOf(int[] sources, int[] indices) {
    IntStream.Builder runs = IntStream.builder();
    for (int start = 0, end; start < sources.length; start = end) {
      int stride = start + 1 < sources.length ? indices[start + 1] - indices[start] : 0;
      end = start + 1;
      while (end < sources.length
          && sources[end] == sources[start]
          && indices[end] - indices[end - 1] == stride) {
        end++;
      }
      runs.add(start).add(end - start).add(sources[start]).add(indices[start]).add(stride);
    }
    return runs.build().toArray();
  }

  /** Writes what {@link Plan#inSlot} gives for each slot, from a position on. */
  public void fill(long[][] arguments, long[] clear, long[] out, int at) {
    for (int run = 0; run < runs.length; run += RUN) {
      int first = at + runs[run];
      int end = first + runs[run + 1];
      int source = runs[run + 2];
      int stride = runs[run + 4];
      long[] values = source == FIXED ? fixed : source == CLEAR ? clear : arguments[source];
      for (int slot = first, index = runs[run + 3]; slot < end; slot++, index += stride) {
        out[slot] = modulus == 0 ? values[index] : reduced(values[index]);
      }
    }
  }

  /** Most values are smaller than the modulus, and need neither a division nor a branch by sign. */
  private long reduced(long value) {
    long lifted = value + ((value >> (Long.SIZE - 1)) & modulus);
    return lifted >= 0 && lifted < modulus ? lifted : Math.floorMod(value, modulus);
  }
}
