package dev.fhekernel.processor.toolchain;

/** Native code could not be built. The message says why, and what to do. */
public final class ToolchainFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  ToolchainFailure(String message) {
    super(message);
  }

  ToolchainFailure(String message, Throwable cause) {
    super(message + ": " + cause, cause);
  }
}
