package dev.fhekernel.processor.toolchain;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bytedeco.javacpp.tools.CommandExecutor;
import org.bytedeco.javacpp.tools.Logger;

/**
 * Runs the C++ compiler for JavaCPP, and turns its output into an error rather than printing it.
 */
final class CppCompiler extends CommandExecutor {
  static final Logger SILENT =
      new Logger() {
        @Override
        public void info(String message) {
          // JavaCPP narrates every step.
        }

        @Override
        public void warn(String message) {
          // What matters also fails the build.
        }
      };

  private static final List<String> USUAL = List.of("g++", "clang++", "c++");
  private static final int LONGEST_LOG = 4000;

  private final String command;

  CppCompiler(Optional<String> chosen) {
    super(SILENT);
    List<String> candidates = chosen.map(List::of).orElse(USUAL);
    command =
        candidates.stream()
            .filter(CppCompiler::exists)
            .findFirst()
            .orElseThrow(
                () ->
                    new ToolchainFailure(
                        ("fhekernel needs a C++17 compiler, and found none (tried %s). Install one:"
                                + " `apt install g++` on Debian or Ubuntu, `dnf install gcc-c++` on"
                                + " Fedora, `xcode-select --install` on macOS. Or name yours with"
                                + " -Afhekernel.cxx=PATH.")
                            .formatted(String.join(", ", candidates))));
  }

  private static boolean exists(String command) {
    try {
      Process process =
          new ProcessBuilder(command, "--version")
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start();
      return process.onExit().join().exitValue() == 0;
    } catch (IOException missing) {
      return false;
    }
  }

  @Override
  public int executeCommand(List<String> arguments, File directory, Map<String, String> environment)
      throws IOException, InterruptedException {
    List<String> line = new ArrayList<>(arguments);
    line.set(0, command);
    Process process =
        new ProcessBuilder(line).directory(directory).redirectErrorStream(true).start();
    String log = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new ToolchainFailure(
          "%s failed on the generated C++. It must support C++17. It said:%n%s"
              .formatted(command, log.substring(0, Math.min(log.length(), LONGEST_LOG))));
    }
    return 0;
  }
}
