package dev.fhekernel.processor.policy;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.fhekernel.Layout;
import dev.fhekernel.processor.Simulation;
import dev.fhekernel.processor.ir.Candidate;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.ir.ProgramReader;
import dev.fhekernel.processor.ir.Regime;
import dev.fhekernel.processor.ir.Resources;
import dev.fhekernel.processor.lower.Regimes;
import dev.fhekernel.processor.rewrite.State;
import dev.fhekernel.processor.rewrite.Task;
import dev.fhekernel.runtime.internal.plan.OperationCounts;
import dev.fhekernel.runtime.internal.plan.PrimeField;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PolicyTest {
  private static Task task(String program) {
    return task(program, Layout.PACKED);
  }

  private static Task task(String program, Layout layout) {
    Regime regime = Regimes.plausible(KernelOptions.DEFAULTS, 786433, 1).get(0);
    return new Task(ProgramReader.read(program, new PrimeField(786433)), layout, regime);
  }

  private static long[] tokens(String program) {
    return Tokenizer.observe(task(program).start()).tokens();
  }

  private static String products(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> "(* (- a%s b%<s) c%<s)".formatted(i))
        .collect(Collectors.joining(" ", "(+ ", ")"));
  }

  @Test
  void tokensIgnoreNamesAndConstantsButNotZeroOneOrSharing() {
    assertThat(tokens("(+ (* a b) 7)")).isEqualTo(tokens("(+ (* p q) 12)"));
    assertThat(tokens("(Vec (* a b) 7)")).isNotEqualTo(tokens("(Vec (* a b) 1)"));
    assertThat(tokens("(* (+ a b) a)")).isNotEqualTo(tokens("(* (+ a b) c)"));
  }

  @Test
  void isomorphicLanesFoldIntoOneGroup() {
    assertThat(tokens(products(500))).isEqualTo(tokens(products(5)));
  }

  @Test
  void theShippedPolicyFoldsALongSumAndDoesSoEveryTime() {
    try (Policy policy = Policy.shipped()) {
      Candidate best = new PolicySearch(policy, 1).ends(task(products(64))).get(0).candidate();
      assertThat(OperationCounts.of(best.circuit()).multiplications()).isEqualTo(1);
      assertThat(new PolicySearch(policy, 6).candidates(task(products(9))))
          .isEqualTo(new PolicySearch(policy, 6).candidates(task(products(9))));
    }
  }

  @Test
  void anIrregularFormulaDoesNotStayScalar() {
    try (Policy policy = Policy.shipped()) {
      Task task = task(irregular(8, new Random(3), new int[1]));
      assertThat(OperationCounts.of(task.scalarCircuit().circuit()).multiplications())
          .isGreaterThan(50);
      List<State> found = new PolicySearch(policy, 6).promising(task);
      assertThat(found.get(0).cost()).isLessThan(task.start().cost() / 3);
      assertThat(
              found.stream()
                  .mapToLong(own -> OperationCounts.of(own.candidate().circuit()).multiplications())
                  .min()
                  .orElseThrow())
          .isAtMost(16);
    }
  }

  @Test
  void noFinishedCircuitThatARolloutPricedIsLost() {
    try (Policy policy = Policy.shipped()) {
      for (int seed = 0; seed < 30; seed++) {
        String program = irregular(2 + seed % 4, new Random(seed), new int[1]);
        Task task = task(program, Layout.NATURAL);
        double found = new PolicySearch(policy, 1).promising(task).get(0).cost();
        List<Double> priced =
            task.start().previews().stream().filter(State::isVectorized).map(State::cost).toList();
        assertThat(found).isAtMost(Collections.min(priced));
      }
    }
  }

  @Test
  void aSmallKernelGetsMoreRolloutsUnlessOneIsAskedFor() {
    try (Policy policy = Policy.shipped()) {
      assertThat(new PolicySearch(policy, 6).ends(task(products(2)))).hasSize(21);
      assertThat(new PolicySearch(policy, 1).ends(task(products(2)))).hasSize(1);
      assertThat(new PolicySearch(policy, 6).ends(task(products(500))).size()).isAtMost(6);
    }
  }

  @Test
  void noTwoRolloutsEndAlike() {
    try (Policy policy = Policy.shipped()) {
      for (int count : List.of(3, 8, 20)) {
        List<State> ends = new PolicySearch(policy, 6).ends(task(products(count)));
        assertThat(ends.size()).isAtLeast(6);
        assertThat(ends.stream().map(State::identity).toList()).containsNoDuplicates();
      }
    }
  }

  private static String irregular(int depth, Random random, int[] leaves) {
    return depth == 0
        ? "x" + leaves[0]++
        : "(%s %s %s)"
            .formatted(
                "+-*".charAt(random.nextInt(3)),
                irregular(depth - 1, random, leaves),
                irregular(depth - 1, random, leaves));
  }

  @Test
  void aModelForOtherRulesOrTokensIsRefused(@TempDir Path folder) throws IOException {
    String model =
        new String(Resources.bytes(Policy.class, "policy.onnx"), StandardCharsets.ISO_8859_1);
    Path other =
        Files.writeString(
            folder.resolve("other.onnx"),
            model.replace(Tokenizer.fingerprint(), "0".repeat(16)),
            StandardCharsets.ISO_8859_1);
    assertThat(assertThrows(KernelRefusal.class, () -> Policy.fromFile(other)))
        .hasMessageThat()
        .contains("was made for other rules or tokens");
    Path junk = Files.writeString(folder.resolve("junk.onnx"), "no model");
    assertThat(assertThrows(KernelRefusal.class, () -> Policy.fromFile(junk)))
        .hasMessageThat()
        .contains("cannot be used");
  }

  @Test
  void aLargerBudgetNeverGivesAWorsePlan(@TempDir Path folder) throws IOException {
    String triangles =
        "@FheKernel static int k(@Secret(shape = {7, 7}, min = 0, max = 1) int[][] a) { int n = 0;"
            + " for (int i = 0; i < 7; i++) for (int j = i + 1; j < 7; j++) for (int l = j + 1; l < 7; l++) n += a[i][j] * a[j][l] * a[i][l]; return n; }";
    List<Double> costs = new ArrayList<>();
    for (String rollouts : List.of("100", "20", "6", "1")) {
      costs.add(
          new Simulation(
                  Map.of("Sample", triangles), folder, Map.of("fhekernel.rollouts", rollouts))
              .compiled()
              .get("Sample")
              .forecast()
              .cost());
    }
    assertThat(costs).isInOrder();
  }
}
