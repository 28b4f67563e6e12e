package dev.fhekernel.processor.capture;

import dev.fhekernel.FheKernel;
import dev.fhekernel.Plain;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.ir.BatchingPrimes;
import dev.fhekernel.processor.ir.KernelOptions;
import java.util.Set;
import javax.lang.model.element.ExecutableElement;

/** Reads and checks the members of {@code @FheKernel}. */
final class OptionsReader {
  private static final int LEAST_DEGREE = 2048;
  private static final Set<Integer> DEGREES = Set.of(0, LEAST_DEGREE, 4096, 8192, 16384, 32768);
  private static final Set<Integer> SECURITY_LEVELS = Set.of(128, 192, 256);

  private final ErrorReporter reporter;

  OptionsReader(ErrorReporter reporter) {
    this.reporter = reporter;
  }

  KernelOptions read(ExecutableElement method) {
    FheKernel kernel = method.getAnnotation(FheKernel.class);
    if (!DEGREES.contains(kernel.degree())) {
      report(method, "degree", Problem.DEGREE.message(kernel.degree()));
    } else if (kernel.modulus() != 0) {
      checkModulus(method, kernel.modulus(), kernel.degree());
    }
    if (!SECURITY_LEVELS.contains(kernel.security())) {
      report(method, "security", Problem.SECURITY.message(kernel.security()));
    }
    if (kernel.maxRotationKeys() < 0) {
      report(method, "maxRotationKeys", Problem.ROTATION_KEYS.message(kernel.maxRotationKeys()));
    }
    if (kernel.batch()
        && method.getParameters().stream().allMatch(p -> p.getAnnotation(Plain.class) != null)) {
      report(method, "batch", Problem.BATCH_WITHOUT_SECRET.message());
    }
    return new KernelOptions(
        kernel.modulus(),
        kernel.goal(),
        kernel.layout(),
        kernel.batch(),
        kernel.scheme(),
        kernel.degree(),
        kernel.defaultPrimes(),
        kernel.publicKey(),
        kernel.security(),
        kernel.maxRotationKeys(),
        kernel.optimizer());
  }

  private void checkModulus(ExecutableElement method, long modulus, int degree) {
    BatchingPrimes usable = BatchingPrimes.forDegree(degree == 0 ? LEAST_DEGREE : degree);
    if (!usable.contains(modulus)) {
      long nearest = usable.nearest(modulus);
      long universal = BatchingPrimes.forDegree(degree).nearest(modulus);
      String better = universal == nearest ? "" : "; " + universal + " also suits deep kernels";
      report(
          method,
          "modulus",
          Problem.UNUSABLE_MODULUS.message(modulus, usable.step(), nearest, better));
    }
  }

  private void report(ExecutableElement method, String member, String message) {
    reporter.error(method, FheKernel.class, member, message);
  }
}
