package dev.fhekernel.endtoend;

import static com.google.common.truth.Truth.assertWithMessage;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs other programs. */
final class Command {
  static final Path JDK = Path.of(System.getProperty("java.home"));
  static final Path CHECKOUT = Path.of(System.getProperty("checkout")).normalize();
  static final String CLASS_PATH = System.getProperty("java.class.path");

  private Command() {}

  /** Returns the output of a command that must succeed. */
  static String run(Path folder, Object... words) throws IOException {
    return run(new ProcessBuilder().directory(folder.toFile()), words);
  }

  static String run(ProcessBuilder builder, Object... words) throws IOException {
    Process process =
        builder
            .command(Stream.of(words).map(String::valueOf).toList())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertWithMessage("%s said:\n%s", builder.command(), output)
        .that(process.onExit().join().exitValue())
        .isEqualTo(0);
    return output;
  }

  /** The jars or folders of some classes, as a class path. */
  static String pathOf(Class<?>... types) {
    return Stream.of(types)
        .map(
            type ->
                Path.of(
                        URI.create(
                            type.getProtectionDomain().getCodeSource().getLocation().toString()))
                    .toString())
        .collect(Collectors.joining(File.pathSeparator));
  }
}
