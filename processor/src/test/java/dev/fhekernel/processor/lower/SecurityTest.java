package dev.fhekernel.processor.lower;

import static com.google.common.truth.Truth.assertThat;
import static dev.fhekernel.runtime.internal.plan.SecurityTable.GUIDELINES_2024;
import static dev.fhekernel.runtime.internal.plan.SecurityTable.STANDARD_2018;

import dev.fhekernel.processor.Simulation;
import dev.fhekernel.processor.emit.Summary;
import dev.fhekernel.processor.emit.report.Report;
import dev.fhekernel.processor.ir.CompiledKernel;
import dev.fhekernel.runtime.KernelInfo;
import dev.fhekernel.runtime.internal.PlanInfo;
import dev.fhekernel.runtime.internal.plan.SecurityTable;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecurityTest {
  /** With a constant of this size, it takes 54 bits. */
  private static final String TIGHT =
      "@FheKernel(modulus = 132120577%s) static long k(@Secret(min = 0, max = 9) long x) { return x * 400000; }";

  @TempDir private Path folder;

  private static List<Integer> row(SecurityTable table, int security) {
    return Stream.of(2048, 4096, 8192, 16384, 32768).map(n -> table.mostBits(security, n)).toList();
  }

  private KernelInfo info(String options) throws Exception {
    CompiledKernel kernel = Simulation.checked(TIGHT.formatted(options), folder);
    return new PlanInfo(kernel.plan(), 0, 0, kernel.declaration().options().optimizer(), 0);
  }

  @Test
  void theTablesAreThePublishedOnes() {
    assertThat(row(GUIDELINES_2024, 128)).isEqualTo(List.of(53, 106, 214, 430, 868));
    assertThat(row(GUIDELINES_2024, 192)).isEqualTo(List.of(36, 73, 147, 297, 597));
    assertThat(row(GUIDELINES_2024, 256)).isEqualTo(List.of(27, 56, 114, 230, 462));
    assertThat(row(STANDARD_2018, 128)).isEqualTo(List.of(54, 109, 218, 438, 881));
    assertThat(row(STANDARD_2018, 192)).isEqualTo(List.of(37, 75, 152, 305, 611));
    assertThat(row(STANDARD_2018, 256)).isEqualTo(List.of(29, 58, 118, 237, 476));
  }

  @Test
  void theOlderTableIsOnlyForAKernelThatFitsNoOther() throws Exception {
    KernelInfo free = info("");
    assertThat(List.of(free.degree(), free.securityTableYear())).isEqualTo(List.of(4096, 2024));
    KernelInfo pinned = info(", degree = 2048");
    assertThat(pinned.coefficientModulusBits()).isEqualTo(54);
    assertThat(pinned.securityTableYear()).isEqualTo(2018);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                                    | 128 bits by the 2024 table, which allows a 106-bit modulus.
          , degree = 2048                       | 128 bits only by the 2018 table: the 2024 table allows a 53-bit modulus.
          , degree = 4096, defaultPrimes = true | 128 bits only by the 2018 table: the 2024 table allows a 106-bit modulus.
          """)
  void theNoteAndTheReportSayWhichTableApplies(String options, String words) throws Exception {
    CompiledKernel kernel = Simulation.checked(TIGHT.formatted(options), folder);
    assertThat(Summary.of(kernel)).contains("Security is " + words);
    assertThat(Report.of(kernel)).contains("Security is " + words);
  }
}
