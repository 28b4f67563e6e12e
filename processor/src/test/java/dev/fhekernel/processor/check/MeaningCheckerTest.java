package dev.fhekernel.processor.check;

import static com.google.common.truth.Truth.assertThat;

import dev.fhekernel.Layout;
import dev.fhekernel.processor.Simulation;
import dev.fhekernel.processor.Workbench;
import dev.fhekernel.processor.encode.Encoder;
import dev.fhekernel.processor.encode.Encoding;
import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.CompiledKernel;
import dev.fhekernel.processor.ir.EncodedKernel;
import dev.fhekernel.processor.ir.Resources;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.lower.Lowering;
import dev.fhekernel.processor.lower.PrimeChains;
import dev.fhekernel.processor.lower.SlotSimulator;
import dev.fhekernel.processor.program.Assumptions;
import dev.fhekernel.processor.program.Program;
import dev.fhekernel.processor.program.ProgramText;
import dev.fhekernel.processor.rewrite.Task;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.PlanReader;
import dev.fhekernel.runtime.internal.plan.PlanWriter;
import dev.fhekernel.runtime.internal.plan.PrimeField;
import dev.fhekernel.runtime.internal.plan.Provenance;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeaningCheckerTest {
  private static final String MATCH =
      """
      @FheKernel(name = "MatchKernel", modulus = 65537)
      static long match(@Secret(shape = 2, min = 0, max = 65535) long[] code, @Secret(min = 0, max = 65535) long guess) {
        long d = Math.floorMod(code[0] - guess, 65537L);
        for (int i = 0; i < 16; i++) d = Math.floorMod(d * d, 65537L);
        return Math.floorMod(1 - d, 65537L);
      }
      """;

  /** Too many inputs to try them all, and a table whose domain follows from a range. */
  private static final String THIRD =
      """
      @FheKernel(layout = Layout.NATURAL)
      static int k(@Secret(shape = 40, min = 0, max = 1) int[] x, @Plain int p, short y) {
        return Fhe.sum(x) / 3 * y + (p > 1000000007 ? 1 : 0);
      }
      """;

  @TempDir private Path folder;

  private String planFor(String method) throws Exception {
    return PlanWriter.write(Simulation.checked(method, folder).plan());
  }

  private static String inFormat1(String plan) {
    Plan read = PlanReader.read(plan);
    return PlanWriter.write(
        read.with(read.circuit().roundedTo(List.of())).with(Provenance.FORMAT_1));
  }

  private String refusal(String plan, String method) throws IOException {
    return Simulation.keeping(plan, method, folder).errors().get("Sample");
  }

  private void assertKept(String plan, String method) throws Exception {
    Simulation simulation = Simulation.keeping(plan, method, folder);
    assertThat(simulation.errors()).isEmpty();
    assertThat(simulation.warnings().toString()).doesNotContain("format 1");
    assertThat(PlanWriter.write(simulation.compiled().get("Sample").plan())).isEqualTo(plan);
    simulation.check("Sample", 24);
  }

  @Test
  void aStalePlanOfADegreeAsHighAsItsModulusIsRefused() throws Exception {
    String released = Resources.text(Simulation.class, "format-1/MatchKernel.fheplan");
    for (String plan : List.of(released, planFor(MATCH))) {
      assertKept(plan, MATCH);
      assertThat(refusal(plan, MATCH.replace("code[0]", "code[1]")))
          .contains("does not compute what the method does");
    }
  }

  /** It differs only where 3 * code[1] = guess + 12345, which no sample is likely to meet. */
  @Test
  void algebraAloneCatchesWhatAlmostNoInputShows() throws Exception {
    String method = MATCH.replace("code[0] - guess", "3 * code[1] - guess - 12345");
    CompiledKernel kernel = Simulation.checked(method, folder);
    CapturedKernel other = Workbench.captured(method.replace("12345", "12346"), folder);
    PrimeField field = new PrimeField(65537);
    Plan plan = kernel.plan();
    Chance chance = new Chance();
    PolynomialIdentity identity =
        new PolynomialIdentity(
            plan, SlotSimulator.of(plan), chance, () -> new Fingerprints(chance));
    assertThat(
            identity
                .agreeing(Encoder.encode(kernel.source().program(), field, Encoding.WHOLE))
                .cardinality())
        .isEqualTo(1);
    assertThat(
            identity.agreeing(Encoder.encode(other.program(), field, Encoding.WHOLE)).cardinality())
        .isEqualTo(0);
  }

  @Test
  void theChanceOfAMissIsUnderTwoToTheMinusHundredAtAnyDegree() {
    for (long modulus : List.of(12289L, 65537L, (1L << 60) - 93)) {
      for (int levels = 0; levels <= 61; levels++) {
        PolynomialIdentity.Trials trials = PolynomialIdentity.Trials.suiting(modulus, 1L << levels);
        BigInteger points = BigInteger.valueOf(modulus).pow(trials.width() * trials.count());
        assertThat(points.shiftRight(levels * trials.count()).bitLength()).isGreaterThan(100);
      }
    }
  }

  /**
   * Only in a field of n elements is x^n = x for a random x, with no smaller power of t doing so.
   */
  @ParameterizedTest
  @CsvSource({"12289, 2", "65537, 4", "786433, 8", "1152921504606584833, 2"})
  void theExtensionIsAField(long modulus, int width) {
    ExtensionField field = new ExtensionField(new PrimeField(modulus), width);
    long[] x = new Random(1).longs(width, 0, modulus).toArray();
    long[] power = x;
    for (int i = 1; i <= width; i++) {
      power = power(field, power, modulus);
      assertThat(Arrays.equals(power, x)).isEqualTo(i == width);
    }
  }

  private static long[] power(ExtensionField field, long[] x, long exponent) {
    if (exponent == 1) {
      return x;
    }
    long[] a = power(field, x, exponent % 2 == 0 ? exponent / 2 : exponent - 1);
    long[] product = new long[x.length];
    field.apply(Term.Kind.MULTIPLY, a, 0, exponent % 2 == 0 ? a : x, 0, product, 0);
    return product;
  }

  @Test
  void aChangedConstantInAWideComparisonIsCaughtInBothFormats() throws Exception {
    String plan = planFor(THIRD);
    for (String kept : List.of(plan, inFormat1(plan))) {
      assertKept(kept, THIRD.replace("p > 1000000007", "1000000008 <= p"));
      assertThat(refusal(kept, THIRD.replace("1000000007", "1000000008")))
          .contains("p = 1000000008");
    }
  }

  /** No search finds the p whose hash is the constant. */
  @Test
  void soIsOneThatNoSampleReaches() throws Exception {
    String method = THIRD.replace("p > 1000000007", "(p * 0x9E3779B1 ^ p >>> 7) == 1000000007");
    String plan = planFor(method);
    for (String kept : List.of(plan, inFormat1(plan))) {
      assertThat(refusal(kept, method.replace("1000000007", "1000000008")))
          .contains("cannot be shown to compute");
    }
  }

  /** The plan of a release whose analysis knew less: its sum, and so its table, were wider. */
  private String looserPlan(String method, String range, String looser) throws IOException {
    CapturedKernel kernel = Workbench.captured(method, folder);
    String text = String.join("\n", ProgramText.write(kernel.program()));
    assertThat(text).contains(range);
    return planOf(kernel, text.replace(range, looser));
  }

  private static String planOf(CapturedKernel kernel, String text) {
    Program program = ProgramText.read(text.lines().toList(), kernel.declaration().parameters());
    CapturedKernel.Returned part = kernel.returned().get(0);
    EncodedKernel encoded =
        Encoder.encode(
            new CapturedKernel(
                kernel.declaration(),
                List.of(
                    new CapturedKernel.Returned(
                        part.component(), part.lengths(), program.results(), 1)),
                List.of(),
                List.of()));
    Lowering lowering = new Lowering(encoded, new PrimeChains());
    Task task = new Task(encoded.circuit(), Layout.PACKED, lowering.regimes().get(0));
    return PlanWriter.write(lowering.cheapest(List.of(task.scalarCircuit())).plan());
  }

  @Test
  void aTighterRangeAnalysisChangesNothing() throws Exception {
    String plan = looserPlan(THIRD, "in 0 40", "in -2 41");
    assertKept(plan, THIRD);
    assertThat(refusal(plan, THIRD.replace("/ 3", "/ 4"))).isNotNull();
  }

  @Test
  void evenWhereItNowDecidesAComparison() throws Exception {
    String method = THIRD.replace("return ", "return Fhe.sum(x) > 40 ? 9 : ");
    String known =
        String.join("\n", ProgramText.write(Workbench.captured(THIRD, folder).program()));
    String sum =
        known
            .lines()
            .filter(line -> line.endsWith("in 0 40"))
            .findFirst()
            .orElseThrow()
            .split(" ", 2)[0];
    String result = known.substring(known.lastIndexOf(' ') + 1);
    String undecided =
        known.replace("in 0 40", "in 0 41").replaceFirst("returns .*", "")
            + """
            most = constant 40
            nine = constant 9
            over = less most %s in 0 1
            either = select over nine %s in -425984 425972
            returns either"""
                .formatted(sum, result);
    assertKept(planOf(Workbench.captured(method, folder), undecided), method);
  }

  @Test
  void inFormat1ThatIsAProofWhereAllInputsCanBeTriedAndElseAWarning() throws Exception {
    String elementwise =
        """
        @FheKernel static int[] k(@Secret(shape = 50, min = 0, max = 9) int[] x) {
          int[] y = new int[49];
          for (int i = 0; i < 49; i++) { y[i] = (x[i] + x[i + 1]) / 3; }
          return y;
        }
        """;
    assertKept(inFormat1(looserPlan(elementwise, "in 0 18", "in 0 19")), elementwise);

    String plan = inFormat1(looserPlan(THIRD, "in 0 40", "in -2 41"));
    Simulation tested = Simulation.keeping(plan, THIRD, folder);
    assertThat(tested.errors()).isEmpty();
    assertThat(tested.warnings().get("Sample"))
        .contains("could be tested against the method but not proved");
    assertThat(Simulation.keeping(plan, THIRD, folder, "KKernel").warnings()).isEmpty();
  }

  /** Its program equals the method, and each range follows. But its table lacks the last entry. */
  @Test
  void aProgramThatUsesARangeOffItsPathIsRefused() throws Exception {
    String method =
        """
        @FheKernel static int k(@Secret(shape = 40, min = 0, max = 1) int[] x) {
          int sum = 0;
          for (int i = 0; i < 40; i++) { sum += i % 3 == 0 || i % 7 == 0 ? x[i] : -x[i]; }
          return sum / 3;
        }
        """;
    CapturedKernel kernel = Workbench.captured(method, folder);
    List<String> lines = ProgramText.write(kernel.program());
    String[] division = lines.get(lines.size() - 2).split(" ", -1);
    String crafted =
        String.join("\n", lines.subList(0, lines.size() - 2))
            + """

            one = constant 1
            most = constant 18
            below = less %1$s most in 0 1
            path = when one below in 0 1
            short = given %1$s path in -22 17
            third = divide long short %2$s in -7 6
            returns third"""
                .formatted(division[4], division[5]);
    assertThat(
            Assumptions.holdIn(
                ProgramText.read(crafted.lines().toList(), kernel.declaration().parameters())))
        .isFalse();
    assertThat(refusal(planOf(kernel, crafted), method)).contains("cannot be used");
  }

  @Test
  void aCorrectedCircuitMustNotKeepTheOldProgram() throws Exception {
    String method =
        "@FheKernel(optimizer = Optimizer.NONE) static int k(byte x, byte y) { return x + y; }";
    String corrected = planFor(method).replaceFirst("(v\\d+) = add", "$1 = subtract");
    String now = method.replace("x + y", "x - y");
    assertThat(refusal(corrected, now)).contains("its program is not the method's");
    assertKept(corrected.replaceFirst("(?s)program\n.*end program\n", ""), now);
  }

  @Test
  void anEncodingOfALaterReleaseIsNamed() throws Exception {
    assertThat(refusal(planFor(THIRD).replace("encodings ", "encodings telepathy "), THIRD))
        .contains("an encoding that this release lacks");
  }
}
