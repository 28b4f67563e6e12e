package dev.fhekernel.benchmarks;

import dev.fhekernel.Scheme;
import dev.fhekernel.benchmarks.results.Table;
import dev.fhekernel.benchmarks.suite.Driver;
import dev.fhekernel.benchmarks.suite.Setting;
import dev.fhekernel.benchmarks.suite.Source;
import dev.fhekernel.benchmarks.suite.Suite;
import dev.fhekernel.benchmarks.suite.Workshop;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.bytedeco.javacpp.Pointer;

/** The benchmarks beside the suite. Each gives one table. */
record Experiments(Stopwatch watch) {
  private static final int EVALUATIONS = 100_000;
  private static final Source SCORE =
      new Source(
          "score",
          0,
          "long",
          List.of(
              "@Secret(shape = 8, min = 0, max = 255) int[] features",
              "@Plain(shape = 8, min = -100, max = 100) int[] weights"),
          "return Models.score(features, weights);");

  /** Single operations at SEAL's default primes, with the vector code on and off. */
  Table operations() {
    Table table = new Table();
    for (String name :
        List.of(
            "BGV TRANSFORM",
            "BGV ROTATE",
            "BFV ROTATE",
            "BGV MULTIPLY",
            "BFV MULTIPLY",
            "BGV ENCRYPT_DECRYPT",
            "BFV ENCRYPT_DECRYPT")) {
      for (int degree : List.of(4096, 8192, 16384)) {
        Scheme scheme = Scheme.valueOf(name.substring(0, 3));
        Map<String, Double> row = table.row(name + " " + degree);
        for (int round = 0; round <= watch.rounds(); round++) {
          row.merge("off_ms", watch.operation(name.substring(4), scheme, degree, false), Math::min);
          row.merge("on_ms", watch.operation(name.substring(4), scheme, degree, true), Math::min);
        }
        row.put("speedup", row.get("off_ms") / row.get("on_ms"));
      }
    }
    return table;
  }

  /** Threads and batches. */
  Table deployment() throws IOException {
    Workshop.compile(List.of(SCORE), Setting.DEFAULT);
    Workshop.compile(List.of(SCORE), Setting.BATCH);
    Workshop.compile(List.of(Suite.distance("dot", 32)), Setting.PAPER_NONE);
    int rows = Driver.infoOf("score", Setting.BATCH).batchRows();
    Table table = new Table();
    compare(
        table.row("32 independent products: 1 thread against 2 (ms)"),
        threads ->
            watch.kernel("evaluate", "dot32", Setting.PAPER_NONE, Map.of("threads", threads)));
    compare(
        table.row("16 full batches: 1 thread against 2 (ms)"),
        threads ->
            watch.kernel(
                "evaluate", "score", Setting.BATCH, Map.of("threads", threads, "rows", 16 * rows)));
    compare(
        table.row("round trip: a single call against a row of a full batch (ms)"),
        which -> {
          Setting setting = which == 1 ? Setting.DEFAULT : Setting.BATCH;
          double millis =
              watch.kernel("roundTrip", "score", setting, Map.of("rows", rows))
                  + SuiteRun.transferMillis("score", setting, 1);
          return which == 1 ? millis : millis / rows;
        });
    return table;
  }

  /** Resident memory after each tenth of the evaluations, on a heap of a fixed size. */
  Table memory() throws IOException {
    Workshop.compile(List.of(Suite.distance("dot", 4)), Setting.DEFAULT);
    Table table = new Table();
    try (Driver driver = new Driver("dot4", Setting.DEFAULT, 1, 1)) {
      AutoCloseable request = driver.encrypt();
      driver.check(driver.evaluate(request));
      for (int done = 1; done <= EVALUATIONS; done++) {
        Driver.close(driver.evaluate(request));
        if (done % (EVALUATIONS / 10) == 0) {
          table.row(done + " evaluations").put("resident_mb", Pointer.physicalBytes() / 1e6);
        }
      }
    }
    return table;
  }

  private void compare(Map<String, Double> row, IntToDoubleFunction millis) {
    for (int round = 0; round <= watch.rounds(); round++) {
      row.merge("first", millis.applyAsDouble(1), Math::min);
      row.merge("second", millis.applyAsDouble(2), Math::min);
    }
    row.put("ratio", row.get("first") / row.get("second"));
  }

  /** Large kernels, each compiled alone in a heap of 2 GB and then checked. The first is tiny. */
  Table scale() throws IOException {
    Source network =
        new Source(
            "network",
            0,
            "long[]",
            List.of(
                "@Secret(shape = 196, min = 0, max = 15) int[] image",
                "@Plain(shape = {32, 196}, min = -7, max = 7) int[][] hidden",
                "@Plain(shape = {10, 32}, min = -7, max = 7) int[][] output"),
            "return Models.network(image, hidden, output);");
    Table table = new Table();
    for (Source kernel :
        List.of(
            Suite.distance("dot", 2),
            Suite.matMul(16),
            Suite.filter("gx", 20),
            Suite.filter("gx", 64),
            Suite.distance("dot", 1638),
            Suite.distance("dot", 16384),
            network)) {
      Workshop.Times times = Workshop.compile(List.of(kernel), Setting.DEFAULT);
      Map<String, Double> row = table.row(kernel.name());
      row.put("javac_s", times.total());
      row.put("optimize_s", times.optimizing().get(kernel.name()));
      row.put("evaluate_ms", watch.kernel("evaluate", kernel.name(), Setting.DEFAULT, true));
    }
    return table;
  }
}
