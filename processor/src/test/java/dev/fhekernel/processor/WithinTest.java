package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.fhekernel.Fhe;
import dev.fhekernel.processor.ir.CompiledKernel;
import dev.fhekernel.runtime.internal.plan.OperationCounts;
import dev.fhekernel.runtime.internal.plan.PlanWriter;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code Fhe.within} costs, and what becomes of a kept plan that relies on it. */
class WithinTest {
  private static final String NARROW = "Fhe.within(sum, -20, 20)";

  /** It has too many inputs to try them all. */
  private static String kernel(String value) {
    return """
        @FheKernel(optimizer = Optimizer.NONE) static int k(@Secret(shape = 12, min = -9, max = 9) int[] x) {
          int sum = Fhe.sum(x);
          return %s / 7;
        }
        """
        .formatted(value);
  }

  @Test
  void itReturnsItsValueOrThrows() {
    assertThat(Fhe.within(3, 3, 3)).isEqualTo(3);
    assertThat(Fhe.within(Long.MIN_VALUE, Long.MIN_VALUE, 0)).isEqualTo(Long.MIN_VALUE);
    assertThat(Fhe.within(0.5, 0, 1)).isEqualTo(0.5);
    assertThat(assertThrows(IllegalArgumentException.class, () -> Fhe.within(4, 0, 3)))
        .hasMessageThat()
        .isEqualTo("4 is not within [0, 3]");
    assertThrows(IllegalArgumentException.class, () -> Fhe.within(-1L, 0, 3));
    assertThrows(IllegalArgumentException.class, () -> Fhe.within(Double.NaN, 0, 1));
  }

  @Test
  void itCostsWhatBoundsDo(@TempDir Path folder) throws Exception {
    String quotient =
        "@FheKernel static int k(@Secret(min = -%1$d, max = %1$d) int x) { return %2$s / 7; }";
    CompiledKernel trusted =
        Simulation.checked(quotient.formatted(40, "Fhe.within(x, -20, 20)"), folder);
    CompiledKernel bounded = Simulation.checked(quotient.formatted(20, "x"), folder);
    assertThat(OperationCounts.of(trusted.plan().circuit()))
        .isEqualTo(OperationCounts.of(bounded.plan().circuit()));
  }

  @Test
  void aKeptPlanHoldsOnlyWhileTheMethodStillThrows(@TempDir Path folder) throws Exception {
    String plan = PlanWriter.write(Simulation.checked(kernel(NARROW), folder).plan());
    for (String same : List.of(NARROW, "Fhe.within(x[0] - x[0] + sum, -20, 20)")) {
      assertThat(Simulation.keeping(plan, kernel(same), folder).errors()).isEmpty();
    }
    for (String wider : List.of("Fhe.within(sum, -20, 21)", "sum")) {
      assertThat(Simulation.keeping(plan, kernel(wider), folder).errors().get("Sample"))
          .contains("cannot be used");
    }
  }

  @Test
  void tryingAllInputsOfAResultIncludesThoseThatDecideAThrow(@TempDir Path folder)
      throws Exception {
    String members =
        """
        @FheKernel static int k(@Secret(min = 0, max = 2000) int x, @Secret(min = 0, max = 3) int y) {
          Fhe.within(y, 1, 3);
          return %s;
        }
        """;
    String plan = PlanWriter.write(Simulation.checked(members.formatted("x"), folder).plan());
    assertThat(Simulation.keeping(plan, members.formatted("x / 1"), folder).errors()).isEmpty();
    assertThat(
            Simulation.keeping(plan, members.formatted("x + x / 1234 - x / 1235"), folder).errors())
        .isNotEmpty();
  }
}
