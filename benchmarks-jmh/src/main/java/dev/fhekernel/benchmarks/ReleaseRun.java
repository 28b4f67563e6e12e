package dev.fhekernel.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fhekernel.benchmarks.results.MiddleMean;
import dev.fhekernel.benchmarks.results.Table;
import dev.fhekernel.benchmarks.suite.Source;
import dev.fhekernel.benchmarks.suite.Suite;
import dev.fhekernel.benchmarks.suite.Workshop;
import dev.fhekernel.benchmarks.timing.Stopwatch;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Times the suite's round trips beside those of another release, each with its own compiler and
 * libraries. Two processes take turns.
 *
 * @param checkout of the other release, after {@code mvn package -DskipTests} in it
 */
record ReleaseRun(Stopwatch watch, Path checkout) {
  private static final int LEAST_TURNS = 3;

  Table run() throws IOException {
    Path built = checkout.resolve("benchmarks-jmh").resolve("target");
    if (!Files.isDirectory(built.resolve("dependency"))) {
      throw new IllegalArgumentException(checkout + " is no checkout whose benchmarks are built");
    }
    String own = System.getProperty("java.class.path");
    // Our classes come last, so that the other process takes only its main class from them.
    String others =
        String.join(
            File.pathSeparator,
            built.resolve("classes").toString(),
            built.resolve("dependency") + File.separator + "*",
            own.split(File.pathSeparator, 2)[0]);
    Table table = new Table();
    try (Side other = new Side("other", others);
        Side ours = new Side("ours", own)) {
      other.answer();
      ours.answer();
      for (Source kernel : Suite.kernels()) {
        time(kernel.name(), other, ours, table.row(kernel.name()));
      }
    }
    double mean = Table.geometricMean(table.values(row -> true, row -> row.get("times_faster")));
    table.row("geometric mean").put("times_faster", mean);
    return table;
  }

  private void time(String kernel, Side other, Side ours, Map<String, Double> row)
      throws IOException {
    List<Double> before = new ArrayList<>();
    List<Double> now = new ArrayList<>();
    other.turn(kernel);
    ours.turn(kernel);
    long end = System.nanoTime() + (long) (0.3e9 * watch.seconds());
    while (now.size() < LEAST_TURNS || System.nanoTime() < end) {
      before.add(other.turn(kernel));
      now.add(ours.turn(kernel));
    }
    row.put("other_round_trip_ms", MiddleMean.of(before.stream().mapToDouble(ms -> ms)));
    row.put("round_trip_ms", MiddleMean.of(now.stream().mapToDouble(ms -> ms)));
    row.put("times_faster", row.get("other_round_trip_ms") / row.get("round_trip_ms"));
  }

  /** A running {@link ReleaseTurns}. */
  private static final class Side implements AutoCloseable {
    private final Process process;
    private final BufferedReader answers;
    private final Writer names;

    Side(String name, String classPath) throws IOException {
      process =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-Dorg.bytedeco.javacpp.maxPhysicalBytes=0",
                  "-D" + Workshop.PROPERTY + "=" + Workshop.output().resolve("release-" + name),
                  "-cp",
                  classPath,
                  ReleaseTurns.class.getName())
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      answers = process.inputReader(UTF_8);
      names = process.outputWriter(UTF_8);
    }

    double turn(String kernel) throws IOException {
      names.write(kernel + "\n");
      names.flush();
      return Double.parseDouble(answer());
    }

    String answer() throws IOException {
      String line = answers.readLine();
      if (line == null) {
        throw new IOException("A release's process stopped. Its error is above.");
      }
      return line;
    }

    @Override
    public void close() {
      process.destroy();
    }
  }
}
