package dev.fhekernel.processor.emit;

import dev.fhekernel.processor.ir.CompiledKernel;
import dev.fhekernel.runtime.internal.plan.OperationCounts;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.SecurityTable;
import java.util.Locale;

/** The one line that the compiler prints about a kernel. */
public final class Summary {
  private Summary() {}

  public static String of(CompiledKernel kernel, double seconds) {
    Parameters parameters = kernel.plan().parameters();
    return String.format(
        Locale.ROOT,
        "%s: %s, degree %d, %d-bit modulus, t = %d. %s Before: %s. After: %s. About %.2f ms"
            + " to evaluate. Optimized in %.2f s.",
        kernel.declaration().className(),
        parameters.scheme(),
        parameters.degree(),
        parameters.bits(parameters.primes().size()),
        parameters.plainModulus(),
        security(parameters),
        OperationCounts.of(kernel.before()),
        OperationCounts.of(kernel.plan().circuit()),
        kernel.forecast().evaluateMillis(),
        seconds);
  }

  /** A sentence on which security table the primes keep to. */
  public static String security(Parameters parameters) {
    int security = parameters.security();
    int limit = SecurityTable.GUIDELINES_2024.mostBits(security, parameters.degree());
    String sentence =
        SecurityTable.GUIDELINES_2024.allows(parameters)
            ? "Security is %d bits by the 2024 table, which allows a %d-bit modulus."
            : "Security is %d bits only by the 2018 table: the 2024 table allows a %d-bit modulus.";
    return String.format(Locale.ROOT, sentence, security, limit);
  }
}
