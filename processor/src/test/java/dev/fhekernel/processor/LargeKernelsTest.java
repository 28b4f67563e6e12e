package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LargeKernelsTest {
  @Test
  void aResultOfSharedRowsCountsEachOfThem(@TempDir Path folder) throws Exception {
    String method =
        """
        @FheKernel static int[][] k(byte x) {
          int[][] rows = new int[2049][];
          java.util.Arrays.fill(rows, new int[4096]);
          rows[0][0] = x;
          return rows;
        }
        """;
    Workbench bench = new Workbench(Map.of("Rows", method), folder);
    bench.capture();
    assertThat(bench.errors().get("Rows")).contains("more than 8,388,608");
  }

  /** The range analysis must not keep a table for each element of an array. */
  @ParameterizedTest
  @ValueSource(strings = {"2 * x[i] + 1", "(i % 1000) * x[i] - i", "x[i] * (x[i] + i)"})
  void arithmeticOnManyNarrowSecretsCompiles(String element, @TempDir Path folder)
      throws Exception {
    Path source =
        Files.writeString(
            folder.resolve("Large.java"),
            """
            import dev.fhekernel.*;
            final class Large {
              @FheKernel static int[] brighter(@Secret(shape = 32768, min = 0, max = 4095) int[] x) {
                int[] out = new int[x.length];
                for (int i = 0; i < x.length; i++) out[i] = %s;
                return out;
              }
            }
            """
                .formatted(element));
    Process javac =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "javac").toString(),
                "-J-Xmx512m",
                "-cp",
                System.getProperty("java.class.path"),
                "-processor",
                FheKernelProcessor.class.getName(),
                "-d",
                folder.toString(),
                source.toString())
            .redirectErrorStream(true)
            .start();
    String log = new String(javac.getInputStream().readAllBytes(), UTF_8);
    assertWithMessage(log).that(javac.waitFor()).isEqualTo(0);
  }
}
