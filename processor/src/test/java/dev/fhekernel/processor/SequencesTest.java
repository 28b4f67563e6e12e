package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.fhekernel.runtime.internal.plan.OperationCounts;
import dev.fhekernel.runtime.internal.plan.PlanWriter;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Loops whose turns depend on one another take about log n products, and so do long tables. */
class SequencesTest {
  private static final String SEARCH =
      """
      @FheKernel(name = "Search") static int k(@Secret(min = 0, max = 15) int key,
          @Secret(shape = 27, min = 0, max = 15) int[] keys, @Plain(shape = 27, min = 0, max = 99) int[] values) {
        %s
      }
      """;
  private static final String FIRST =
      "for (int i = 0; i < 27; i++) { if (keys[i] == key) { return values[i]; } } return -1;";
  private static final String RUNNING =
      """
      @FheKernel(name = "%s") static int[] k(@Secret(shape = %d, min = 0, max = 1) int[] flags,
          @Secret(shape = %2$d, min = 0, max = 99) int[] x) {
        int[] totals = new int[x.length];
        for (int i = 0, total = 0; i < x.length; i++) { %s totals[i] = total; }
        return totals;
      }
      """;
  private static final String RESETTING =
      RUNNING.formatted("Resetting", 28, "if (flags[i] == 1) { total = 0; } total += x[i];");
  private static final String TOTALLING =
      RUNNING.formatted("Totalling", 300, "total += flags[i] * x[i];");
  private static final String LONG_TABLE =
      """
      @FheKernel(name = "Table%s", scheme = Scheme.%1$s) static int k(
          @Secret(shape = 3, min = 0, max = 15) int[] a, @Secret(shape = 3, min = 0, max = 15) int[] b, byte y) {
        return (a[0] * b[0] + a[1] + a[2] + b[1] + b[2]) / 7 * y + a[1] * b[2] * y;
      }
      """;

  @TempDir private Path folder;

  private OperationCounts counts(String kernel) throws Exception {
    return OperationCounts.of(Simulation.checked(kernel, folder).plan().circuit());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        FIRST,
        "int i = 0; while (i < 27 && keys[i] != key) { i++; } return i;",
        "int r = 0; for (int i = 0; i < 27; i++) { if (keys[i] == key) { r = values[i]; } } return r;",
        "int r = -1; for (int i = 0; i < 27; i++) { if (r < 0 && keys[i] == key) { r = i; } } return r;",
        "int r = 0; boolean found = false; for (int i = 0; i < 27; i++)"
            + " { if (!found && keys[i] == key) { r = values[i]; found = true; } } return r;"
      })
  void aSearchTakesOneComparisonAndLogNProducts(String body) throws Exception {
    assertThat(counts(SEARCH.formatted(body)).multiplications()).isAtMost(7);
  }

  @Test
  void aKeptSearchIsProvedForItsMethodAlone() throws Exception {
    String method = SEARCH.formatted(FIRST);
    String plan = PlanWriter.write(Simulation.checked(method, folder).plan());
    assertThat(plan).contains("first-match");
    assertThat(Simulation.keeping(plan, method, folder).errors()).isEmpty();
    assertThat(Simulation.keeping(plan, method.replace("return -1", "return 0"), folder).errors())
        .isNotEmpty();
  }

  @Test
  void aTotalWithResetsTakesTwoProductsALevel() throws Exception {
    assertThat(counts(RESETTING).multiplications()).isAtMost(10);
  }

  @Test
  void runningTotalsTakeLogNRotations() throws Exception {
    OperationCounts counts = counts(TOTALLING);
    assertThat(counts.rotations() + counts.plainMultiplications()).isAtMost(12);
  }

  @Test
  void aLongTableTakesTwoProductsALevel() throws Exception {
    OperationCounts counts = counts(LONG_TABLE.formatted("BFV"));
    assertThat(counts.multiplications()).isAtMost(24);
    assertThat(counts.plainMultiplications()).isAtMost(12);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 7})
  void totalsByAFewCategoriesTakeOneProduct(int greatest) throws Exception {
    String kernel =
        """
        @FheKernel static int[] k(@Secret(shape = 20, min = 0, max = %d) int[] kind,
            @Secret(shape = 20, min = 0, max = 999) int[] amount) {
          int[] totals = new int[%1$d + 1];
          for (int i = 0; i < kind.length; i++) { totals[kind[i]] += amount[i]; }
          return totals;
        }
        """;
    assertThat(counts(kernel.formatted(greatest)).multiplicativeDepth()).isEqualTo(1);
  }

  @Test
  void theyDecryptRightlyWithTheBudgetThatWasPredicted() throws Exception {
    Map<String, String> members =
        Map.of(
            "Search", SEARCH.formatted(FIRST),
            "Resetting", RESETTING,
            "Totalling", TOTALLING,
            "TableBFV", LONG_TABLE.formatted("BFV"),
            "TableBGV", LONG_TABLE.formatted("BGV"));
    NativeBuild build =
        new NativeBuild(
            members.entrySet().stream()
                .collect(Collectors.toMap(own -> own.getKey() + "Source", Map.Entry::getValue)),
            folder);
    for (String name : members.keySet()) {
      assertWithMessage(name).that(build.leastGap(name)).isAtLeast(0);
      build.check(name, 3);
    }
  }
}
