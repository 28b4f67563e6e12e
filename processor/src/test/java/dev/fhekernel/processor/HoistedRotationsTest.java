package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rotations of an input and of a product, each several times, on real SEAL. */
class HoistedRotationsTest {
  private static final String FILTER =
      """
      @FheKernel(layout = Layout.NATURAL, optimizer = Optimizer.GREEDY, %1$s)
      static %2$s[] k(@Secret(shape = 16, min = -9, max = 9) %2$s[] x) {
        %2$s[] squares = new %2$s[16];
        for (int i = 0; i < 13; i++) {
          %2$s sum = x[i] + 2 * x[i + 1] + 3 * x[i + 3];
          squares[i] = sum * sum;
        }
        %2$s[] y = new %2$s[8];
        for (int i = 0; i < 8; i++) y[i] = squares[i] - 2 * squares[i + 2] + 5 * squares[i + 5];
        return y;
      }
      """;

  @ParameterizedTest
  @CsvSource({"scheme = Scheme.BFV, int", "scheme = Scheme.BGV, int", "tolerance = 0.5, double"})
  void theyShareADecompositionAndDecryptRight(String option, String type, @TempDir Path folder)
      throws Exception {
    NativeBuild build = new NativeBuild(Map.of("Sample", FILTER.formatted(option, type)), folder);
    int hoisted = build.kernel("KKernel").plan().circuit().hoisted().size();
    assertThat(hoisted).isAtLeast(1);
    try (Stream<Path> files = Files.walk(folder)) {
      Path source = files.filter(file -> file.endsWith("KKernel.cpp")).findAny().orElseThrow();
      assertThat(Files.readString(source).lines().filter(line -> line.contains(".hoist(")).count())
          .isEqualTo(hoisted);
    }
    build.check("KKernel", 4);
  }
}
