package dev.fhekernel.processor.check;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.fhekernel.processor.Simulation;
import dev.fhekernel.processor.emit.CompiledClass;
import dev.fhekernel.processor.ir.CompiledKernel;
import dev.fhekernel.processor.ir.Hashes;
import dev.fhekernel.runtime.internal.plan.PlanWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Keeps the plans of random methods, then respells and changes those. It takes {@code -Dmethods=N}.
 */
class MutatedMethodsTest {
  private static final int METHODS = Integer.getInteger("methods", 60);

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
      changed.check(name, 2000);
    }
    changed.errors().values().forEach(error -> assertThat(error).contains("cannot be used: it"));
    assertThat(changed.errors().size()).isAtLeast(members.size() * 3 / 4);
  }
}
