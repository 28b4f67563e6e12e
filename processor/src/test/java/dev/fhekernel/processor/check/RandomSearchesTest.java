package dev.fhekernel.processor.check;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static dev.fhekernel.processor.check.RandomWideKernelsTest.FIELD;
import static dev.fhekernel.processor.check.RandomWideKernelsTest.isEncodedRightly;

import dev.fhekernel.processor.Simulation;
import dev.fhekernel.processor.Workbench;
import dev.fhekernel.processor.encode.Encoder;
import dev.fhekernel.processor.encode.Encoding;
import dev.fhekernel.processor.ir.Hashes;
import dev.fhekernel.processor.program.Program;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Loops that take the first or the last match, over inputs of few values. A long run takes {@code
 * -Dsearches=3000} for their encodings, and {@code -DsearchPlans=100} for the whole compiler.
 */
class RandomSearchesTest {
  private static final List<String> LOOPS =
      List.of(
          "for (EACH) if (TEST) return VALUE; return LAST;",
          "for (EACH) { if (TEST) return VALUE; if (TEST) return VALUE; } return LAST;",
          "for (EACH) if (TEST) { if (TEST) return VALUE; } return LAST;",
          "int r = LAST; for (EACH) if (TEST) r = VALUE; return r;",
          "int r = LAST; for (EACH) if (TEST) { r = VALUE; break; } return r + q;",
          "int r = -9; for (EACH) if (r == -9 && (TEST)) r = VALUE; return r;",
          "int r = -1; for (EACH) if (r < 0 && (TEST)) r = VALUE; return r;",
          "int r = 0; boolean f = false; for (EACH) if (!f && (TEST)) { r = VALUE; f = true; }"
              + " return f ? r : LAST;",
          "int r = 0; for (EACH) r = TEST ? r + (VALUE) : VALUE; return r;",
          "int r = 0; for (EACH) { if (TEST) break; if (TEST) continue; r += VALUE; } return r;",
          "int r = 0, s = 0; for (EACH) { if (TEST) r = VALUE; if (i == 1) s = r; } return r - s;",
          // The quotient and the element are only valid where the loop gets to them.
          "for (EACH) { if (a[i] <= 0) return VALUE; if (12 / a[i] < p[i]) return p[a[i] - 1]; }"
              + " return LAST;");
  private static final List<String> TESTS =
      List.of(
          "a[i] == q",
          "a[i] != b[i]",
          "a[i] > p[i]",
          "a[i] + b[i] < 3",
          "b[i] == 1 && a[i] >= q",
          "a[i] == 0 || b[i] == p[i]",
          "!(a[i] < 2)",
          "p[i] > 1",
          "i % 2 == 0 ? a[i] == 1 : b[i] < q",
          "Math.max(a[i], b[i]) < 2");
  private static final List<String> VALUES =
      List.of("i", "i / 2", "b[i]", "p[i]", "a[i] * b[i]", "a[i] < b[i] ? -1 : q", "b[i] % 3", "7");

  @Test
  void encodingsGiveWhatMethodsDo(@TempDir Path folder) throws Exception {
    Map<String, String> members = kernels(Integer.getInteger("searches", 90));
    Workbench bench = new Workbench(members, folder);
    Set<Encoding> whole = EnumSet.of(Encoding.FIRST_MATCH, Encoding.INTERPOLATION);
    int lists = 0;
    for (var kernel : bench.capture().entrySet()) {
      bench.check(kernel.getKey(), kernel.getValue(), 8);
      Program program = kernel.getValue().program();
      for (Encoding digits :
          List.of(Encoding.INTERPOLATION, Encoding.SMALL_DIGITS, Encoding.BITS)) {
        Set<Encoding> encodings = EnumSet.of(digits, Encoding.CATEGORIES);
        encodings.addAll(whole);
        try {
          assertThat(isEncodedRightly(program, encodings)).isTrue();
        } catch (AssertionError mismatch) {
          throw new AssertionError(members.get(kernel.getKey()), mismatch);
        }
      }
      lists += termsOf(program, whole) == termsOf(program, Set.of(Encoding.INTERPOLATION)) ? 0 : 1;
    }
    assertThat(bench.errors()).isEmpty();
    assertWithMessage("searches that were recognized").that(lists).isAtLeast(members.size() / 3);
  }

  @Test
  void plansGiveWhatMethodsDo(@TempDir Path folder) throws Exception {
    Map<String, String> members = kernels(Integer.getInteger("searchPlans", 4));
    Simulation simulation = new Simulation(members, folder);
    // A loop that tests what it has found so far may be a chain of comparisons, and no search.
    simulation
        .errors()
        .forEach(
            (name, error) -> {
              assertWithMessage(members.get(name)).that(error).contains("too deep");
              assertThat(members.get(name)).contains("r < 0");
            });
    for (String name : simulation.compiled().keySet()) {
      simulation.check(name, 16);
    }
  }

  private static Map<String, String> kernels(int count) {
    Map<String, String> members = new LinkedHashMap<>();
    IntStream.range(0, count).forEach(seed -> members.put("Seed" + seed, members(seed)));
    return members;
  }

  private static int termsOf(Program program, Set<Encoding> encodings) {
    return Encoder.encode(program, FIELD, encodings).circuit().usedTerms().size();
  }

  private static String members(int seed) {
    Random random = new Random(Hashes.mix(seed, 0));
    String body = oneOf(LOOPS, random);
    while (body.contains("TEST") || body.contains("VALUE")) {
      body =
          body.replaceFirst("TEST", "(" + oneOf(TESTS, random) + ")")
              .replaceFirst("VALUE", "(" + oneOf(VALUES, random) + ")");
    }
    int length = 6 + random.nextInt(6);
    String bounds = "min = 0, max = " + (2 + random.nextInt(4));
    String array = "(shape = " + length + ", " + bounds + ") int[]";
    return "@FheKernel static int k%d(@Secret%s a, @Secret%s b, @Plain%s p, @Secret(%s) int q) { %s }"
        .formatted(
            seed,
            array,
            array,
            array,
            bounds,
            body.replace("LAST", random.nextBoolean() ? "-1" : "q")
                .replace(
                    "EACH",
                    random.nextBoolean()
                        ? "int i = 0; i < a.length; i++"
                        : "int i = a.length - 1; i >= 0; i--"));
  }

  private static String oneOf(List<String> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
