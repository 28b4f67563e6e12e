package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The everyday kernels that take seconds a call on SEAL. The end-to-end tests have the others. */
class SlowEverydayTest {
  @TempDir private Path folder;

  /** The plan as a function, once it has been compared with the method. */
  private Function<Object[], Object> checked(String members) throws Exception {
    Simulation simulation = new Simulation(Map.of("Sample", members), folder);
    assertThat(simulation.errors()).isEmpty();
    simulation.check("Sample", 12);
    return simulation.planOf("Sample");
  }

  @Test
  void aSecretStringIsComparedWithAPlainOne() throws Exception {
    var knows =
        checked(
            """
            @FheKernel
            static boolean knows(@Secret(shape = 12, max = 127) String typed, @Plain(shape = 12, max = 127) String phrase) { return typed.equals(phrase); }
            """);
    assertThat(knows.apply(new Object[] {"open sesame", "open sesame"})).isEqualTo(1L);
    for (String typed : new String[] {"open sesam", "open sesame\0", "Open sesame", ""}) {
      assertThat(knows.apply(new Object[] {typed, "open sesame"})).isEqualTo(0L);
    }
  }

  @Test
  void aByteGoesThroughATableAndMeetsAKey() throws Exception {
    var substituted =
        checked(
            """
            static final int[] BOX = java.util.stream.IntStream.range(0, 256).map(i -> (i * 7 + 99) % 256).toArray();
            @FheKernel static byte substituted(byte b, byte key) { return (byte) (BOX[b & 0xff] ^ key); }
            """);
    assertThat(substituted.apply(new Object[] {(byte) -1, (byte) 15})).isEqualTo(92L ^ 15);
  }

  @Test
  void aSquareRootIsATable() throws Exception {
    var root =
        checked(
            "@FheKernel static int root(@Secret(min = 0, max = 1000) int n) { return (int) Math.sqrt(n); }");
    assertThat(root.apply(new Object[] {960})).isEqualTo(30L);
    assertThat(root.apply(new Object[] {961})).isEqualTo(31L);
  }
}
