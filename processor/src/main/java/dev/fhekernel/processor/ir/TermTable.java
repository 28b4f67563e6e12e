package dev.fhekernel.processor.ir;

import java.util.ArrayList;
import java.util.List;

/**
 * Operations by their kind and two numbers. A search makes millions, so the table holds numbers
 * alone: a lookup reads one place in memory, and the collector has no entries to move.
 */
final class TermTable {
  private static final int NUMBER_BITS = 30;
  private static final long MIXER = 0x9E3779B97F4A7C15L;

  private final List<Term> terms = new ArrayList<>();

  /**
   * Pairs of a key and a position among the terms. A free one has the key 0, as half at least do.
   */
  private long[] places = new long[128];

  /** The numbers are natural, and no greater than a term's id can be in any heap. */
  static long keyOf(Term.Kind kind, int first, int second) {
    return ((((kind.ordinal() + 1L) << NUMBER_BITS) | first) << NUMBER_BITS) | second;
  }

  int size() {
    return terms.size();
  }

  /** Null if there is none. */
  Term find(long key) {
    int place = placeOf(key);
    return places[place] == 0 ? null : terms.get((int) places[place + 1]);
  }

  /** Takes a key that is new, and returns the term. */
  Term add(long key, Term term) {
    put(key, terms.size());
    terms.add(term);
    if (4L * terms.size() > places.length) {
      long[] old = places;
      places = new long[2 * old.length];
      for (int i = 0; i < old.length; i += 2) {
        if (old[i] != 0) {
          put(old[i], old[i + 1]);
        }
      }
    }
    return term;
  }

  private void put(long key, long position) {
    int place = placeOf(key);
    places[place] = key;
    places[place + 1] = position;
  }

  /** Where the key is, or else the free place where it belongs. */
  private int placeOf(long key) {
    int mask = places.length - 2;
    long hash = (key ^ (key >>> (NUMBER_BITS - 1))) * MIXER;
    int place = (int) (hash >>> Long.numberOfLeadingZeros(mask)) & mask;
    while (places[place] != 0 && places[place] != key) {
      place = (place + 2) & mask;
    }
    return place;
  }
}
