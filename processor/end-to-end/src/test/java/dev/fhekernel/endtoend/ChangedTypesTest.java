package dev.fhekernel.endtoend;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.fhekernel.runtime.FheDataException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What happens to stored data, kept plans and compiled kernels when a record or an enum changes.
 */
class ChangedTypesTest {
  private static final String TYPES =
      """
      enum Tier { BASIC, GOLD }
      enum Zone { NEAR, FAR }
      record Parcel(byte width, byte height, Tier tier) {}
      record Label(int girth, Tier tier, Zone zone) {}
      """;
  private static final String METHOD =
      TYPES
          + """
          @FheKernel(name = "LabelKernel", optimizer = Optimizer.NONE)
          static Label k(Parcel item, @Plain Zone zone) {
            return new Label(2 * item.width() + item.height(), item.tier(), zone);
          }
          """;
  private static final String STORE =
      """
      var client = LabelKernel.newClient();
      client.writeSecretKeyTo(out("secret-key"));
      client.evaluationKeys().writeTo(out("evaluation-keys"));
      client.encrypt(new Parcel((byte) 10, (byte) 1, Tier.GOLD)).writeTo(out("request"));
      server().evaluate(request(), Zone.FAR).writeTo(out("response"));
      return client.decrypt(response()).toString();
      """;
  private static final String USE =
      """
      var response = store.containsKey("evaluate") ? server().evaluate(request(), Zone.FAR) : response();
      return client().decrypt(response).toString();
      """;
  private static final String LABEL = "Label[girth=21, tier=GOLD, zone=FAR]";

  @TempDir private static Path folder;
  private static String plan;
  private static Map<String, byte[]> stored;
  private static Map<String, byte[]> toEvaluate;

  @BeforeAll
  static void storeData() throws Exception {
    Build first = new Build(folder, "LabelKernel", METHOD, STORE, Optional.empty());
    Map<String, byte[]> store = new HashMap<>();
    assertThat(first.use(store)).isEqualTo(LABEL);
    plan = first.plan();
    stored = Map.copyOf(store);
    store.put("evaluate", new byte[0]);
    toEvaluate = Map.copyOf(store);
  }

  private static Build keepingThePlan(String method, String... options) throws IOException {
    return new Build(folder, "LabelKernel", method, USE, Optional.of(plan), options);
  }

  @Test
  void parametersAndClassesMayBeRenamed() throws Exception {
    Build renamed =
        keepingThePlan(
            METHOD.replace("item", "box").replace("Parcel", "Box").replace("Tier", "Rank"));
    assertThat(renamed.use(stored)).isEqualTo(LABEL);
    assertThat(renamed.use(toEvaluate)).isEqualTo(LABEL);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "BASIC, GOLD | GOLD, BASIC",
        "BASIC, GOLD | FREE, GOLD",
        "BASIC, GOLD | BASIC, GOLD, PLATINUM",
        "byte width, byte height | byte height, byte width"
      })
  void aSecretOfAChangedTypeIsNeverMisread(String before, String after) throws Exception {
    String changed = METHOD.replace(before, after);
    assertThat(keepingThePlan(changed).log()).contains("cannot be used: its parameters");
    assertThat(keepingThePlan(changed, "-Afhekernel.refit=LabelKernel").log())
        .contains("cannot be refitted: its secret parameters");
    Build renewed = new Build(folder, "LabelKernel", changed, USE, Optional.empty());
    assertOfAnotherPlan(renewed, toEvaluate);
    assertOfAnotherPlan(renewed, stored);
  }

  private static void assertOfAnotherPlan(Build build, Map<String, byte[]> store) {
    assertThat(assertThrows(FheDataException.class, () -> build.use(store)).reason())
        .isEqualTo(FheDataException.Reason.OTHER_PLAN);
  }

  @Test
  void requestsAreRefittedToOtherPlainParametersAndResults() throws Exception {
    String changed =
        METHOD
            .replace("NEAR, FAR", "FAR, NEAR, ABROAD")
            .replace("Parcel item, @Plain Zone zone", "@Plain Zone zone, Parcel item");
    assertThat(keepingThePlan(changed).compiles()).isFalse();
    Build refitted = keepingThePlan(changed, "-Afhekernel.refit=LabelKernel");
    assertThat(refitted.use(toEvaluate)).isEqualTo(LABEL);
    assertOfAnotherPlan(refitted, stored);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Zone | NEAR, FAR | FAR, NEAR | its constants are [FAR, NEAR], and were [NEAR, FAR]",
        "Parcel | byte width, byte height | byte height, byte width"
            + " | its components are [height, width, tier], and were [width, height, tier]",
        "Label | int girth | short girth | it does not hold the same types"
      })
  void aClassThatWasCompiledAgainByItselfIsNoticed(
      String type, String before, String after, String how, @TempDir Path own) throws Exception {
    Build build = new Build(own, "LabelKernel", METHOD, USE, Optional.of(plan));
    Path classes;
    try (Stream<Path> children = Files.list(own)) {
      classes = children.findFirst().orElseThrow();
    }
    Path source = own.resolve("App.java");
    Files.writeString(source, "class App { " + TYPES.replace(before, after) + " }");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", source.toString()))
        .isEqualTo(0);
    String file = "App$" + type + ".class";
    Files.write(classes.resolve(file), Files.readAllBytes(own.resolve(file)));

    assertThat(assertThrows(IllegalStateException.class, () -> build.use(stored)))
        .hasMessageThat()
        .isEqualTo(
            "App$%s has changed since LabelKernel was compiled: %s. Compile the two together."
                .formatted(type, how));
  }
}
