package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.fhekernel.processor.ir.Resources;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.PlanFormatException;
import dev.fhekernel.runtime.internal.plan.PlanReader;
import dev.fhekernel.runtime.internal.plan.PlanWriter;
import dev.fhekernel.runtime.internal.wire.Bindings;
import dev.fhekernel.runtime.internal.wire.Kind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Plans with values as coefficients: when they are chosen, kept and changed, and on real SEAL. */
class CoefficientPlansTest {
  private static final String LAYER =
      """
      @FheKernel static int[] k(@Secret(shape = 40) byte[] x, @Plain(shape = {6, 40}) byte[][] w) {
        int[] y = new int[6];
        for (int i = 0; i < 6; i++) for (int j = 0; j < 40; j++) y[i] += w[i][j] * x[j];
        return y;
      }
      """;

  @TempDir Path folder;

  @Test
  void theyDecryptRightWithNoMoreNoiseThanPredicted() throws Exception {
    List<String> kernels =
        new ArrayList<>(
            List.of(
                Resources.text(getClass(), "bilinear.txt").replace("# ", "// ").split("\n\n", -1)));
    int written = kernels.size();
    for (int seed = 0; seed < Integer.getInteger("bilinear", 24); seed++) {
      kernels.add(
          RandomBilinearKernel.members(
              seed,
              600,
              "scheme = Scheme.%s, publicKey = %s"
                  .formatted(seed % 2 == 0 ? "BFV" : "BGV", seed % 4 < 2)));
    }
    Map<String, String> members = new LinkedHashMap<>();
    kernels.forEach(
        text ->
            members.put("Case" + members.size(), text.replace(" k(", " k" + members.size() + "(")));
    NativeBuild build = new NativeBuild(members, folder);
    List<Integer> gaps = new ArrayList<>();
    for (int i = 0; i < kernels.size(); i++) {
      String name = "K" + i + "Kernel";
      build.check(name, 4);
      Plan plan = build.kernel(name).plan();
      if (i < written) {
        assertWithMessage(kernels.get(i)).that(plan.parameters().packsCoefficients()).isTrue();
        assertThat(plan.hasRelinearizationKey()).isFalse();
      }
      if (plan.parameters().packsCoefficients()) {
        gaps.add(build.leastGap(name));
        assertWithMessage(kernels.get(i)).that(gaps.get(gaps.size() - 1)).isAtLeast(0);
      }
    }
    Collections.sort(gaps);
    System.out.printf(
        "Bits measured beyond the prediction, in %d plans on coefficients: least %d, median %d%n",
        gaps.size(), gaps.get(0), gaps.get(gaps.size() / 2));
    assertThat(gaps.size() - written).isAtLeast((kernels.size() - written) / 3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"batch = true", "layout = Layout.NATURAL", "optimizer = Optimizer.GREEDY"})
  void someOptionsKeepSlots(String option) throws Exception {
    assertThat(
            Simulation.checked(LAYER.replace("@FheKernel", "@FheKernel(" + option + ")"), folder)
                .plan()
                .parameters()
                .packsCoefficients())
        .isFalse();
  }

  @Test
  void aPlanIsKeptUnderAnotherSpellingAndRefittedToAnotherSum() throws Exception {
    Plan plan = Simulation.checked(LAYER, folder).plan();
    String text = PlanWriter.write(plan);
    for (String spelling :
        List.of("-w[i][39 - (39 - j)] * -x[j]", "x[j] * (i > 9 ? 1 : w[i][j])")) {
      assertThat(
              Simulation.keeping(text, LAYER.replace("w[i][j] * x[j]", spelling), folder)
                  .compiled()
                  .get("Sample")
                  .plan())
          .isEqualTo(plan);
    }
    String other = LAYER.replace("w[i][j] *", "w[5 - i][39 - j] *");
    assertThat(errorOf(text, other))
        .contains("it does not compute what the method does. With x = {");
    Simulation refitted = Simulation.keeping(text, other, folder, "KKernel");
    refitted.check("Sample", 10);
    assertThat(new Bindings(refitted.compiled().get("Sample").plan()).of(Kind.REQUEST, 0))
        .isEqualTo(new Bindings(plan).of(Kind.REQUEST, 0));
    String squares = LAYER.replace("w[i][j] *", "x[j] *");
    assertThat(Simulation.keeping(text, squares, folder, "KKernel").errors().get("Sample"))
        .contains("its requests hold values as coefficients");
  }

  @ParameterizedTest
  @ValueSource(strings = {"return b;", "return new int[] {a[3], a[0] - 2 * b[9], b[1], 5};"})
  void storedRequestsStayReadable(String body) throws Exception {
    String start =
        "@FheKernel static int[] k(@Secret(shape = 64, min = -99, max = 99) int[] a, @Secret(shape = 64, min = -99, max = 99) int[] b) { ";
    Plan plan =
        Simulation.checked(start + "return new int[] {Fhe.sum(Fhe.multiply(a, b))}; }", folder)
            .plan();
    assertThat(plan.parameters().packsCoefficients()).isTrue();
    Simulation refitted =
        Simulation.keeping(PlanWriter.write(plan), start + body + " }", folder, "KKernel");
    assertThat(refitted.errors()).isEmpty();
    refitted.check("Sample", 10);
    assertThat(refitted.compiled().get("Sample").plan().circuit().all(Operation.Input.class))
        .isEqualTo(plan.circuit().all(Operation.Input.class));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "packing coefficients | '' | its noise could overrun",
        "x\\[0]\\+1\\*40 | x[39]-1*40 | it does not compute",
        "\\[39]\\+40\\*6 | [38]+40*6 | it does not compute",
        "\\[39]\\+40\\*6 | [39]+400*7 | a result is not in one of the first",
        "conceal | negate | its response could leak",
        "rerandomize (v\\d+) | multiply $1 v1 | multiplies a product of polynomials again",
        "rerandomize (v\\d+) | rotate $1 1 | needs a special prime",
        "primes \\d+ | primes 1073692673 | its noise could overrun"
      })
  void aChangedPlanIsRefused(String from, String to, String why) throws Exception {
    String text = PlanWriter.write(Simulation.checked(LAYER, folder).plan());
    String changed = text.replaceFirst(from, to);
    assertThat(changed).isNotEqualTo(text);
    assertThat(errorOf(changed, LAYER)).contains(why);
  }

  @ParameterizedTest
  @ValueSource(strings = {"x[1]+1*40", "x[0]-1*2", "x[0]+1*0", "0*99999", "x[0]+*4", "w[0]+1*40"})
  void aRunOutsideItsParameterIsNoPlan(String run) throws Exception {
    String text = PlanWriter.write(Simulation.checked(LAYER, folder).plan());
    assertThrows(PlanFormatException.class, () -> PlanReader.read(text.replace("x[0]+1*40", run)));
  }

  private String errorOf(String plan, String members) throws IOException {
    return Simulation.keeping(plan, members, folder).errors().get("Sample");
  }
}
