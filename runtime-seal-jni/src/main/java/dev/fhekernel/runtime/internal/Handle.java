package dev.fhekernel.runtime.internal;

import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.function.Consumer;

/**
 * Owns native memory. It is freed once the handle is closed or forgotten, and no call is using it.
 */
final class Handle<T> {
  private static final Cleaner CLEANER = Cleaner.create();

  /** Work on the native object. */
  interface Use<T, R, E extends Exception> {
    R apply(T value) throws E;
  }

  private final String description;
  private final State<T> state;
  private final Cleaner.Cleanable cleanable;

  Handle(String description, T value, Consumer<T> release) {
    this.description = description;
    state = new State<>(value, release);
    cleanable = CLEANER.register(this, state::close);
  }

  <R, E extends Exception> R use(Use<T, R, E> use) throws E {
    if (!state.enter()) {
      throw new IllegalStateException("Cannot use " + description + " after close().");
    }
    try {
      return use.apply(state.value);
    } finally {
      state.leave();
      Reference.reachabilityFence(this);
    }
  }

  void close() {
    cleanable.clean();
  }

  private static final class State<T> {
    private final T value;
    private final Consumer<T> release;
    private boolean open = true;

    /** The calls in progress, and the handle itself while it is open. */
    private int users = 1;

    State(T value, Consumer<T> release) {
      this.value = value;
      this.release = release;
    }

    synchronized boolean enter() {
      users += open ? 1 : 0;
      return open;
    }

    synchronized void leave() {
      if (--users == 0) {
        release.accept(value);
      }
    }

    synchronized void close() {
      open = false;
      leave();
    }
  }
}
