package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.fhekernel.processor.ir.CompiledKernel;
import dev.fhekernel.processor.ir.Hashes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Random kernels through the whole processor, and under encryption. */
class RealSealTest {
  private static final String HELPERS =
      """
      static long[] add(long[] a, long[] b) { return reduce(Fhe.add(a, b)); }
      static long[] subtract(long[] a, long[] b) { return reduce(Fhe.subtract(a, b)); }
      static long[] multiply(long[] a, long[] b) { return reduce(Fhe.multiply(a, b)); }
      static long[] square(long[] a) { return multiply(a, a); }
      static long[] all(long value) { return reduce(new long[] {value, value, value, value}); }
      static long[] reduce(long[] a) {
        long[] r = a.clone();
        for (int i = 0; i < r.length; i++) { r[i] = Math.floorMod(r[i], P); }
        return r;
      }
      """;

  @Test
  void randomJavaKernelsDecryptToTheirMethodsResults(@TempDir Path folder) throws Exception {
    Map<String, String> members = new TreeMap<>();
    IntStream.range(1_000_000, 1_000_040)
        .forEach(seed -> members.put("Seed" + seed, RandomKernel.members(seed)));
    Map<String, CompiledKernel> plans =
        new Simulation(members, Files.createDirectory(folder.resolve("plain"))).compiled();
    // The deepest take seconds a call, and would show nothing more.
    members
        .keySet()
        .removeIf(
            name ->
                !plans.containsKey(name) || plans.get(name).plan().parameters().degree() > 16384);
    assertThat(members.size()).isAtLeast(30);
    NativeBuild build = new NativeBuild(members, folder);
    for (String name : members.keySet()) {
      build.check(name.replace("Seed", "Random"), 4);
    }
  }

  @Test
  void theNoiseModelIsNeverOptimisticAndTypicallyClose(@TempDir Path folder) throws Exception {
    Map<String, String> members = new TreeMap<>();
    IntStream.range(0, Integer.getInteger("circuits", 100))
        .forEach(seed -> members.put("Seed" + seed, circuit(seed)));
    NativeBuild build = new NativeBuild(members, folder);
    List<Integer> gaps = new ArrayList<>();
    for (String name : members.keySet()) {
      String circuit = name.replace("Seed", "Circuit");
      int gap = build.leastGap(circuit);
      assertWithMessage(members.get(name)).that(gap).isAtLeast(0);
      gaps.add(gap);
      build.check(circuit, 2);
    }
    Collections.sort(gaps);
    System.out.printf(
        "Bits measured beyond the prediction, in %d circuits: least %d, median %d, nine in ten at most %d, most %d%n",
        gaps.size(),
        gaps.get(0),
        gaps.get(gaps.size() / 2),
        gaps.get(gaps.size() * 9 / 10),
        gaps.get(gaps.size() - 1));
    assertThat(gaps.get(gaps.size() * 3 / 4)).isAtMost(15);
  }

  private static String circuit(int seed) {
    Random random = new Random(Hashes.mix(seed, 1));
    long modulus = List.of(65537L, 786433L, 786433L, 132120577L).get(random.nextInt(4));
    String options =
        List.of(
                "",
                "",
                ", goal = Goal.SERVER_TIME",
                ", goal = Goal.NOISE, degree = 8192",
                ", defaultPrimes = true",
                ", layout = Layout.NATURAL",
                ", security = 192",
                ", optimizer = Optimizer.NONE")
            .get(random.nextInt(8));
    String bounds = "min = 0, max = P - 1)";
    return """
        static final long P = %s;
        %s
        @FheKernel(name = "Circuit%s", modulus = P, scheme = Scheme.%s, publicKey = %s%s)
        static long[] k(@Secret(shape = 4, %7$s long[] x, @Secret(shape = 4, %7$s long[] y,
            @Plain(shape = 4, %7$s long[] w, @Plain(%7$s long s) {
          return %8$s;
        }
        """
        .formatted(
            modulus,
            HELPERS,
            seed,
            seed % 2 == 0 ? "BFV" : "BGV",
            seed % 4 < 2,
            options,
            bounds,
            vector(random, options.contains("8192") ? 2 : 2 + random.nextInt(3)));
  }

  private static String vector(Random random, int depth) {
    if (depth == 0) {
      return random.nextBoolean() ? "x" : "y";
    }
    List<String> forms =
        List.of(
            "add(%s, %s)",
            "subtract(%s, %s)",
            "multiply(%s, %s)",
            "multiply(%s, %s)",
            "square(%s)",
            "multiply(%s, w)",
            "multiply(%s, all(s))",
            "multiply(%s, all(-3))",
            "add(%s, w)",
            "add(Fhe.rotateLeft(%s, 1), %s)",
            "all(Fhe.sum(%s))");
    return forms
        .get(random.nextInt(forms.size()))
        .formatted(vector(random, depth - 1), vector(random, random.nextInt(depth)));
  }
}
