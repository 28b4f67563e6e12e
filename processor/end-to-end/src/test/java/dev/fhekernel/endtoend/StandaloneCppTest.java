package dev.fhekernel.endtoend;

import static com.google.common.truth.Truth.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StandaloneCppTest {
  @Test
  void generatedCppBuildsAgainstSealAloneWithoutAWarning(@TempDir Path folder) throws IOException {
    Path generated =
        Path.of("target/generated-test-sources/test-annotations/dev/fhekernel/endtoend")
            .toAbsolutePath();
    Path project = Path.of("src/test/cpp").toAbsolutePath();
    Command.run(
        folder,
        "cmake",
        project,
        "-DGENERATED=" + generated,
        "-DSEAL_ROOT=" + System.getProperty("seal.installed"));
    Command.run(folder, "cmake", "--build", ".");
    assertThat(Command.run(folder, folder.resolve("standalone")))
        .isEqualTo(Kernels.switching(new long[] {3, 5}, new long[] {7, 9}) + "\n");
  }
}
