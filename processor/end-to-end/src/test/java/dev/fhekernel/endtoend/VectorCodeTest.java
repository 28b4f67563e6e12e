package dev.fhekernel.endtoend;

import static com.google.common.truth.Truth.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The arithmetic is chosen once a process, so each side runs in a JVM of its own. */
public final class VectorCodeTest {
  VectorCodeTest() {}

  @Test
  void responsesHaveTheSameBytesWithItOnAndOffAndOnTwoThreads(@TempDir Path folder)
      throws IOException {
    try (var client = SwitchingKernel.newClient()) {
      Files.write(
          folder.resolve("sent"),
          Bytes.of(
              out -> {
                client.evaluationKeys().writeTo(out);
                client.encrypt(new long[] {3, Kernels.P - 1}, new long[] {5, 2}).writeTo(out);
              }));
      for (String simd : List.of("on", "avx2", "off")) {
        Command.run(
            folder,
            Command.JDK.resolve("bin/java"),
            "-Dfhekernel.simd=" + simd,
            "-cp",
            Command.CLASS_PATH,
            getClass().getName(),
            simd);
      }
      assertThat(Files.mismatch(folder.resolve("on"), folder.resolve("off"))).isEqualTo(-1);
      assertThat(Files.mismatch(folder.resolve("avx2"), folder.resolve("off"))).isEqualTo(-1);
      try (InputStream in = Files.newInputStream(folder.resolve("on"))) {
        assertThat(client.decrypt(SwitchingKernel.Response.readFrom(in))).isEqualTo(13);
      }
    }
  }

  public static void main(String[] arguments) throws IOException {
    try (InputStream in = Files.newInputStream(Path.of("sent"));
        var server =
            SwitchingKernel.newServer(
                SwitchingKernel.EvaluationKeys.readFrom(in), arguments[0].equals("on") ? 2 : 1)) {
      Files.write(
          Path.of(arguments[0]),
          Bytes.of(server.evaluate(SwitchingKernel.Request.readFrom(in))::writeTo));
    }
  }
}
