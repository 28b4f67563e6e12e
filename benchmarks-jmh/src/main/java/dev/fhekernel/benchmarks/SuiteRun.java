package dev.fhekernel.benchmarks;

import dev.fhekernel.Scheme;
import dev.fhekernel.benchmarks.results.PaperTable;
import dev.fhekernel.benchmarks.results.Plots;
import dev.fhekernel.benchmarks.results.Table;
import dev.fhekernel.benchmarks.seal.Baselines;
import dev.fhekernel.benchmarks.suite.Driver;
import dev.fhekernel.benchmarks.suite.Setting;
import dev.fhekernel.benchmarks.suite.Source;
import dev.fhekernel.benchmarks.suite.Suite;
import dev.fhekernel.benchmarks.suite.Workshop;
import dev.fhekernel.runtime.KernelInfo;
import dev.fhekernel.runtime.internal.plan.KernelParameter;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.wire.Contents;
import dev.fhekernel.runtime.internal.wire.Kind;
import dev.fhekernel.runtime.internal.wire.Label;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Compiles the suite at each setting, and times it beside its baselines. */
final class SuiteRun {
  /** The paper counts noise down from this budget. */
  private static final int FRESH_BUDGET = 369;

  private static final List<String> REPLAYED =
      List.of("ADD", "MULTIPLY", "MULTIPLY_UNPREPARED", "RELINEARIZE", "ROTATE");

  /** The replay's operations are timed again after so many kernels, as the machine drifts. */
  private static final int REPLAY_EVERY = 12;

  private static final double CLOSE = 1.05;
  private static final double BYTES_A_MILLISECOND = 1e9 / Byte.SIZE / 1e3;
  private static final Set<String> HAND_WRITTEN =
      Set.of("dot32", "matMul4", "roberts5", "polyReg32");
  private static final Set<String> AGAINST_SCALARS = Set.of("dot32", "matMul4", "roberts5");

  private final Stopwatch watch;
  private final List<Source> kernels;

  private final Table table = new Table();
  private final Map<String, Double> operations = new HashMap<>();

  SuiteRun(Stopwatch watch, Pattern filter) {
    this.watch = watch;
    kernels =
        Suite.kernels().stream().filter(kernel -> filter.matcher(kernel.name()).find()).toList();
    if (kernels.isEmpty()) {
      throw new IllegalArgumentException("No kernel's name matches " + filter);
    }
  }

  void run() throws IOException {
    long start = System.nanoTime();
    compile();
    int done = 0;
    for (String kernel : table.names()) {
      long seconds = Duration.ofNanos(System.nanoTime() - start).toSeconds();
      System.out.printf("[%d/%d] %s, after %d s%n", ++done, kernels.size(), kernel, seconds);
      Map<String, Double> row = table.row(kernel);
      describe(kernel, row);
      for (int round = 0;
          round < (Stopwatch.isSlow(kernel, Setting.DEFAULT) ? 1 : watch.rounds());
          round++) {
        Map<String, Double> times = new LinkedHashMap<>();
        atDefault(kernel, times);
        againstCpp(kernel, times);
        times.forEach((column, millis) -> row.merge(column, millis, Math::min));
      }
      if (done % REPLAY_EVERY == 1) {
        timeOperations();
      }
      atPapers(kernel, row);
      settleCloseCall(kernel, row);
      table.save("suite.csv");
    }
    System.out.print(SuiteSummary.of(table).save("summary.csv"));
    Plots.write(table);
  }

  private void compile() throws IOException {
    System.out.println("Compiling at the default setting");
    Workshop.Times times = Workshop.compile(kernels, Setting.DEFAULT);
    kernels.forEach(
        kernel ->
            table.row(kernel.name()).put("optimize_s", times.optimizing().get(kernel.name())));
    // These are not timed, so they may share the cores.
    Stream.of(
            Setting.GREEDY, Setting.PAPER, Setting.NONE, Setting.PAPER_NATURAL, Setting.PAPER_NONE)
        .parallel()
        .forEach(this::compile);
  }

