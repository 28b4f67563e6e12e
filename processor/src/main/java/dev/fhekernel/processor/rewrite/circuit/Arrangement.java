package dev.fhekernel.processor.rewrite.circuit;

import dev.fhekernel.Layout;
import java.util.Optional;

/** How secrets may lie in a request: as a layout allows, or else just as they are stored. */
public record Arrangement(Layout layout, Optional<StoredInputs> stored) {
  public static Arrangement of(Layout layout) {
    return new Arrangement(layout, Optional.empty());
  }

  /** Whether the server must move secrets to the slots where it needs them. */
  boolean isFixed() {
    return layout == Layout.NATURAL || stored.isPresent();
  }
}
