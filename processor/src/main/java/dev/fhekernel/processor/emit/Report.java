package dev.fhekernel.processor.emit;

import dev.fhekernel.processor.ir.CompiledKernel;

public final class Report {
  private Report() {}

  public static String of(CompiledKernel k) {
    return "";
  }
}
