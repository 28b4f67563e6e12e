package dev.fhekernel.benchmarks;

import dev.fhekernel.benchmarks.results.Table;
import dev.fhekernel.benchmarks.seal.Simd;
import dev.fhekernel.benchmarks.suite.Deployment;
import dev.fhekernel.benchmarks.suite.Setting;
import dev.fhekernel.benchmarks.suite.Source;
import dev.fhekernel.benchmarks.suite.Suite;
import dev.fhekernel.benchmarks.suite.Workshop;
import dev.fhekernel.benchmarks.timing.Job;
import dev.fhekernel.benchmarks.timing.Job.Step;
import dev.fhekernel.benchmarks.timing.Stopwatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Times the suite's new plans beside those in a folder, such as an earlier release's. */
record KeptRun(Stopwatch watch, Path plans) {
  Table run() throws IOException {
    List<Source> kernels =
        Suite.kernels().stream()
            .filter(kernel -> Files.exists(plans.resolve(kernel.name() + "Kernel.fheplan")))
            .toList();
    if (kernels.isEmpty()) {
      throw new IllegalArgumentException(plans + " holds no plan of the suite's kernels");
    }
    Workshop.compile(kernels, Setting.DEFAULT);
    Workshop.compile(kernels, Setting.KEPT, "-Afhekernel.plans=" + plans);
    Table table = new Table();
    kernels.forEach(kernel -> time(kernel.name(), table.row(kernel.name())));
    Map<String, Double> means = new LinkedHashMap<>();
    for (String ratio : List.of("evaluate_ratio", "round_trip_ratio")) {
      means.put(ratio, Table.geometricMean(table.values(row -> true, row -> row.get(ratio))));
    }
    table.row("geometric mean").putAll(means);
    return table;
  }

  private void time(String kernel, Map<String, Double> row) {
    Deployment fresh = new Deployment(kernel, Setting.DEFAULT);
    Deployment kept = new Deployment(kernel, Setting.KEPT);
    Map<String, Job> jobs = new LinkedHashMap<>();
    jobs.put("kept_evaluate_ms", new Job.OfKernel(Step.EVALUATE, kept, Simd.ON));
    jobs.put("evaluate_ms", new Job.OfKernel(Step.EVALUATE, fresh, Simd.ON));
    jobs.put("kept_round_trip_ms", new Job.OfKernel(Step.ROUND_TRIP, kept, Simd.ON));
    jobs.put("round_trip_ms", new Job.OfKernel(Step.ROUND_TRIP, fresh, Simd.ON));
    row.putAll(watch.longer(0.6).time(jobs));
    row.merge("kept_round_trip_ms", kept.transferMillis(), Double::sum);
    row.merge("round_trip_ms", fresh.transferMillis(), Double::sum);
    row.put("evaluate_ratio", row.get("evaluate_ms") / row.get("kept_evaluate_ms"));
    row.put("round_trip_ratio", row.get("round_trip_ms") / row.get("kept_round_trip_ms"));
  }
}
