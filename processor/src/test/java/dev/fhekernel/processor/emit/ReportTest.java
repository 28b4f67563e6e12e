package dev.fhekernel.processor.emit;

import static com.google.common.truth.Truth.assertThat;

import dev.fhekernel.processor.Simulation;
import dev.fhekernel.processor.emit.report.Report;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  @Test
  void aUsersTextStaysText(@TempDir Path folder) throws Exception {
    String page =
        Report.of(
            Simulation.checked(
                "@FheKernel static int k(byte x) {\nreturn x * x; // <script>alert(\"&\")</script> %s\n}",
                folder));
    assertThat(page).contains("// &lt;script&gt;alert(&quot;&amp;&quot;)&lt;/script&gt; %s");
    assertThat(page).doesNotContainMatch("<script|src=|href=");
  }

  @Test
  void aLargeKernelGivesAShortPage(@TempDir Path folder) throws Exception {
    String kernel =
        "@FheKernel(optimizer = Optimizer.NONE) static int k(@Secret(shape = 2000, min = 0, max = 3) int[] x) { return Fhe.sum(Fhe.square(x)); }";
    String page = Report.of(Simulation.checked(kernel, folder));
    assertThat(page).contains("2000 × input");
    assertThat(page.length()).isLessThan(60_000);
  }
}
