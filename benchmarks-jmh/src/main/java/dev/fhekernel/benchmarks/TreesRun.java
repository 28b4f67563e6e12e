package dev.fhekernel.benchmarks;

import dev.fhekernel.benchmarks.results.PaperTable;
import dev.fhekernel.benchmarks.results.Table;
import dev.fhekernel.benchmarks.suite.Setting;
import dev.fhekernel.benchmarks.suite.Source;
import dev.fhekernel.benchmarks.suite.Suite;
import dev.fhekernel.benchmarks.suite.Workshop;
import dev.fhekernel.benchmarks.timing.Stopwatch;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Times each of the suite's trees, as other seeds grow it, at the paper setting. */
record TreesRun(Stopwatch watch) {
  private static final int SEEDS = 5;

  Table run() throws IOException {
    Workshop.compile(
        Suite.TREES.stream().flatMap(tree -> others(tree).stream()).toList(), Setting.PAPER);
    Table table = new Table();
    for (String tree : Suite.TREES) {
      for (Source kernel : others(tree)) {
        Map<String, Double> row = table.row(kernel.name());
        new Replay(watch, PaperTable.row(tree), kernel.name()).time(List.of(Replay.PACKED), row);
        row.put("times_faster", row.get("replay_ms") / row.get("paper_evaluate_ms"));
      }
    }
    return table;
  }

  private static List<Source> others(String tree) {
    return IntStream.rangeClosed(1, SEEDS).mapToObj(i -> Suite.tree(tree, Suite.SEED + i)).toList();
  }
}
