package dev.fhekernel.processor.ir;

import dev.fhekernel.processor.program.Site;

/** A kernel cannot be compiled. The message says why and what to change. */
public class KernelRefusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  public KernelRefusal(String message) {
    super(message);
  }

  /** One expression is to blame. */
  public static final class At extends KernelRefusal {
    private static final long serialVersionUID = 1;

    private final transient Site site;

    public At(Site site, String message) {
      super(message);
      this.site = site;
    }

    public Site site() {
      return site;
    }
  }
}
