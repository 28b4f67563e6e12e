package dev.fhekernel.seal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Map;

/** How a command ended, and its output on one line, since CMake wraps its messages. */
record Outcome(boolean succeeded, String output) {
  static Outcome of(Map<String, String> environment, String... command) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().putAll(environment);
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Outcome(process.onExit().join().exitValue() == 0, output.replaceAll("\\s+", " "));
  }
}
