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
  private final float[] legal;

  Observation(long[] tokens, long[] segments, float[] features, float[] context, float[] legal) {
    this.tokens = tokens;
    this.segments = segments;
    this.features = features;
    this.context = context;
    this.legal = legal;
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

  /** For each location, for each rule, 1 if it applies. */
  public float[] legal() {
    return legal;
  }
}
