package dev.fhekernel.processor.emit;

import dev.fhekernel.processor.ir.CompiledKernel;
import dev.fhekernel.runtime.internal.plan.OperationCounts;
import dev.fhekernel.runtime.internal.plan.Parameters;
import java.util.Locale;

/** The one line that the compiler prints about a kernel. */
public final class Summary {
  private Summary() {}

  public static String of(CompiledKernel kernel, double seconds) {
    Parameters parameters = kernel.plan().parameters();
    return String.format(
        Locale.ROOT,
        "%s: %s, degree %d, %d-bit modulus, t = %d. Before: %s. After: %s. About %.2f ms to"
            + " evaluate. Optimized in %.2f s.",
        kernel.declaration().className(),
        parameters.scheme(),
        parameters.degree(),
        parameters.bits(parameters.primes().size()),
        parameters.plainModulus(),
        OperationCounts.of(kernel.before()),
        OperationCounts.of(kernel.plan().circuit()),
        kernel.forecast().evaluateMillis(),
        seconds);
  }
}
