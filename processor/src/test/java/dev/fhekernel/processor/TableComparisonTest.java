package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs generated classes, each in a JVM of its own, on tables that the compiler could not vouch
 * for.
 */
class TableComparisonTest {
  private static final String CLASS_PATH = System.getProperty("java.class.path");
  private static final String KERNEL =
      "@FheKernel static int k(@Secret(min = 0, max = 3) int x) { return %s[x] + x; }";
  private static final String DRAWN = "private static final byte[] DRAWN = new byte[4];";
  private static final String DRAW = "static { new Random(42).nextBytes(DRAWN); }";
  private static final String RUN = "System.out.print(KKernel.run(1));";

  @TempDir Path folder;

  @Test
  void aTableFilledByALibraryIsNamed() throws Exception {
    assertThat(compile(DRAWN + DRAW + KERNEL.formatted("DRAWN"), RUN))
        .contains("warning: This may change DRAWN");
    assertThat(run()).startsWith("Owner.DRAWN has been changed");
  }

  @Test
  void aTableThatEscapesUnchangedWorks() throws Exception {
    compile(
        """
        private record Rates(double scale, char[][] rows, boolean on) {}
        private static final Rates R = new Rates(0.5, new char[][] {{4, 5, 6, 7}, null}, true);
        static { Optional.of(R); }
        """
            + KERNEL.formatted("R.rows()[0]"),
        RUN);
    assertThat(run()).isEqualTo("6");
  }

  @Test
  void theLastValueOfALargeTableInARecordOfANestedClassCounts() throws Exception {
    compile(
        """
        private record Wide(int[] values) {}
        private static class Inner {
          private static final Wide W = new Wide(new int[200_000]);
          static { java.nio.IntBuffer.wrap(W.values()).put(199_999, 1); }
        }
        """
            + KERNEL.formatted("Inner.W.values()"),
        RUN);
    assertThat(run()).startsWith("Owner.Inner.W has been changed");
  }

  @Test
  void aClientMadeByTheOwnersInitializerSeesALaterWrite() throws Exception {
    compile(
        "static final KKernel.Client EARLY = KKernel.newClient();"
            + "static final KKernel.Server SERVER = KKernel.newServer(EARLY.evaluationKeys());"
            + DRAWN
            + DRAW
            + KERNEL.formatted("DRAWN"),
        "var client = Owner.EARLY; System.out.print(\"made, \"); "
            + "client.decrypt(Owner.SERVER.evaluate(client.encrypt(1)));");
    assertThat(run()).startsWith("made, Owner.DRAWN has been changed");
  }

  @Test
  void anotherCompilationsWriteIsCaughtWithoutAWarning() throws Exception {
    String write = "((int[]) Owner.class.getDeclaredField(\"T\").get(null))[1] = 9;";
    assertThat(compile("static final int[] T = {4, 5, 6, 7};" + KERNEL.formatted("T"), write + RUN))
        .isEmpty();
    assertThat(run()).startsWith("Owner.T has been changed");
  }

  @Test
  void theOwnerOfATableThatDoesNotEscapeMayBeAbsent() throws Exception {
    compile("static final int[] T = {4, 5, 6, 7};" + KERNEL.formatted("T"), RUN);
    Files.delete(folder.resolve("out/app/Owner.class"));
    assertThat(run()).isEqualTo("6");
  }

  @Test
  void anInitializerWithEffectsIsNotRunForATableThatDoesNotEscape() throws Exception {
    compile(
        "static final int[] T = {4, 5, 6, 7}; static { System.out.print(\"effect\"); }"
            + KERNEL.formatted("T"),
        RUN);
    assertThat(run()).isEqualTo("6");
  }

  @Test
  void aPrivateTableIsReadInAModuleThatOpensNothing() throws Exception {
    compile(DRAWN + DRAW + KERNEL.formatted("DRAWN"), RUN);
    Path descriptor = Files.writeString(folder.resolve("module-info.java"), "module app {}");
    javac("-proc:none", descriptor.toString());
    assertThat(
            java(
                "--add-reads",
                "app=ALL-UNNAMED",
                "-cp",
                CLASS_PATH,
                "-p",
                "out",
                "-m",
                "app/app.Main"))
        .startsWith("Owner.DRAWN has been changed");
  }

  /** Returns what javac says. */
  private String compile(String owner, String main) throws IOException {
    String source =
        """
        package app;
        import dev.fhekernel.*;
        import java.util.*;
        class Owner { %s }
        public class Main {
          public static void main(String[] arguments) throws Exception {
            try { %s } catch (IllegalStateException refusal) { System.out.print(refusal.getMessage()); }
          }
        }
        """
            .formatted(owner, main);
    Path file = Files.writeString(folder.resolve("Main.java"), source);
    return javac(
        "-cp",
        CLASS_PATH,
        "-processor",
        FheKernelProcessor.class.getName(),
        "-Afhekernel.quiet",
        file.toString());
  }

  private String javac(String... arguments) {
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    String[] all =
        Stream.concat(Stream.of("-d", folder.resolve("out").toString()), Stream.of(arguments))
            .toArray(String[]::new);
    int status = ToolProvider.getSystemJavaCompiler().run(null, log, log, all);
    assertWithMessage(log.toString(UTF_8)).that(status).isEqualTo(0);
    return log.toString(UTF_8);
  }

  private String run() throws IOException {
    return java("-cp", "out" + File.pathSeparator + CLASS_PATH, "app.Main");
  }

  private String java(String... arguments) throws IOException {
    String launcher = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(Stream.concat(Stream.of(launcher), Stream.of(arguments)).toList())
            .directory(folder.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    return new String(process.getInputStream().readAllBytes(), UTF_8);
  }
}
