package dev.fhekernel.processor.ir;

import java.util.concurrent.CompletableFuture;

/** Runs work that recurses along a kernel's longest chain, which an ordinary stack cannot hold. */
public final class DeepStack {
  /** Only the part that is used takes memory. */
  private static final long BYTES = 1L << 30;

  private DeepStack() {}

  public static void run(Runnable work) {
    CompletableFuture.runAsync(work, task -> new Thread(null, task, "fhekernel", BYTES).start())
        .join();
  }
}