  private void compile(Setting setting) {
    System.out.println("Compiling at the setting " + setting);
    try {
      Workshop.compile(
          kernels.stream()
              .filter(
                  kernel ->
                      setting != Setting.PAPER_NONE || AGAINST_SCALARS.contains(kernel.name()))
              .toList(),
          setting);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static void describe(String kernel, Map<String, Double> row) {
    KernelInfo info = Driver.infoOf(kernel, Setting.DEFAULT);
    row.put("bgv", info.scheme() == Scheme.BGV ? 1.0 : 0.0);
    row.put("degree", (double) info.degree());
    row.put("modulus_bits", (double) info.coefficientModulusBits());
    row.put("inputs", (double) info.inputCiphertexts());
    row.put("multiplications", (double) info.multiplications());
    row.put("key_switches", (double) info.rotations() + info.relinearizations());
    row.put("predicted_ms", info.predictedMillis());
    Contents contents = new Contents(Driver.planOf(kernel, Setting.DEFAULT));
    row.put("key_bytes", bytes(contents, Kind.EVALUATION_KEYS));
    row.put("request_bytes", bytes(contents, Kind.REQUEST));
    row.put("response_bytes", bytes(contents, Kind.RESPONSE));
  }

  private void atDefault(String kernel, Map<String, Double> row) {
    row.put("keys_ms", watch.kernel("makeKeys", kernel, Setting.DEFAULT, true));
    row.put("encrypt_ms", watch.kernel("encrypt", kernel, Setting.DEFAULT, true));
    row.put("decrypt_ms", watch.kernel("decrypt", kernel, Setting.DEFAULT, true));
    row.put("round_trip_ms", roundTrip(kernel, Setting.DEFAULT, true));
    row.put("none_round_trip_ms", roundTrip(kernel, Setting.NONE, true));
    row.put("greedy_round_trip_ms", roundTrip(kernel, Setting.GREEDY, true));
    row.put("evaluate_scalar_ms", watch.kernel("evaluate", kernel, Setting.DEFAULT, false));
    row.put("evaluate_ms", watch.kernel("evaluate", kernel, Setting.DEFAULT, true));
  }

  private void timeOperations() {
    REPLAYED.forEach(
        operation ->
            operations.put(operation, watch.operation(operation, Scheme.BFV, 16384, false)));
  }

  /** Where a kernel and its replay are about level, both are timed again, side by side. */
  private void settleCloseCall(String kernel, Map<String, Double> row) {
    boolean close = row.get("replay_ms") < CLOSE * row.get("paper_evaluate_ms");
    for (int round = 0; close && round < watch.rounds(); round++) {
      timeOperations();
      row.merge("replay_ms", PaperTable.row(kernel).replay("rl_", operations), Math::min);
      row.merge(
          "paper_evaluate_ms", watch.kernel("evaluate", kernel, Setting.PAPER, false), Math::min);
    }
  }

  private void atPapers(String kernel, Map<String, Double> row) throws IOException {
    PaperTable paper = PaperTable.row(kernel);
    row.put("replay_ms", paper.replay("rl_", operations));
    row.put("paper_evaluate_ms", watch.kernel("evaluate", kernel, Setting.PAPER, false));
    row.put("natural_replay_ms", paper.replay("rl_natural_", operations));
    row.put("natural_evaluate_ms", watch.kernel("evaluate", kernel, Setting.PAPER_NATURAL, false));
    if (AGAINST_SCALARS.contains(kernel)) {
      row.put(
          "paper_none_evaluate_ms", watch.kernel("evaluate", kernel, Setting.PAPER_NONE, false));
    }
    row.put(
        "paper_noise_bits", (double) FRESH_BUDGET - Driver.checkedBudget(kernel, Setting.PAPER));
    row.put("published_noise_bits", paper.get("rl_noise_bits"));
    row.put("published_compile_s", paper.get("rl_compile_s"));
  }

  private void againstCpp(String kernel, Map<String, Double> row) {
    Plan plan = Driver.planOf(kernel, Setting.DEFAULT);
    double millis = row.get("evaluate_ms");
    if (millis >= 1 && millis < 100 && plan.circuit().all(Operation.Plaintext.class).isEmpty()) {
      row.put(
          "evaluate_from_cpp_ms", watch.kernel("evaluateFromCpp", kernel, Setting.DEFAULT, true));
    }
    if (HAND_WRITTEN.contains(kernel)) {
      try (var handWritten = new Baselines.HandWritten(kernel)) {
        long bytes =
            handWritten.roundTrip(
                new long
                    [plan.signature().parameters().stream().mapToInt(KernelParameter::size).sum()],
                new long[1],
                1);
        row.put(
            "hand_round_trip_ms",
            watch.kernel("handWrittenRoundTrip", kernel, Setting.DEFAULT, false)
                + bytes / BYTES_A_MILLISECOND);
      }
      row.put("round_trip_scalar_ms", roundTrip(kernel, Setting.DEFAULT, false));
    }
  }

  private double roundTrip(String kernel, Setting setting, boolean simd) {
    return watch.kernel("roundTrip", kernel, setting, simd) + transferMillis(kernel, setting, 1);
  }

  /** The request and the response at 1 Gbit/s. */
  static double transferMillis(String kernel, Setting setting, int chunks) {
    Contents contents = new Contents(Driver.planOf(kernel, setting));
    return chunks
        * (bytes(contents, Kind.REQUEST) + bytes(contents, Kind.RESPONSE))
        / BYTES_A_MILLISECOND;
  }

  private static double bytes(Contents contents, Kind kind) {
    return (double) contents.bytes(new Label(kind, new UUID(0, 0), 0, 1), true);
  }
}
