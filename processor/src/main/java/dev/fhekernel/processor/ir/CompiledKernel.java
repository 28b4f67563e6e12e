package dev.fhekernel.processor.ir;

import java.util.List;

/**
 * A checked plan, and how it came about.
 *
 * @param rewrites the names of the rules applied, in order
 */
public record CompiledKernel(Plan plan, Forecast forecast, List<String> rewrites) {
  public CompiledKernel {
    rewrites = List.copyOf(rewrites);
  }
}
