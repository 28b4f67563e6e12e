package dev.fhekernel.processor.ir;

import java.util.Arrays;

/**
 * What a circuit is priced by. Operations are counted by the noise that has built up before them,
 * since each prime that the noise has used up makes the later ones cheaper.
 */
public final class Tally {
  /** The width of one band of noise. */
  public static final int BAND_BITS = 8;

  /** What is counted. */
  public enum Item {
    INPUT,
    OUTPUT,
    ADDITION,
    PLAIN_SUM,
    PRODUCT,
    SQUARE,
    PLAIN_PRODUCT,
    SCALING,
    /** Of a plain factor that depends on the server's arguments. */
    ENCODING,
    RELINEARIZATION,
    ROTATION,
    /** A further rotation of the same ciphertext. */
    HOISTED_ROTATION
  }

  /**
   * What the circuit asks of its parameters, and its shape.
   *
   * @param noiseBits by how much the noise of its outputs exceeds that of its inputs
   * @param width the slots that it needs
   * @param scalars how many of its operations compute a single term
   * @param depth the most operations of any kind on one path
   */
  public record Demands(double noiseBits, int width, int rotationKeys, int scalars, int depth) {}

  private static final int ITEMS = Item.values().length;

  private final int[] totals = new int[ITEMS];
  private int[] counts = new int[4 * ITEMS];

  public void add(Item item, double noiseBits, int count) {
    int place = ((int) noiseBits / BAND_BITS) * ITEMS + item.ordinal();
    if (place >= counts.length) {
      counts = Arrays.copyOf(counts, 2 * (place / ITEMS) * ITEMS);
    }
    counts[place] += count;
    totals[item.ordinal()] += count;
  }

  public int bands() {
    return counts.length / ITEMS;
  }

  public int count(Item item, int band) {
    return counts[band * ITEMS + item.ordinal()];
  }

  public int total(Item... items) {
    return Arrays.stream(items).mapToInt(item -> totals[item.ordinal()]).sum();
  }
}
