package dev.fhekernel.processor.toolchain;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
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
  private static final List<String> SYSTEM_LIBRARIES = List.of("libstdc++.so", "libc.so.6");
  private static final List<String> VARIABLES =
      List.of(
          "CPATH",
          "CPLUS_INCLUDE_PATH",
          "LIBRARY_PATH",
          "COMPILER_PATH",
          "GCC_EXEC_PREFIX",
          "SDKROOT",
          "MACOSX_DEPLOYMENT_TARGET");
  private static final int LONGEST_LOG = 4000;

  private final String command;

  CppCompiler(Optional<String> chosen) {
    super(SILENT);
    List<String> candidates = chosen.map(List::of).orElse(USUAL);
    command =
        candidates.stream()
            .filter(candidate -> ask(candidate, "--version").isPresent())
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

  /** Changes with the compiler, with the libraries that it links, and with its search paths. */
  String identity() {
    List<String> facts = new ArrayList<>();
    facts.add(ask(command, "--version").orElse(""));
    facts.add(executable().map(CppCompiler::stamp).orElse(command));
    for (String library : SYSTEM_LIBRARIES) {
      ask(command, "-print-file-name=" + library)
          .map(File::new)
          .map(CppCompiler::stamp)
          .ifPresent(facts::add);
    }
    VARIABLES.forEach(name -> facts.add(name + "=" + System.getenv(name)));
    return String.join("\n", facts);
  }

  /** A wrapper script has the version of what it wraps, so its file counts too. */
  private Optional<File> executable() {
    if (command.contains(File.separator)) {
      return Optional.of(new File(command));
    }
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
        .map(folder -> new File(folder, command))
        .filter(File::canExecute)
        .findFirst();
  }

  private static String stamp(File file) {
    return file + " " + file.length() + " " + file.lastModified();
  }

  /** What the command prints, if it exists and succeeds. */
  private static Optional<String> ask(String command, String option) {
    try {
      Process process = new ProcessBuilder(command, option).redirectErrorStream(true).start();
      String answer = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
      return process.onExit().join().exitValue() == 0 ? Optional.of(answer) : Optional.empty();
    } catch (IOException missing) {
      return Optional.empty();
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
