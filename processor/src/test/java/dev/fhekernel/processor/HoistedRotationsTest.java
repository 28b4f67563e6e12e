package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;

import dev.fhekernel.runtime.internal.plan.PlanWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Rotations that share a decomposition, from a kept plan to real SEAL. */
class HoistedRotationsTest {
  private static final String METHOD =
      """
      @FheKernel(name = "%1$sChain", scheme = Scheme.%1$s, degree = 8192, defaultPrimes = true,
          optimizer = Optimizer.NONE)
      static int k(@Secret(shape = 5) byte[] x) { return x[1] * x[2] + x[2] * x[3] + x[3] * x[4] + x[0]; }
      """;

  /** An input is rotated twice. So is a product, and its last rotation overwrites it. */
  private static final String CIRCUIT =
      """
      v0 = input x[0] x[1] x[2] x[3] x[4]
      v1 = rotate v0 1
      v2 = rotate v0 2
      v3 = multiply v1 v2
      v4 = relinearize v3
      v5 = rotate v4 1
      v6 = add v4 v5
      v7 = rotate v4 2
      v8 = add v6 v7
      v9 = add v8 v0
      results v9[0]
      """;

  @Test
  void theyDecryptRight(@TempDir Path folder, @TempDir Path plans) throws Exception {
    Map<String, String> members = new LinkedHashMap<>();
    for (String scheme : new String[] {"BFV", "BGV"}) {
      members.put(scheme, METHOD.formatted(scheme));
      String text = PlanWriter.write(Simulation.checked(members.get(scheme), folder).plan());
      Files.writeString(
          plans.resolve(scheme + "Chain.fheplan"),
          text.substring(0, text.indexOf("v0 = ")) + CIRCUIT);
    }
    NativeBuild build = new NativeBuild(members, folder, "-Afhekernel.plans=" + plans);
    for (String scheme : members.keySet()) {
      build.check(scheme + "Chain", 4);
      try (Stream<Path> files = Files.walk(folder)) {
        Path source =
            files.filter(file -> file.endsWith(scheme + "Chain.cpp")).findAny().orElseThrow();
        assertThat(
                Files.readString(source).lines().filter(line -> line.contains(".hoist(")).count())
            .isEqualTo(2);
      }
    }
  }
}
