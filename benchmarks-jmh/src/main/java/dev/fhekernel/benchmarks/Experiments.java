package dev.fhekernel.benchmarks;

import dev.fhekernel.Scheme;
import dev.fhekernel.benchmarks.results.Table;
import dev.fhekernel.benchmarks.seal.Simd;
import dev.fhekernel.benchmarks.suite.Application;
import dev.fhekernel.benchmarks.suite.Deployment;
import dev.fhekernel.benchmarks.suite.Setting;
import dev.fhekernel.benchmarks.suite.Source;
import dev.fhekernel.benchmarks.suite.Suite;
import dev.fhekernel.benchmarks.suite.Workshop;
import dev.fhekernel.benchmarks.timing.Job;
import dev.fhekernel.benchmarks.timing.Job.Step;
import dev.fhekernel.benchmarks.timing.Stopwatch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The benchmarks beside the suite. Each gives one table. */
record Experiments(Stopwatch watch) {
  private static final int BUILDS = 3;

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
            "BGV ROTATE_HOISTED",
            "BFV ROTATE_HOISTED",
            "BGV MULTIPLY",
            "BFV MULTIPLY",
            "BGV ENCRYPT_DECRYPT",
            "BFV ENCRYPT_DECRYPT")) {
      for (int degree : List.of(4096, 8192, 16384)) {
        Scheme scheme = Scheme.valueOf(name.substring(0, 3));
        Map<String, Job> jobs = new LinkedHashMap<>();
        for (Simd simd : Simd.values()) {
          jobs.put(
              simd.name().toLowerCase(Locale.ROOT) + "_ms",
              new Job.OfOperation(name.substring(4), scheme, degree, simd));
        }
        Map<String, Double> row = table.row(name + " " + degree);
        row.putAll(watch.time(jobs));
        row.put("avx2_speedup", row.get("off_ms") / row.get("avx2_ms"));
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
    int rows = new Deployment("score", Setting.BATCH).info().batchRows();
    Table table = new Table();
    compareThreads(
        table.row("32 independent products: 1 thread against 2 (ms)"),
        "dot32",
        Setting.PAPER_NONE,
        1);
    compareThreads(
        table.row("64 full batches: 1 thread against 2 (ms)"), "score", Setting.BATCH, 64 * rows);
    Deployment single = new Deployment("score", Setting.DEFAULT);
    Deployment batch = new Deployment("score", Setting.BATCH, 1, rows);
    Map<String, Double> row =
        table.row("round trip: a single call against a row of a full batch (ms)");
    row.putAll(time(Step.ROUND_TRIP, single, batch));
    row.put("first", row.get("first") + single.transferMillis());
    row.put("second", (row.get("second") + batch.transferMillis()) / rows);
    table.names().stream()
        .map(table::row)
        .forEach(own -> own.put("ratio", own.get("first") / own.get("second")));
    return table;
  }

  private void compareThreads(Map<String, Double> row, String kernel, Setting setting, int rows) {
    row.putAll(
        time(
            Step.EVALUATE,
            new Deployment(kernel, setting, 1, rows),
            new Deployment(kernel, setting, 2, rows)));
  }

  private Map<String, Double> time(Step step, Deployment first, Deployment second) {
    return watch
        .longer(3)
        .time(
            new TreeMap<>(
                Map.of(
                    "first",
                    new Job.OfKernel(step, first, Simd.ON),
                    "second",
                    new Job.OfKernel(step, second, Simd.ON))));
  }

  /** The price of flooding: a round trip with 40 bits of it, beside one without. */
  Table flooding() throws IOException {
    List<Source> open =
        List.of(SCORE, Application.named("entry").source(), Application.named("approve").source());
    List<Source> flooded =
        open.stream().map(each -> each.varied("Flooded", "floodBits = 40")).toList();
    Workshop.compile(Stream.concat(open.stream(), flooded.stream()).toList(), Setting.DEFAULT);
    Table table = new Table();
    for (Source kernel : open) {
      Deployment without = new Deployment(kernel.name(), Setting.DEFAULT);
      Deployment with = new Deployment(kernel.name() + "Flooded", Setting.DEFAULT);
      Map<String, Double> millis = time(Step.SENT_ROUND_TRIP, without, with);
      Map<String, Double> row = table.row(kernel.name());
      row.put("open_ms", millis.get("first") + without.transferMillis());
      row.put("flooded_ms", millis.get("second") + with.transferMillis());
      row.put("ratio", row.get("flooded_ms") / row.get("open_ms"));
    }
    return table;
  }

  /** The whole of javac with an empty cache, and then again. */
  Table rebuild() throws IOException {
    Table table = new Table();
    for (Source kernel :
        Stream.concat(
                Stream.of(SCORE),
                Stream.of("richer", "sorted", "approve", "digits")
                    .map(name -> Application.named(name).source()))
            .toList()) {
      Map<String, Double> row = table.row(kernel.name());
      for (int i = 0; i < BUILDS; i++) {
        Path cache = Workshop.newCache();
        for (String build : List.of("first_s", "second_s")) {
          double seconds = Workshop.compile(List.of(kernel), Setting.DEFAULT, cache).total();
          row.merge(build, seconds / BUILDS, Double::sum);
        }
      }
      row.put("ratio", row.get("second_s") / row.get("first_s"));
    }
    return table;
  }

  /** Large kernels, each compiled alone in a heap of 2 GB and then checked. The first is tiny. */
  Table scale() throws IOException {
    Table table = new Table();
    for (Source kernel :
        List.of(
            Suite.distance("dot", 2),
            Suite.matMul(16),
            Suite.filter("gx", 20),
            Suite.filter("gx", 64),
            Suite.distance("dot", 1638),
            Suite.distance("dot", 16384),
            network(196, 32),
            network(784, 128),
            Application.named("matrixVector").source(),
            Application.named("largeFilter").source(),
            Suite.matMul(128))) {
      Workshop.Times times = Workshop.compile(List.of(kernel), Setting.DEFAULT);
      Map<String, Double> row = table.row(kernel.name());
      row.put("javac_s", times.total());
      row.put("optimize_s", times.optimizing().get(kernel.name()));
      row.putAll(
          watch.time(
              Map.of(
                  "evaluate_ms",
                  new Job.OfKernel(
                      Step.EVALUATE, new Deployment(kernel.name(), Setting.DEFAULT), Simd.ON))));
    }
    return table;
  }

  private static Source network(int pixels, int hidden) {
    return new Source(
        "network" + pixels,
        0,
        "long[]",
        List.of(
            "@Secret(shape = %s, min = 0, max = 15) int[] image".formatted(pixels),
            "@Plain(shape = {%s, %s}, min = -7, max = 7) int[][] hidden".formatted(hidden, pixels),
            "@Plain(shape = {10, %s}, min = -7, max = 7) int[][] output".formatted(hidden)),
        "return Models.network(image, hidden, output);");
  }
}
