package dev.fhekernel.endtoend;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The arguments that {@code check()} and the generated benchmark make up must be valid. */
class SamplesTest {
  private static final String SPANS =
      """
      enum Unit { DAYS, WEEKS }
      record Span(@Bounds(min = 0, max = 99) int from, @Bounds(min = 0, max = 99) int to) {
        Span {
          if (from >= to) throw new IllegalArgumentException("empty");
        }
      }
      @FheKernel(name = "SpanKernel", batch = true, optimizer = Optimizer.NONE)
      static int k(@Secret(shape = 40) Span[] spans, @Plain Unit unit, @Plain(shape = 4) String note) {
        int total = 0;
        for (Span span : spans) total += span.to() - span.from();
        return total;
      }
      """;

  @TempDir private Path folder;

  private Object check(String method) throws Exception {
    return new Build(
            folder, "SpanKernel", method, "SpanKernel.check(4, 0); return true;", Optional.empty())
        .use(Map.of());
  }

  private String failure(String method) {
    Throwable thrown =
        assertThrows(InvocationTargetException.class, () -> check(method)).getCause();
    assertThat(thrown).isInstanceOf(AssertionError.class);
    return thrown.getMessage();
  }

  @Test
  void eachRecordThatItsConstructorRefusesIsDrawnAgain() throws Exception {
    assertThat(check(SPANS)).isEqualTo(true);
  }

  @Test
  void aCheckThatFindsNoValidRecordFails() {
    assertThat(failure(SPANS.replace("from >= to", "from + to < 1000")))
        .startsWith("SpanKernel: none of 1000 random arguments within the bounds is valid");
  }

  @Test
  void argumentsOnWhichWithinThrowsAreSkippedUnlessNearlyAllAre() throws Exception {
    String narrowed =
        """
        @FheKernel(name = "SpanKernel")
        static int k(short from, short to) { return 3 * Fhe.within(to - from, 1, 9999); }
        """;
    assertThat(check(narrowed)).isEqualTo(true);
    assertThat(failure(narrowed.replace("1, 9999", "4711, 4711")))
        .startsWith("SpanKernel: none of 1000 random arguments within the bounds is valid");
  }

  @Test
  void theGeneratedBenchmarkMakesValidRecords() throws Exception {
    Files.writeString(
        folder.resolve("App.java"),
        "package app; import dev.fhekernel.*; class App { " + SPANS + "}");
    assertThat(Jmh.resultsFor(folder, "App.java"))
        .containsMatch("(?s)SpanKernelBenchmark.decrypt +avgt.*encrypt +avgt.*evaluate +avgt");
  }
}
