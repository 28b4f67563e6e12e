package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;

import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.PlanWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TwoRowPlansTest {
  private static final String PARAMETERS =
      "@Secret(shape = 4000, min = 0, max = 3) int[] a, @Secret(shape = 4000, min = 0, max = 3) int[] b";

  @TempDir Path folder;

  private static String each(String expression) {
    return "@FheKernel(degree = 4096) static int[] k(%s) { int[] r = new int[4000]; for (int i = 0; i < 4000; i++) r[i] = %s; return r; }"
        .formatted(PARAMETERS, expression);
  }

  @Test
  void resultsWiderThanARowShareOneCiphertext() throws Exception {
    Plan plan = Simulation.checked(each("a[i] * b[i] + a[i]"), folder).plan();
    assertThat(plan.parameters().packsCoefficients()).isFalse();
    assertThat(plan.circuit().all(Operation.Input.class)).hasSize(2);
    assertThat(plan.circuit().outputs()).hasSize(1);
    assertThat(plan.circuit().rotationSteps()).isEmpty();
  }

  @Test
  void aSumOverBothRowsSwapsThemOnce() throws Exception {
    String kernel =
        "@FheKernel(degree = 8192) static int k(@Secret(shape = 8000, min = 0, max = 1) int[] a, @Secret(shape = 8000, min = 0, max = 1) int[] b,"
            + " @Secret(shape = 8000, min = 0, max = 1) int[] c) { int s = 0; for (int i = 0; i < 8000; i++) s += a[i] * b[i] * c[i]; return s; }";
    Plan plan = Simulation.checked(kernel, folder).plan();
    assertThat(plan.circuit().all(Operation.Input.class)).hasSize(3);
    assertThat(plan.circuit().rotationSteps()).contains(Operation.Rotate.SWAP);
  }

  @Test
  void requestsThatFillBothRowsServeAChangedMethod() throws Exception {
    String plan = PlanWriter.write(Simulation.checked(each("a[i] * b[i]"), folder).plan());
    Simulation changed =
        Simulation.keeping(plan, each("i < 3 ? a[3999 - i] + b[i] : 0"), folder, "KKernel");
    assertThat(changed.errors()).isEmpty();
    changed.check("Sample", 4);
  }
}
