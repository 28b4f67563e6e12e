package dev.fhekernel.runtime.internal.plan;

/** A text is not a plan. The message says where and why. */
public final class PlanFormatException extends RuntimeException {
  private static final long serialVersionUID = 1;

  PlanFormatException(String message) {
    super(message);
  }
}
