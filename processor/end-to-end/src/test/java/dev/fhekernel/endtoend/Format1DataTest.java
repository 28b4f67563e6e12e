package dev.fhekernel.endtoend;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The data of {@link Format1Kernels} was written by the last release of format 1, and must work in
 * every later one. Never write it again.
 */
class Format1DataTest {
  private static final int BONUS = 7;

  /** The stream holds a full batch and a part of a second. */
  private static final int STREAMED_ROWS = 4096 + 5;

  /**
   * A kernel, the method's result on the secrets in its stored request, and its plain arguments.
   */
  record Stored(String folder, Class<?> kernel, Object result, Object... plains) {
    @Override
    public String toString() {
      return folder;
    }

    Object client() throws Exception {
      return kernel.getMethod("loadClient", InputStream.class).invoke(null, open("secret-key"));
    }

    Object read(String type, String file) throws Exception {
      return Class.forName(kernel.getName() + "$" + type)
          .getMethod("readFrom", InputStream.class)
          .invoke(null, open(file));
    }

    InputStream open(String file) throws IOException {
      return Format1DataTest.open(folder + "/" + file);
    }
  }

  static Stream<Stored> kernels() {
    boolean[] mine = {true, true};
    boolean[] yours = {false, true};
    return Stream.of(
        new Stored("older", OlderKernel.class, Format1Kernels.older(3, 1)),
        new Stored("highest", HighestKernel.class, Format1Kernels.highest(new int[] {1, 0, 2, 1})),
        new Stored(
            "position", PositionKernel.class, Format1Kernels.position(new int[] {0, 2, 2}, 2), 2),
        new Stored("fee", FeeKernel.class, Format1Kernels.fee(2)),
        new Stored("placed", PlacedKernel.class, Format1Kernels.placed(1, 9)),
        new Stored("digits", DigitsKernel.class, Format1Kernels.digits(4)),
        new Stored(
            "discounted",
            DiscountedKernel.class,
            Format1Kernels.discounted(7, 1_000_000_008, 95),
            1_000_000_008,
            95),
        new Stored("cubic", CubicKernel.class, Format1Kernels.cubic(54_321, 99), 99L),
        new Stored(
            "moments", MomentsKernel.class, Format1Kernels.moments(new int[] {-5, 3}, true, true)),
        new Stored("floored", FlooredKernel.class, flooredRows(3), BONUS),
        new Stored("overlap", OverlapKernel.class, Format1Kernels.overlap(mine, yours)),
        new Stored("slopes", SlopesKernel.class, Format1Kernels.slopes(new int[] {99, 0, 40, 42})),
        new Stored("strong", StrongKernel.class, Format1Kernels.strong(-9, 8)),
        new Stored("standard", StandardKernel.class, Format1Kernels.standard(6, 7)));
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void theStoredResponseDecryptsToTheMethodsResult(Stored stored) throws Exception {
    Object result = call(stored.client(), "decrypt", stored.read("Response", "response"));
    assertThat(values(result)).isEqualTo(values(stored.result()));
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void theStoredRequestIsEvaluatedUnderTheStoredKeys(Stored stored) throws Exception {
    Object keys = stored.read("EvaluationKeys", "evaluation-keys");
    Object server = stored.kernel().getMethod("newServer", keys.getClass()).invoke(null, keys);
    Object[] arguments =
        Stream.concat(Stream.of(stored.read("Request", "request")), Stream.of(stored.plains()))
            .toArray();
    Object result = call(stored.client(), "decrypt", call(server, "evaluate", arguments));
    assertThat(values(result)).isEqualTo(values(stored.result()));
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void everyObjectIsWrittenBackByteForByte(Stored stored) throws Exception {
    String folder = stored.folder() + "/";
    assertWrites(folder + "secret-key", stored.client(), "writeSecretKeyTo");
    assertWrites(
        folder + "evaluation-keys", stored.read("EvaluationKeys", "evaluation-keys"), "writeTo");
    assertWrites(folder + "request", stored.read("Request", "request"), "writeTo");
    assertWrites(folder + "response", stored.read("Response", "response"), "writeTo");
  }

  @Test
  void aStoredInputJoinsAnotherOrOneFromTheStoredPublicKey() throws Exception {
    boolean[] both = {true, true};
    try (var client = OverlapKernel.loadClient(open("overlap/secret-key"));
        var keys = OverlapKernel.EvaluationKeys.readFrom(open("overlap/evaluation-keys"));
        var server = OverlapKernel.newServer(keys);
        var encryptor = OverlapKernel.newEncryptor(keys);
        var mine = OverlapKernel.MineInput.readFrom(open("overlap/mine"));
        var yours = OverlapKernel.YoursInput.readFrom(open("overlap/yours"))) {
      assertThat(client.decrypt(server.evaluate(OverlapKernel.Request.of(mine, yours))))
          .isEqualTo(Format1Kernels.overlap(both, new boolean[] {false, true}));
      var fresh = OverlapKernel.Request.of(mine, encryptor.encryptYours(both));
      assertThat(client.decrypt(server.evaluate(fresh)))
          .isEqualTo(Format1Kernels.overlap(both, both));
      assertWrites("overlap/mine", mine, "writeTo");
      assertWrites("overlap/yours", yours, "writeTo");
    }
  }

  @Test
  void storedStreamsStillWork() throws IOException {
    try (var client = FlooredKernel.loadClient(open("floored/secret-key"));
        var keys = FlooredKernel.EvaluationKeys.readFrom(open("floored/evaluation-keys"));
        var server = FlooredKernel.newServer(keys)) {
      InputStream answered =
          Bytes.sent(out -> server.evaluateAll(open("floored/request-stream"), out, BONUS));
      for (InputStream responses : List.of(open("floored/response-stream"), answered)) {
        List<Integer> rows = new ArrayList<>();
        client.decryptAll(responses, rows::add);
        assertThat(rows).isEqualTo(values(flooredRows(STREAMED_ROWS)));
      }
    }
  }

  private static int[] flooredRows(int count) {
    return IntStream.range(0, count).map(i -> Format1Kernels.floored(i % 3 - 1, BONUS)).toArray();
  }

  private static InputStream open(String name) throws IOException {
    return new ByteArrayInputStream(StoredDataTest.file(name));
  }

  private static void assertWrites(String file, Object object, String writer) throws Exception {
    var written = new ByteArrayOutputStream();
    object.getClass().getMethod(writer, OutputStream.class).invoke(object, written);
    assertWithMessage(file)
        .that(Arrays.mismatch(written.toByteArray(), StoredDataTest.file(file)))
        .isEqualTo(-1);
  }

  /** Calls a generated method, of the overloads the one that takes no prepared parameters. */
  private static Object call(Object target, String name, Object... arguments) throws Exception {
    Method method =
        Stream.of(target.getClass().getMethods())
            .filter(m -> m.getName().equals(name) && !m.toString().contains("$Prepared"))
            .findFirst()
            .orElseThrow();
    return method.invoke(target, arguments);
  }

  /** A result as nested lists, which compare by content where arrays do not. */
  private static Object values(Object result) {
    if (result instanceof Format1Kernels.Moments moments) {
      return List.of(moments.sum(), values(moments.squares()), moments.both());
    }
    return result instanceof int[] array ? IntStream.of(array).boxed().toList() : result;
  }
}
