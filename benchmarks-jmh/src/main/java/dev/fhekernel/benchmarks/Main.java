package dev.fhekernel.benchmarks;

import dev.fhekernel.benchmarks.seal.Calibration;
import dev.fhekernel.benchmarks.suite.Workshop;
import dev.fhekernel.benchmarks.timing.Stopwatch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The commands of {@code benchmarks-jmh/run}. */
public final class Main {
  private static final String USAGE =
      """
      Usage: benchmarks-jmh/run COMMAND [--quick]
        suite [FILTER]  the paper's kernels whose names match a regular expression, and the baselines
        applications [FILTER] [--peers]
                        real kernels against their budgets, and against TFHE-rs and TenSEAL
        kept FOLDER     the suite beside the plans in a folder, such as an earlier release's
        release FOLDER  the suite's round trips beside those of another release's built checkout
        trees           the suite's trees from five other seeds, against their replay
        parts           where the time of a round trip goes
        operations      single operations, with the vector code on and off
        deployment      threads and batches
        memory          resident memory over 100,000 evaluations
        sizes           the memory that info() states, beside what is measured
        streams         time and memory of streamed totals, at two lengths
        flooding        round trips with floodBits and without
        scale           large kernels
        rebuild         a second build of unchanged kernels, beside the first
        calibrate       the table of prices, for the processor's timings.csv
      """;

  /** Without a filter, a quick run leaves out the two trees of 1024 inputs, which take minutes. */
  private static final String QUICK = "^(?!tree100_.*_10$)";

  private Main() {}

  public static void main(String[] arguments) throws IOException {
    List<String> words = new ArrayList<>(List.of(arguments));
    boolean quick = words.remove("--quick");
    boolean withPeers = words.remove("--peers");
    Stopwatch watch = quick ? Stopwatch.QUICK : Stopwatch.FULL;
    Experiments experiments = new Experiments(watch);
    String command = isWellFormed(words) ? words.get(0) : "";
    try {
      switch (command) {
        case "suite" ->
            new SuiteRun(
                    watch, Pattern.compile(words.size() > 1 ? words.get(1) : quick ? QUICK : ""))
                .run();
        case "applications" ->
            System.out.print(
                new ApplicationsRun(
                        watch, Pattern.compile(words.size() > 1 ? words.get(1) : ""), withPeers)
                    .run()
                    .save("applications.csv"));
        case "kept" ->
            System.out.print(new KeptRun(watch, Path.of(words.get(1))).run().save("kept.csv"));
        case "release" ->
            System.out.print(
                new ReleaseRun(watch, Path.of(words.get(1))).run().save("release.csv"));
        case "trees" -> System.out.print(new TreesRun(watch).run().save("trees.csv"));
        case "parts" -> System.out.print(new RoundTripParts(watch).run().save("parts.csv"));
        case "operations" -> System.out.print(experiments.operations().save("operations.csv"));
        case "deployment" -> System.out.print(experiments.deployment().save("deployment.csv"));
        case "memory" -> System.out.print(MemoryRuns.leaks().save("memory.csv"));
        case "sizes" -> System.out.print(MemoryRuns.sizes().save("sizes.csv"));
        case "streams" -> System.out.print(MemoryRuns.streams().save("streams.csv"));
        case "flooding" -> System.out.print(experiments.flooding().save("flooding.csv"));
        case "scale" -> System.out.print(experiments.scale().save("scale.csv"));
        case "rebuild" -> System.out.print(experiments.rebuild().save("rebuild.csv"));
        case "calibrate" -> System.out.print(Calibration.table());
        default -> throw new IllegalArgumentException(USAGE);
      }
    } catch (IllegalArgumentException misuse) {
      System.err.println(misuse.getMessage());
      System.exit(2);
    }
    System.err.println("Tables and plots go to " + Workshop.output());
  }

  private static boolean isWellFormed(List<String> words) {
    return switch (words.size()) {
      case 1 -> !List.of("kept", "release").contains(words.get(0));
      case 2 -> List.of("suite", "applications", "kept", "release").contains(words.get(0));
      default -> false;
    };
  }
}
