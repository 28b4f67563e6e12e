package dev.fhekernel.processor.emit;

import dev.fhekernel.Layout;
import dev.fhekernel.Optimizer;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.ir.CompiledKernel;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.processor.ir.LineCost;
import dev.fhekernel.processor.lower.Lowering;
import dev.fhekernel.runtime.KernelInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What to tell the author of a kernel that will disappoint. */
public final class CostAdvice {
  /** What {@code @SuppressWarnings} takes to silence it. */
  public static final String SUPPRESSION = "fhekernel:cost";

  private static final double MOST_MILLIS = 1000;

  /** From this depth on, the parameters cost more than the number of operations does. */
  private static final int DEEP = 8;

  private CostAdvice() {}

  /** The advice, as it is said on the costliest line. */
  public static Optional<String> warningOn(CompiledKernel kernel) {
    List<LineCost> lines = kernel.findings().lines();
    return adviceOn(kernel)
        .map(
            advice ->
                Problem.COSTLY.message(
                    advice, lines.isEmpty() ? 100 : lines.get(0).percentOf(lines), SUPPRESSION));
  }

  /** Empty unless the kernel is slow or its keys are large. */
  public static Optional<String> adviceOn(CompiledKernel kernel) {
    KernelInfo info = kernel.info();
    boolean hasLargeKeys = info.evaluationKeyBytes() > Lowering.LARGE_KEY_BYTES;
    List<String> costs = new ArrayList<>();
    if (info.predictedMillis() > MOST_MILLIS) {
      costs.add(
          String.format(
              Locale.ROOT,
              "is predicted to take %.1f s on %s",
              info.predictedMillis() / 1000,
              Summary.MACHINE));
    }
    if (hasLargeKeys) {
      costs.add("needs " + Summary.bytes(info.evaluationKeyBytes()) + " of evaluation keys");
    }
    return costs.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "%s %s. %s"
                .formatted(
                    kernel.declaration().displayName(),
                    String.join(", and ", costs),
                    String.join(" ", remedies(kernel, hasLargeKeys))));
  }

  private static List<String> remedies(CompiledKernel kernel, boolean hasLargeKeys) {
    KernelOptions options = kernel.declaration().options();
    KernelInfo info = kernel.info();
    List<String> remedies = new ArrayList<>();
    if (options.optimizer() == Optimizer.NONE || options.layout() == Layout.NATURAL) {
      remedies.add("Leave its optimizer and layout at their defaults.");
    }
    if (options.isReal()) {
      remedies.add(
          "A wider tolerance needs shorter approximations, and so do narrower ranges, which Fhe.within can state.");
    } else if (info.multiplicativeDepth() >= DEEP) {
      remedies.add(
          "It is "
              + info.multiplicativeDepth()
              + " products deep. Comparing or dividing a computed value is the usual cause: narrow that value's range, make"
              + " it the kernel's last step, or return the value and finish on the client.");
    } else {
      remedies.add("Narrow the bounds of its inputs, or give each call less to do.");
    }
    if (hasLargeKeys && info.rotationKeys() > 2) {
      remedies.add("A maxRotationKeys below " + info.rotationKeys() + " trades keys for time.");
    }
    if (!options.batch()) {
      remedies.add("For many calls, batch = true shares the cost among thousands of rows.");
    }
    return remedies;
  }
}
