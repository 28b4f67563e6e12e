package dev.fhekernel.processor.ir;

/** A kernel cannot be compiled as a whole. The message says why and what to change. */
public class KernelRefusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  public KernelRefusal(String message) {
    super(message);
  }
}
