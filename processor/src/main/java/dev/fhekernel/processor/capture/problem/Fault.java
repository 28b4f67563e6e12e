package dev.fhekernel.processor.capture.problem;

import com.sun.source.util.TreePath;
import java.util.Optional;

/** A problem in a kernel's body. It learns where it is as it passes up through the interpreter. */
public final class Fault extends RuntimeException {
  private static final long serialVersionUID = 1;

  private transient TreePath place;
  private transient TreePath call;

  Fault(String message) {
    super(message, null, false, false);
  }

  /** Sets the place, unless an inner expression has. */
  public Fault at(TreePath path) {
    place = place == null ? path : place;
    return this;
  }

  /** Notes a call that led here. The last one noted is the kernel's own. */
  public Fault within(TreePath path) {
    call = path;
    return this;
  }

  public Optional<TreePath> place() {
    return Optional.ofNullable(place);
  }

  public Optional<TreePath> call() {
    return Optional.ofNullable(call);
  }
}
