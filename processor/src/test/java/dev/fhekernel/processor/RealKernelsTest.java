package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.fhekernel.processor.ir.Resources;
import dev.fhekernel.runtime.internal.plan.OperationCounts;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.PlanWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Kernels of reals as far as their plans, and those plans when they are kept or changed. */
class RealKernelsTest {
  private static final String SCORE =
      """
      @FheKernel(tolerance = 1e-3, layout = Layout.NATURAL) static double k(@Secret(shape = 8, min = -1, max = 1) double[] x, @Plain(shape = 8, min = -1, max = 1) double[] w) {
        double s = 0;
        for (int i = 0; i < x.length; i++) s += x[i] * w[i];
        return s * 0.75;
      }
      """;

  @TempDir Path folder;

  @TestFactory
  Stream<DynamicTest> eachPlanFollowsItsMethod() throws IOException {
    Map<String, String> members = new LinkedHashMap<>();
    for (String text : Resources.text(getClass(), "reals.txt").split("\n\n", -1)) {
      String name = "Case" + members.size();
      members.put(name, text.replace("# ", "// ").replace(" k(", " k" + name + "("));
    }
    Simulation simulation = new Simulation(members, folder);
    return members.keySet().stream()
        .map(
            name ->
                dynamicTest(
                    members.get(name).lines().findFirst().orElseThrow(),
                    () -> {
                      assertThat(simulation.errors().get(name)).isNull();
                      simulation.check(name, 40);
                    }));
  }

  @Test
  void aMeanIsRepeatedByItsOwnFoldAndALayerTakesFewPlaintexts() throws Exception {
    String centered =
        "@FheKernel(tolerance = 1e-3) static double[] k(@Secret(shape = 1000, min = 0, max = 9) double[] x) {"
            + " double mean = Arrays.stream(x).sum() / 1000; return Arrays.stream(x).map(v -> v - mean).toArray(); }";
    OperationCounts counts =
        OperationCounts.of(Simulation.checked(centered, folder).plan().circuit());
    assertThat(List.of(counts.inputs(), counts.rotations())).containsExactly(1, 10).inOrder();
    String layer =
        "@FheKernel(tolerance = 1e-2) static double[] k(@Secret(shape = 100, min = 0, max = 1) double[] x) { double[] y = new double[50];"
            + " for (int i = 0; i < 50; i++) for (int j = 0; j < 100; j++) y[i] += Math.sin(i * j + 1) * (x[j] * x[j]); return y; }";
    assertThat(
            OperationCounts.of(Simulation.checked(layer, folder).plan().circuit())
                .plainMultiplications())
        .isAtMost(10);
  }

  @Test
  void aPlanIsKeptUnderAWiderToleranceAndRefittedToAnotherMethod() throws Exception {
    Plan plan = Simulation.checked(SCORE, folder).plan();
    String text = PlanWriter.write(plan);
    assertThat(
            Simulation.keeping(text, SCORE.replace("1e-3", "1e-2"), folder)
                .compiled()
                .get("Sample")
                .plan())
        .isEqualTo(plan);
    assertThat(errorOf(text, SCORE.replace("1e-3", "1e-4")))
        .contains("its tolerance is wider than the method's");
    assertThat(errorOf(text, SCORE.replace("0.75", "0.5")))
        .contains("it does not compute what the method does. With x = {");
    assertThat(errorOf(text, SCORE.replace("0.75", "0.750001")))
        .contains("it cannot be shown to compute");
    Simulation refitted = Simulation.keeping(text, SCORE.replace("0.75", "0.5"), folder, "KKernel");
    assertThat(refitted.compiled().get("Sample").plan().parameters()).isEqualTo(plan.parameters());
    refitted.check("Sample", 10);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "scale \\d+ | scale 65536 | its error could exceed its tolerance",
        "scale \\d+ | scale 1152921504606846976 | its error could exceed its tolerance",
        "rerandomize (v\\d+) | add $1 $1 | it does not compute",
        "rescale | switch-modulus | its error could exceed its tolerance",
        "rerandomize | conceal | does not suit CKKS",
        "plaintext 1 0 | plaintext 1 1 | its spare slots are not cleared"
      })
  void aChangedPlanIsRefused(String from, String to, String why) throws Exception {
    // So long a sum is folded, which leaves spare slots to clear.
    String score = SCORE.replace("shape = 8", "shape = 64");
    String text = PlanWriter.write(Simulation.checked(score, folder).plan());
    String changed = text.replaceFirst(from, to);
    assertThat(changed).isNotEqualTo(text);
    assertThat(errorOf(changed, score)).contains(why);
  }

  private String errorOf(String plan, String members) throws IOException {
    return Simulation.keeping(plan, members, folder).errors().get("Sample");
  }
}
