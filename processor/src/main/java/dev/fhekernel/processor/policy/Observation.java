package dev.fhekernel.processor.policy;

/**
 * A state as the network sees it. The first token is CLS, and the next ones stand for the
 * locations, or pad their places.
 */
public final class Observation {
  private final long[] tokens;
  private final long[] segments;
  private final float[] features;
  private final float[] context;
  private final long[] moves;
  private final float[] effects;

  Observation(
      long[] tokens,
      long[] segments,
      float[] features,
      float[] context,
      long[] moves,
      float[] effects) {
    this.tokens = tokens;
    this.segments = segments;
    this.features = features;
    this.context = context;
    this.moves = moves;
    this.effects = effects;
  }

  public long[] tokens() {
    return tokens;
  }

  /** For each token, 1 + the location that it describes. */
  public long[] segments() {
    return segments;
  }

  /** For each token, {@link Tokenizer#FEATURES} numbers. */
  public float[] features() {
    return features;
  }

  /** The prices, the layout and the progress, which every token sees. */
  public float[] context() {
    return context;
  }

  /** The action of each move that applies. */
  public long[] moves() {
    return moves;
  }

  /** For each of those, {@link Tokenizer#EFFECTS} numbers. */
  public float[] effects() {
    return effects;
  }
}
