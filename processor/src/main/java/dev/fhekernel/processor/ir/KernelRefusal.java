package dev.fhekernel.processor.ir;

/** A kernel cannot be compiled as a whole. The message says why and what to change. */
public class KernelRefusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  public KernelRefusal(String message) {
    super(message);
  }

  /** No secure parameters hold the circuit, which its deepest expression is to blame for. */
  public static final class TooDeep extends KernelRefusal {
    private static final long serialVersionUID = 1;

    public TooDeep(String message) {
      super(message);
    }
  }
}
