package dev.fhekernel.processor.lower;

import static dev.fhekernel.processor.lower.SlotPrints.WIDTH;

import dev.fhekernel.processor.program.Interval;
import java.util.Arrays;

/**
 * Intervals by the fingerprints of their values. Every slot of every operation is looked up, and
 * most are not there, so a miss reads one small array. Fingerprints are random, and need no hash.
 */
final class RangesByPrint {
  /** Each is 0 if free, and else a few bits of the fingerprint. Under half are taken. */
  private final byte[] tags;

  private final long[] prints;
  private final Interval[] ranges;

  /** It holds at most so many. */
  RangesByPrint(int most) {
    int places = 4 * Integer.highestOneBit(Math.max(1, most));
    tags = new byte[places];
    prints = new long[places * WIDTH];
    ranges = new Interval[places];
  }

  /** Adds a range to what is known of the fingerprint at this position. */
  void narrow(long[] slots, int at, Interval range) {
    int place = placeOf(slots, at);
    ranges[place] = tags[place] == 0 ? range : ranges[place].narrowed(range);
    tags[place] = tagOf(slots, at);
    System.arraycopy(slots, at, prints, place * WIDTH, WIDTH);
  }

  Interval rangeOf(long[] slots, int at) {
    int place = placeOf(slots, at);
    return tags[place] == 0 ? Interval.ALL : ranges[place];
  }

  /** Where it is, or else the free place where it belongs. */
  private int placeOf(long[] slots, int at) {
    int mask = tags.length - 1;
    byte tag = tagOf(slots, at);
    int place = (int) slots[at] & mask;
    while (tags[place] != 0
        && (tags[place] != tag
            || !Arrays.equals(prints, place * WIDTH, (place + 1) * WIDTH, slots, at, at + WIDTH))) {
      place = (place + 1) & mask;
    }
    return place;
  }

  private static byte tagOf(long[] slots, int at) {
    return (byte) (slots[at + 1] | 1);
  }
}
