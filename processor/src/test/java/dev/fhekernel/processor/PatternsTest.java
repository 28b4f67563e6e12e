package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The switch labels that only a later javac parses. */
@EnabledForJreRange(min = JRE.JAVA_21)
class PatternsTest {
  private static final String SAMPLE =
      """
      static int pick(Integer n) { return switch (n) { %s }; }
      @FheKernel static int k(@Secret(min = 0, max = 3) int x) { return pick(x); }
      """;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "case Integer i when i > 0 -> 1; default -> 2;",
        "case 1 -> 1; case Integer i -> 2;"
      })
  void aPatternIsNotTakenForTheDefault(String cases) {
    assertThat(Javac.texts(Javac.compile(SAMPLE.formatted(cases)).errors()).get(0))
        .startsWith("A kernel cannot match patterns.");
  }

  @Test
  void aNullLabelIsRefused() {
    assertThat(
            Javac.texts(
                    Javac.compile(SAMPLE.formatted("case 1 -> 1; case null, default -> 2;"))
                        .errors())
                .get(0))
        .startsWith("A kernel cannot use references as operands.");
  }
}
