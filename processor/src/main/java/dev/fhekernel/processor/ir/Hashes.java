package dev.fhekernel.processor.ir;

import java.util.SplittableRandom;

/** Hashes of structure that are the same in every run, so that compiling is deterministic. */
public final class Hashes {
  private Hashes() {}

  public static long mix(long a, long b) {
    return new SplittableRandom(new SplittableRandom(a).nextLong() ^ b).nextLong();
  }
}
