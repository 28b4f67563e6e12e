package dev.fhekernel.endtoend;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.fhekernel.runtime.RecoverPlan;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files were written in format 1, and must open in every release. Never write them again. */
class StoredDataTest {
  private static final int[] WEIGHTS = {7, 9};
  private static final int RESULT = Kernels.stored(new int[] {3, 5}, WEIGHTS);

  static byte[] file(String name) throws IOException {
    try (InputStream in = StoredDataTest.class.getResourceAsStream("format-1/" + name + ".fhe")) {
      return in.readAllBytes();
    }
  }

  private static InputStream open(String name) throws IOException {
    return new ByteArrayInputStream(file(name));
  }

  @Test
  void storedObjectsStillWork() throws IOException {
    var client = StoredKernel.loadClient(open("secret-key"));
    var server =
        StoredKernel.newServer(StoredKernel.EvaluationKeys.readFrom(open("evaluation-keys")));
    var joined = StoredKernel.Request.of(StoredKernel.XInput.readFrom(open("input")));
    assertThat(client.decrypt(StoredKernel.Response.readFrom(open("response")))).isEqualTo(RESULT);
    assertThat(
            client.decrypt(
                server.evaluate(StoredKernel.Request.readFrom(open("request")), WEIGHTS)))
        .isEqualTo(RESULT);
    assertThat(client.decrypt(server.evaluate(joined, WEIGHTS))).isEqualTo(RESULT);
  }

  @Test
  void theyAreWrittenBackByteForByte() throws IOException {
    Map<String, Bytes.Writer> objects =
        Map.of(
            "secret-key", StoredKernel.loadClient(open("secret-key"))::writeSecretKeyTo,
            "evaluation-keys",
                StoredKernel.EvaluationKeys.readFrom(open("evaluation-keys"))::writeTo,
            "input", StoredKernel.XInput.readFrom(open("input"))::writeTo,
            "request", StoredKernel.Request.readFrom(open("request"))::writeTo,
            "response", StoredKernel.Response.readFrom(open("response"))::writeTo);
    for (var object : objects.entrySet()) {
      assertWithMessage(object.getKey())
          .that(Arrays.mismatch(Bytes.of(object.getValue()), file(object.getKey())))
          .isEqualTo(-1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"secret-key", "evaluation-keys"})
  void oneCommandRecoversThePlanFromAKey(String key, @TempDir Path folder) throws IOException {
    Files.write(folder.resolve("key"), file(key));
    Command.run(
        folder,
        Command.JDK.resolve("bin/java"),
        "-cp",
        Command.CLASS_PATH,
        RecoverPlan.class.getName(),
        "key",
        "plans");
    assertThat(Files.readString(folder.resolve("plans/StoredKernel.fheplan")))
        .isEqualTo(Files.readString(Path.of("src/test/plans/StoredKernel.fheplan")));
  }
}
