package dev.fhekernel.endtoend;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;

/** Runs the benchmarks that are generated for a source file's kernels. */
final class Jmh {
  private Jmh() {}

  /** Compiles the file in its folder, runs each benchmark briefly, and returns what JMH prints. */
  static String resultsFor(Path folder, String source) throws IOException {
    Command.run(
        folder,
        Command.JDK.resolve("bin/javac"),
        "-cp",
        Command.CLASS_PATH,
        "-Afhekernel.jmh",
        "-d",
        "classes",
        source);
    return Command.run(
        folder,
        Command.JDK.resolve("bin/java"),
        "-Djmh.ignoreLock=true",
        "-cp",
        "classes" + File.pathSeparator + Command.CLASS_PATH,
        "org.openjdk.jmh.Main",
        "-f=0",
        "-wi=0",
        "-i=1",
        "-r=10ms",
        "-foe=true");
  }
}
