package dev.fhekernel.benchmarks;

import dev.fhekernel.benchmarks.results.Table;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** The suite's figures over all kernels, and over those that multiply ciphertexts. */
final class SuiteSummary {
  private final Table suite;
  private final Table summary = new Table();

  private SuiteSummary(Table suite) {
    this.suite = suite;
  }

  static Table of(Table suite) {
    SuiteSummary all = new SuiteSummary(suite);
    all.ratio("evaluate against the replay", "replay_ms", "evaluate_ms");
    all.ratio("paper setting against the replay", "replay_ms", "paper_evaluate_ms");
    all.ratio("NATURAL against its replay", "natural_replay_ms", "natural_evaluate_ms");
    all.ratio("paper setting against NONE", "paper_none_evaluate_ms", "paper_evaluate_ms");
    all.ratio("round trip against NONE", "none_round_trip_ms", "round_trip_ms");
    all.ratio("round trip against GREEDY", "greedy_round_trip_ms", "round_trip_ms");
    all.ratio("round trip against hand-written", "hand_round_trip_ms", "round_trip_ms");
    all.ratio("the same without vector code", "hand_round_trip_ms", "round_trip_scalar_ms");
    all.ratio("vector code on against off", "evaluate_scalar_ms", "evaluate_ms");
    all.figure(
        "the same where keys are switched",
        row -> row.get("key_switches") > 0,
        row -> row.get("evaluate_scalar_ms") / row.get("evaluate_ms"));
    all.figure(
        "the same by AVX2 alone",
        row -> row.get("key_switches") > 0,
        row -> row.get("evaluate_scalar_ms") / row.get("evaluate_avx2_ms"));
    all.figure(
        "time from Java over time from C++",
        row -> row.containsKey("evaluate_from_cpp_ms"),
        SuiteSummary::javaOverCpp);
    all.figure(
        "the same from 1 ms",
        row -> row.getOrDefault("evaluate_from_cpp_ms", 0.0) >= 1,
        SuiteSummary::javaOverCpp);
    all.figure(
        "noise consumed in bits", row -> true, row -> Math.max(1, row.get("paper_noise_bits")));
    all.figure("optimizing in seconds", row -> true, row -> Math.max(0.005, row.get("optimize_s")));
    all.ratio("measured over predicted time", "evaluate_ms", "predicted_ms");
    all.predictions("predicted within 25% at one scale for the run", row -> 1);
    all.predictions(
        "the same at the scale of each kernel's yardstick", row -> row.get("yardstick_ms"));
    return all.summary;
  }

  private void ratio(String name, String over, String under) {
    figure(
        name,
        row -> row.containsKey(over) && row.containsKey(under),
        row -> row.get(over) / row.get(under));
  }

  private void figure(
      String name,
      Predicate<Map<String, Double>> filter,
      ToDoubleFunction<Map<String, Double>> figure) {
    DoubleSummaryStatistics extremes = suite.values(filter, figure).summaryStatistics();
    Map<String, Double> row = summary.row(name);
    row.put("kernels", (double) extremes.getCount());
    row.put("geometric_mean", Table.geometricMean(suite.values(filter, figure)));
    row.put(
        "of_those_that_multiply",
        Table.geometricMean(
            suite.values(filter.and(own -> own.get("multiplications") > 0), figure)));
    row.put("least", extremes.getMin());
    row.put("most", extremes.getMax());
  }

  private static double javaOverCpp(Map<String, Double> row) {
    return row.get("evaluate_ms") / row.get("evaluate_from_cpp_ms");
  }

  private void predictions(String name, ToDoubleFunction<Map<String, Double>> slowness) {
    ToDoubleFunction<Map<String, Double>> error =
        row -> row.get("evaluate_ms") / row.get("predicted_ms") / slowness.applyAsDouble(row);
    double machine = Table.geometricMean(suite.values(row -> true, error));
    long close =
        suite
            .values(row -> true, error)
            .filter(ratio -> Math.abs(machine / ratio - 1) <= 0.25)
            .count();
    summary.row(name).put("kernels", (double) close);
  }
}
