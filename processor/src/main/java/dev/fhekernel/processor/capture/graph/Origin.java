package dev.fhekernel.processor.capture.graph;

import java.util.List;

/** What made a value, where a later operator can use that. It holds wherever the value does. */
public sealed interface Origin {
  Origin OTHER = new Other();

  /** A condition under which {@code low <= high}, and without which {@code high <= low}. */
  record Ordering(Scalar low, Scalar high) implements Origin {
    Ordering reversed() {
      return new Ordering(high, low);
    }
  }

  /** The greatest or the least of several secrets, which are listed from the deepest. */
  record Extremum(boolean greatest, List<Scalar> parts) implements Origin {}

  /** See {@link #OTHER}. */
  record Other() implements Origin {}
}
