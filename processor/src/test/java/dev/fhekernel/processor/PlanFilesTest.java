package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.testing.compile.CompilationSubject.assertThat;

import com.google.testing.compile.Compilation;
import dev.fhekernel.processor.ir.Resources;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.PlanWriter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanFilesTest {
  private static final String KERNEL =
      """
      @FheKernel(modulus = 65537, layout = Layout.PER_PARAMETER)
      static long k(@Secret(shape = 2) byte[] x, byte y, @Plain byte w) {
        return (x[0] + x[1]) * w + y;
      }
      """;
  private static final String PLAN =
      """
      fheplan 1
      kernel KKernel
      layout per-parameter
      batch false
      public-key false
      secret x byte min -128 max 127 shape 2
      secret y byte min -128 max 127 shape
      plain w byte min -128 max 127 shape
      output long min 0 rank 0 lengths

      scheme bfv
      degree 4096
      primes 68719403009 68719230977 137438822401
      plain-modulus 65537
      security 128

      c0 = argument w[0]
      v0 = input x[0] x[1]
      v1 = rotate v0 1
      v2 = add v0 v1
      v3 = plaintext c0
      v4 = multiply v2 v3
      v5 = input y[0]
      v6 = add v4 v5
      v7 = rerandomize v6
      v8 = conceal v7
      results v8[0]
      """;

  @TempDir private Path folder;

  private Compilation compile(String kernel, String plan) throws IOException {
    Files.writeString(folder.resolve("KKernel.fheplan"), plan);
    return Javac.compile(kernel, "-Afhekernel.plans=" + folder);
  }

  @Test
  void aPlanIsUsedAsItIsWhateverItsEditorAdded() throws IOException {
    for (String text :
        List.of(
            PLAN,
            "\uFEFF" + PLAN.replace("\n", "\r\n"),
            "# Ours.\n" + PLAN.replace(" ", " \t").strip())) {
      assertThat(Javac.generated(compile(KERNEL, text), "KKernel.fheplan")).isEqualTo(PLAN);
    }
  }

  @Test
  void aPlanSavedAsUtf16IsRead() throws IOException {
    Files.writeString(
        folder.resolve("KKernel.fheplan"), "\uFEFF" + PLAN, StandardCharsets.UTF_16LE);
    assertThat(
            Javac.generated(
                Javac.compile(KERNEL, "-Afhekernel.plans=" + folder), "KKernel.fheplan"))
        .isEqualTo(PLAN);
  }

  /** A plan must equal its method as a polynomial, so capture may never give another for it. */
  @Test
  void aStoredPlanWithTablesExtremaAndClearValuesStillFits() throws IOException {
    String stored = Resources.text(PlanFilesTest.class, "format-1.fheplan");
    String kernel =
        """
      @FheKernel static int[] k(@Secret(shape = 4, min = 0, max = 1) int[] x, @Secret(min = -1, max = 2) int y, @Plain(min = 1, max = 3) int p) {
        int most = x[0];
        boolean any = false;
        for (int v : x) { most = Math.max(most, v); any = any || v == y; }
        for (int v : x) { if (v > y) { return new int[] {-1, y / 2, x[y & 1]}; } }
        return new int[] {most, any ? 7 / p : p, Math.abs(y - p)};
      }
      """;
    assertThat(Javac.generated(compile(kernel, stored), "KKernel.fheplan")).isEqualTo(stored);
  }

  @Test
  void aReleasedPlanWithTooLittleRoomForARepeatedFactorIsKeptWithAWarning() throws IOException {
    String horner =
        """
        @FheKernel(name = "ChainKernel", modulus = 65537, scheme = Scheme.BFV, optimizer = Optimizer.NONE)
        static long chain(@Secret(shape = 11, min = 0, max = 65536) long[] c, @Secret(min = 0, max = 65536) long x) {
          long sum = 0;
          for (long next : c) sum = Math.floorMod(sum * x + next, 65537L);
          return sum;
        }
        """;
    String released = Resources.text(PlanFilesTest.class, "format-1/ChainKernel.fheplan");
    Simulation kept = Simulation.keeping(released, horner, folder);
    assertThat(kept.errors()).isEmpty();
    assertThat(kept.warnings().toString()).contains("under some keys it may decrypt wrongly");
  }

  @Test
  void aBuildAcceptsThePlanThatItWrote() throws IOException {
    String written = Javac.generated(Javac.compile(KERNEL), "KKernel.fheplan");
    assertThat(Javac.generated(compile(KERNEL, written), "KKernel.fheplan")).isEqualTo(written);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          v2 = add               | v2 = subtract            | does not compute what the method does
          results v8[0]          | results v8[1]            | does not compute what the method does
          137438822401           | 1152921504606830593      | it is insecure
          '68719403009 68719230977' | 1073692673            | its noise could overrun
          68719230977            | 68719230979              | its primes must be distinct
          results v8[0]          | results v6[0]            | its response could leak
          conceal v7             | conceal v6               | its response could leak
          input y[0]             | input y[0] x[0]          | mixes parameters
          rotate v0 1            | rotate v0 2049           | must rotate the short way
          v7 = rerandomize v6    | v7 = relinearize v6      | needs three polynomials
          security 128           | security 192             | is not one that the kernel allows
          plain-modulus 65537    | plain-modulus 786433     | its plain modulus is not 65537
          fheplan 1              | fheplan 3                | line 1: this release of fhekernel cannot read format 3
          add v4 v5              | add v4 v9                | line 24: expected a name defined above
          x[1]                   | x[2]                     | line 18: expected a number from 0 to 1
          results v8[0]          | ''                       | it ends before its "results" line
          """)
  void anEditedPlanThatFailsSaysWhyAndWhatToDo(String before, String after, String why)
      throws IOException {
    Compilation compilation = compile(KERNEL, PLAN.replace(before, after));
    assertThat(compilation).hadErrorContaining(why);
    assertThat(compilation)
        .hadErrorContainingMatch("To renew it, delete it|Restore it, or recover it");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"* w + y | * w - y", "* w | * (w == 77 ? 0 : w)", "byte y | short y"})
  void aStalePlanIsRefused(String before, String after) throws IOException {
    assertThat(compile(KERNEL.replace(before, after), PLAN))
        .hadErrorContaining("To renew it, delete it");
  }

  @Test
  void aRefitNeedsAKeptPlanWithTheSameSecretsAndRoomForTheResults() throws IOException {
    assertThat(Javac.compile(KERNEL, "-Afhekernel.refit=KKernel"))
        .hadErrorContaining("names KKernel, which has no kept plan");
    assertThat(refusedRefit(PLAN, KERNEL.replace("byte y", "short y")))
        .contains("its secret parameters, their bounds");
    assertThat(refusedRefit(PLAN.replace("input x[0] x[1]", "input x[0] 5"), KERNEL))
        .contains("do not hold element 1 of x");
    assertThat(refusedRefit(PLAN, KERNEL.replace("modulus = 65537, ", "").replace("+ y", "* y")))
        .contains("cannot tell the results in");
  }

  private String refusedRefit(String plan, String kernel) throws IOException {
    return Simulation.keeping(plan, kernel, folder, "KKernel").errors().get("Sample");
  }

  @Test
  void aRefitReturnsStoredInputsFromWhereTheyAreThoughNothingCanRotate() throws Exception {
    String doubled =
        "@FheKernel static int[] k(@Secret(shape = 5) byte[] x) { return new int[] {2 * x[4], 2 * x[3], 2 * x[2], 2 * x[1], 2 * x[0]}; }";
    Plan plan = Simulation.checked(doubled, folder).plan();
    assertThat(plan.parameters().primes()).hasSize(1);
    String echo = "@FheKernel static byte[] k(@Secret(shape = 5) byte[] x) { return x; }";
    Simulation refitted = Simulation.keeping(PlanWriter.write(plan), echo, folder, "KKernel");
    assertThat(refitted.errors()).isEmpty();
    refitted.check("Sample", 8);
  }
}
