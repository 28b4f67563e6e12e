package dev.fhekernel.processor.check;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.fhekernel.processor.Simulation;
import dev.fhekernel.processor.Workbench;
import dev.fhekernel.processor.emit.CompiledClass;
import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.CompiledKernel;
import dev.fhekernel.processor.ir.Hashes;
import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Program;
import dev.fhekernel.processor.program.ProgramEvaluator;
import dev.fhekernel.runtime.internal.plan.PlanWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Keeps the plans of random methods, then respells and changes those. It takes {@code -Dmethods=N}.
 */
class MutatedMethodsTest {
  private static final int METHODS = Integer.getInteger("methods", 24);

  @TempDir private static Path plans;
  private static Simulation originals;

  @TempDir private Path folder;

  @org.junit.jupiter.api.BeforeAll
  static void keepPlans() throws IOException {
    Map<String, String> members = new LinkedHashMap<>();
    IntStream.range(0, METHODS)
        .forEach(
            seed -> members.put("Seed" + seed, Spellings.members(seed, 0, Spellings.UNCHANGED)));
    originals = new Simulation(members, Files.createDirectory(plans.resolve("classes")));
    for (CompiledKernel kernel : originals.compiled().values()) {
      Files.writeString(
          plans.resolve(CompiledClass.planFile(kernel.declaration())),
          PlanWriter.write(kernel.plan()));
    }
    assertThat(originals.compiled().size()).isAtLeast(METHODS * 9 / 10);
  }

  private static Map<String, String> variants(IntFunction<String> variant) {
    Map<String, String> members = new LinkedHashMap<>();
    originals
        .compiled()
        .keySet()
        .forEach(
            name -> members.put(name, variant.apply(Integer.parseInt(name.replace("Seed", "")))));
    return members;
  }

  private Simulation withKeptPlans(Map<String, String> members) throws IOException {
    return new Simulation(members, folder, Map.of("fhekernel.plans", plans.toString()));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aRespelledMethodKeepsItsPlan(int style) throws Exception {
    Map<String, String> members =
        variants(seed -> Spellings.members(seed, style, Spellings.UNCHANGED));
    Simulation respelled = withKeptPlans(members);
    assertThat(respelled.errors()).isEmpty();
    for (String name : members.keySet()) {
      assertWithMessage(members.get(name))
          .that(respelled.compiled().get(name).plan())
          .isEqualTo(originals.compiled().get(name).plan());
      respelled.check(name, 8);
    }
  }

  /** Some changes leave the meaning as it is, and then the plan may stay. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aChangedMethodDoesNot(int style) throws Exception {
    Map<String, String> members =
        variants(
            seed ->
                Spellings.members(
                    seed,
                    style,
                    new Random(Hashes.mix(seed, style)).nextInt(Spellings.places(seed))));
    Simulation changed = withKeptPlans(members);
    for (String name : changed.compiled().keySet()) {
      changed.check(name, 500);
    }
    changed.errors().values().forEach(error -> assertThat(error).contains("cannot be used: it"));
    assertThat(changed.errors().size()).isAtLeast(members.size() * 3 / 4);
  }

  /** The first step of the check alone, which is quick enough for many more methods. */
  @Test
  void nearlyAllProgramsAreEqualIfRespelledAndNoneIfTheyGiveOtherValues() throws IOException {
    int count = 10 * METHODS;
    Map<String, String> members = new LinkedHashMap<>();
    for (int seed = 0; seed < count; seed++) {
      members.put("First" + seed, named("First", Spellings.members(seed, 0, Spellings.UNCHANGED)));
      members.put(
          "Second" + seed, named("Second", Spellings.members(seed, 3, Spellings.UNCHANGED)));
      members.put(
          "Changed" + seed,
          named("Changed", Spellings.members(seed, 4, seed % Spellings.places(seed))));
    }
    Map<String, CapturedKernel> kernels = new Workbench(members, folder).capture();
    List<Integer> unequal = new ArrayList<>();
    int different = 0;
    for (int seed = 0; seed < count; seed++) {
      Program first = kernels.get("First" + seed).program();
      if (!areEqual(first, kernels.get("Second" + seed).program())) {
        unequal.add(seed);
      }
      Program changed = kernels.get("Changed" + seed).program();
      if (differ(first, changed)) {
        different++;
        assertWithMessage(members.get("Changed" + seed)).that(areEqual(first, changed)).isFalse();
      }
    }
    // A condition may decide a comparison below it in one spelling, and not in the other.
    assertWithMessage("unequal: %s", unequal).that(unequal.size()).isAtMost(count / 50);
    assertThat(different).isAtLeast(count * 3 / 4);
  }

  private static String named(String prefix, String members) {
    return members.replace("Spelled", prefix + "Spelled");
  }

  private static boolean areEqual(Program a, Program b) {
    return !Fingerprints.equalResults(a, b, 0, new Chance()).isEmpty();
  }

  private static boolean differ(Program a, Program b) {
    ProgramEvaluator first = new ProgramEvaluator(a.results(), 0);
    ProgramEvaluator second = new ProgramEvaluator(b.results(), 0);
    Samples samples = new Samples(a.parameters());
    return Stream.concat(
            samples.drawn(200),
            samples.atThresholds(b.nodes().stream().filter(Node::isComparison).toList(), 20))
        .anyMatch(arguments -> !Arrays.equals(first.run(arguments), second.run(arguments)));
  }
}
