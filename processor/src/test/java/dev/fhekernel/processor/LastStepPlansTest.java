package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;

import dev.fhekernel.runtime.internal.plan.LastStep;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.PlanWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Plans that end in blinded lists. */
class LastStepPlansTest {
  private static final String DOT =
      "@FheKernel%s static %s k(@Secret(shape = 6, min = 0, max = 255) int[] x, @Plain(shape = 6, min = 0, max = 99) int[] w,"
          + " @Plain(min = 1, max = 500) int p) { int s = Fhe.sum(Fhe.multiply(x, w)); return %s; }";
  private static final String ABOVE = DOT.formatted("", "boolean", "s > 1000");

  @TempDir private Path folder;

  private static LastStep stepOf(Plan plan) {
    return plan.circuit().listingOf(plan.circuit().results().get(0)).orElseThrow().step();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "boolean; s > 1000; 1001",
        "boolean; s >= 151000; 471",
        "boolean; s < p; 500",
        "boolean; s == 77777; 1",
        "boolean; 40 <= s && s <= 49; 10",
        "int; s < 10 ? 7 : s < 100 ? 8 : 9; 200",
        "int; s > 150000 ? 5 : -2; 1470",
        "int; s / 1000; 300942",
        "int; (int) Math.sqrt(s); 302942"
      })
  void aListHasTheFewestPlacesThatTheBoundsAllow(String type, String step, int places)
      throws Exception {
    assertThat(stepOf(Simulation.checked(DOT.formatted("", type, step), folder).plan()).places())
        .isEqualTo(places);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "; int; s / p",
        "; int; s > p ? s % 7 : p",
        "; boolean; x[0] >= 18 && s < 900",
        "; int[]; new int[] {s / 100, s % 100, s}",
        "; int; x[1] > 9 ? Math.abs(s - 70000) / 9 : -1",
        "; int; w[s / 30000]",
        "; int; (byte) s",
        "; int; (short) (s + p) / 64",
        "(layout = Layout.NATURAL); int; s / 100",
        "(layout = Layout.PER_PARAMETER, optimizer = Optimizer.NONE); boolean; s * 0.01 > 5.5"
      })
  void otherStepsAgreeWithTheirMethods(String members, String type, String step) throws Exception {
    Plan plan =
        Simulation.checked(DOT.formatted(members == null ? "" : members, type, step), folder)
            .plan();
    assertThat(plan.circuit().all(Operation.Blind.class)).isNotEmpty();
  }

  @Test
  void aListMustHaveItsSubjectInEverySlot() throws Exception {
    String kernel =
        "@FheKernel static int[] k(@Secret(shape = 2, min = 0, max = 2000) int[] x, @Plain(min = 0, max = 9) int p) {"
            + " return new int[] {x[0] > p + 1990 ? 1 : 0, x[1] > p + 1990 ? 1 : 0}; }";
    String text = PlanWriter.write(Simulation.checked(kernel, folder).plan());
    String edited =
        text.replace("period 1", "period 2")
            .replaceFirst("input x\\[0]", "$0 x[1]")
            .replaceFirst("input x\\[1]", "$0 x[1]")
            .replaceAll("list f0 0", "$0 1");
    assertThat(Simulation.keeping(edited, kernel, folder).errors().get("Sample"))
        .contains("do not all hold its subject");
  }

  @Test
  void aKeptPlanServesARespellingAndIsRefittedToAnotherThreshold() throws Exception {
    Plan plan = Simulation.checked(ABOVE, folder).plan();
    String text = PlanWriter.write(plan);
    assertThat(
            Simulation.keeping(text, ABOVE.replace("s > 1000", "!(s - 1 < 1000)"), folder).errors())
        .isEmpty();
    String other = ABOVE.replace("1000", "1001");
    assertThat(Simulation.keeping(text, other, folder).errors()).isNotEmpty();
    Simulation refitted = Simulation.keeping(text, other, folder, "KKernel");
    assertThat(refitted.errors()).isEmpty();
    Plan successor = refitted.compiled().get("Sample").plan();
    assertThat(stepOf(successor).count()).isEqualTo(1002);
    assertThat(successor.circuit().period()).isGreaterThan(0);
    assertThat(successor.circuit().all(Operation.Input.class))
        .isEqualTo(plan.circuit().all(Operation.Input.class));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "count 1001; count 1000; compute what the method does",
        "(?m)^(v\\d+ = rotate v\\d+) 1$; $1 2; compute what the method does",
        "ciphertexts \\d+; ciphertexts 9; not those that its lists take",
        "(list f0[ 0-9]*); $1 $1; lists something that is no result",
        "(?m)^(v\\d+) = blind (v\\d+).*$; $1 = negate $2; could leak"
      })
  void anEditThatIsWrongOrLeaksIsRefused(String pattern, String replacement, String why)
      throws Exception {
    String text = PlanWriter.write(Simulation.checked(ABOVE, folder).plan());
    String edited = text.replaceFirst(pattern, replacement == null ? "" : replacement);
    assertThat(edited).isNotEqualTo(text);
    assertThat(Simulation.keeping(edited, ABOVE, folder).errors().get("Sample")).contains(why);
  }
}
