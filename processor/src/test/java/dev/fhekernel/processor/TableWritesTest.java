package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.testing.compile.CompilationSubject.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.testing.compile.Compilation;
import dev.fhekernel.processor.ir.Resources;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableWritesTest {
  private static final String SAMPLE =
      """
      static final int[] T = {1, 2}, U = {3, 4};
      static final int[][] M = {{1}, {2}};
      static final Row R = new Row(new int[] {5});
      record Row(int[] a) {}
      static int[] spare;
      record Pair(int[] a, int[] b) {
        Pair(int[] a) { this(a, null); }
        void clearFirst() { a[0] = 0; }
      }
      record Checked(int[] a) { Checked { Objects.requireNonNull(a); } }
      record Copied(int[] a) { Copied { a = a.clone(); } }
      record Spelled(int[] a) { Spelled(int[] a) { this.a = a; } }
      static class Holder {
        final int[] held;
        Holder(int[] a) { held = a; }
        void clear() { held[0] = 0; }
      }
      interface Sink { void take(int[] a); }
      static int[] same(int[] a) { return a; }
      static int[] table() { return T; }
      static void clear(int[] a) { a[0] = 0; }
      static void clearAll(int[]... all) { for (int[] a : all) clear(a); }
      static void copyInto(int[] from, int[] to) { to[0] = from[0]; }
      @FheKernel(optimizer = Optimizer.NONE)
      static int k(@Secret(shape = 2, min = 0, max = 3) int[] x) { return x[0] + T[0] + M[0][0] + R.a()[0]; }
      """;

  /** A case is its verdict, and statements that run beside a kernel which reads T, M and R. */
  @TestFactory
  Stream<DynamicTest> aWriteIsAnErrorAndAnEscapeAWarning() {
    return Resources.text(TableWritesTest.class, "tables.txt")
        .lines()
        .map(line -> dynamicTest(line, () -> assertVerdict(line.split(": ", 2))));
  }

  private static void assertVerdict(String[] verdictAndCode) {
    String code =
        verdictAndCode[1].replaceAll("\\b(Consumer|Supplier|Function)<", "java.util.function.$0");
    Compilation compilation = Javac.compile(SAMPLE + "static void other(int n) {" + code + "}");
    assertThat(
            Stream.concat(compilation.errors().stream(), compilation.warnings().stream())
                .map(
                    said ->
                        said.getKind() + " " + said.getMessage(Locale.ROOT).split(" [TMR], ", 2)[0])
                .toList())
        .containsExactlyElementsIn(
            switch (verdictAndCode[0]) {
              case "write" -> List.of("ERROR This changes");
              case "escape" -> List.of("WARNING This may change");
              default -> List.of();
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"static final int[] T", "static void other"})
  void theWarningCanBeSuppressedAtTheTableOrAtTheEscape(String declaration) {
    String source = SAMPLE + "static void other() { java.nio.IntBuffer.wrap(T).get(); }";
    assertThat(
            Javac.compile(
                source.replace(
                    declaration, "@SuppressWarnings(\"fhekernel:table\") " + declaration)))
        .succeededWithoutWarnings();
  }
}
