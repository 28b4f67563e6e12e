package dev.fhekernel.benchmarks;

import dev.fhekernel.Scheme;
import dev.fhekernel.benchmarks.results.PaperTable;
import dev.fhekernel.benchmarks.seal.Simd;
import dev.fhekernel.benchmarks.suite.Deployment;
import dev.fhekernel.benchmarks.suite.Setting;
import dev.fhekernel.benchmarks.timing.Job;
import dev.fhekernel.benchmarks.timing.Job.Step;
import dev.fhekernel.benchmarks.timing.Stopwatch;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Times a kernel at the paper setting, beside the operations that the paper counts for it. */
record Replay(Stopwatch watch, PaperTable paper, String kernel) {
  /**
   * A setting, and the columns of its time and of its replay's.
   *
   * @param counts the prefix of the paper's columns, or empty if it has no replay
   */
  record Side(Setting setting, String column, String counts, String replayColumn) {}

  static final Side PACKED = new Side(Setting.PAPER, "paper_evaluate_ms", "rl_", "replay_ms");
  static final Side NATURAL =
      new Side(Setting.PAPER_NATURAL, "natural_evaluate_ms", "rl_natural_", "natural_replay_ms");
  static final Side SCALAR = new Side(Setting.PAPER_NONE, "paper_none_evaluate_ms", "", "");

  private static final List<String> OPERATIONS =
      List.of("ADD", "MULTIPLY", "MULTIPLY_UNPREPARED", "RELINEARIZE", "ROTATE");

  /** A side less than this many times faster than its replay is timed again, for longer. */
  private static final double CLOSE = 1.15;

  /** The second time of a close side stands, whether it is better or worse. */
  void time(List<Side> sides, Map<String, Double> row) {
    time(watch.longer(0.6), sides, row);
    for (Side side : sides) {
      if (!side.counts().isEmpty()
          && row.get(side.replayColumn()) < CLOSE * row.get(side.column())) {
        time(watch.longer(8), List.of(side), row);
      }
    }
  }

  private void time(Stopwatch timer, List<Side> sides, Map<String, Double> row) {
    Map<String, Job> jobs = new LinkedHashMap<>();
    for (Side side : sides) {
      Deployment deployment = new Deployment(kernel, side.setting());
      jobs.put(side.column(), new Job.OfKernel(Step.EVALUATE, deployment, Simd.OFF));
    }
    for (String operation : OPERATIONS) {
      jobs.put(operation, new Job.OfOperation(operation, Scheme.BFV, 16384, Simd.OFF));
    }
    Map<String, Double> millis = timer.time(jobs);
    for (Side side : sides) {
      row.put(side.column(), millis.get(side.column()));
      if (!side.counts().isEmpty()) {
        row.put(side.replayColumn(), paper.replay(side.counts(), millis));
      }
    }
  }
}
