package dev.fhekernel.processor.program;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.fhekernel.processor.Workbench;
import dev.fhekernel.runtime.internal.plan.KernelParameter;
import dev.fhekernel.runtime.internal.plan.PlanFormatException;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProgramTextTest {
  private static final String METHOD =
      """
      static final int[] RATE = {5, 7, 20};
      @FheKernel static int k(@Secret(min = 0, max = 9) int x, @Plain(min = 1, max = 4) int p) {
        return x < 3 ? RATE[x] * p : x / 2;
      }
      """;
  private static final String TEXT =
      """
      n0 = input 0 0
      n1 = input 1 0
      n2 = constant 3
      n3 = subtract n0 n2 in -3 6
      n4 = less n0 n2 in 0 1
      n5 = constant 1
      n6 = unless n5 n4 in 0 1
      n7 = when n5 n4 in 0 1
      n8 = given n0 n7 in 0 2
      t0 = table from 0 entries 5 7 20
      n9 = lookup t0 n8 in 5 20
      n10 = multiply n1 n9 in 5 80
      n11 = given n0 n6 in 3 9
      n12 = constant 2
      n13 = divide long n11 n12 in 1 4
      n14 = select n4 n10 n13 in 1 80
      returns n14
      """;
  private static final List<KernelParameter> PARAMETERS =
      List.of(
          new KernelParameter("x", ScalarType.INT, List.of(), 0, 9, true),
          new KernelParameter("p", ScalarType.INT, List.of(), 1, 4, false));

  private static Program read(String text) {
    return ProgramText.read(text.lines().toList(), PARAMETERS);
  }

  @Test
  void captureGivesWhatTheMethodMeans(@TempDir Path folder) throws IOException {
    assertThat(String.join("\n", ProgramText.write(Workbench.captured(METHOD, folder).program())))
        .isEqualTo(TEXT.strip());
  }

  @Test
  void aProgramIsReadAsItWasWrittenAndCanBeRun() {
    assertThat(ProgramText.write(read(TEXT))).isEqualTo(TEXT.lines().toList());
    ProgramEvaluator evaluator = new ProgramEvaluator(read(TEXT).results(), 0);
    assertThat(
            LongStream.rangeClosed(0, 9)
                .map(x -> evaluator.run(new long[][] {{x}, {3}})[0])
                .toArray())
        .isEqualTo(new long[] {15, 21, 60, 1, 2, 2, 3, 3, 4, 4});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          n1 n9 in 5 80     | n1 n9 in 5 79    | line 12: the range [5, 79] may not hold
          n0 n7 in 0 2      | n0 n6 in 0 2     | line 9: the range [0, 2] may not hold
          select n4         | select n3        | line 16: a condition must be 0 or 1
          multiply n1 n9    | multiply n1      | line 12: it cannot have 1 operands
          multiply n1 n9    | reduce n9 n1     | line 12: a modulus must be a positive constant
          input 1 0         | input 2 0        | line 2: expected a number from 0 to 1
          divide long       | divide byte      | line 15: expected one of [int, long]
          n12 = constant 2  | n11 = constant 2 | line 14: expected a new name
          returns n14       | returns n15      | line 17: expected a name defined above
          entries 5 7 20    | entries          | line 10: the table is empty
          """)
  void aFaultyProgramIsRefusedByLine(String before, String after, String why) {
    assertThat(assertThrows(PlanFormatException.class, () -> read(TEXT.replace(before, after))))
        .hasMessageThat()
        .startsWith(why);
  }
}
