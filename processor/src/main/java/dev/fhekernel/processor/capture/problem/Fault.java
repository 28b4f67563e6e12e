package dev.fhekernel.processor.capture.problem;

import com.sun.source.util.TreePath;
import java.util.Optional;

/** A problem in a kernel's body. It learns where it is as it passes up through the interpreter. */
public final class Fault extends RuntimeException {
  private static final long serialVersionUID = 1;

  private transient TreePath place;
  private transient TreePath call;
  private boolean excusable;

  Fault(String message, boolean excusable) {
    super(message, null, false, false);
    this.excusable = excusable;
  }

  /** Whether it is an exception of Java's, which does no harm in code that no input reaches. */
  public boolean isExcusable() {
    return excusable;
  }

  /** Notes that some input may reach it. */
  public Fault inexcusable() {
    excusable = false;
    return this;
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
