package dev.fhekernel.benchmarks;

import dev.fhekernel.Scheme;
import dev.fhekernel.benchmarks.results.PaperTable;
import dev.fhekernel.benchmarks.results.Plots;
import dev.fhekernel.benchmarks.results.Table;
import dev.fhekernel.benchmarks.seal.Baselines;
import dev.fhekernel.benchmarks.seal.Simd;
import dev.fhekernel.benchmarks.suite.Deployment;
import dev.fhekernel.benchmarks.suite.Setting;
import dev.fhekernel.benchmarks.suite.Source;
import dev.fhekernel.benchmarks.suite.Suite;
import dev.fhekernel.benchmarks.suite.Workshop;
import dev.fhekernel.benchmarks.timing.Job;
import dev.fhekernel.benchmarks.timing.Job.Step;
import dev.fhekernel.benchmarks.timing.Stopwatch;
import dev.fhekernel.runtime.KernelInfo;
import dev.fhekernel.runtime.internal.plan.KernelParameter;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.wire.Kind;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Compiles the suite at each setting, and times it beside its baselines. */
final class SuiteRun {
  /** The paper counts noise down from this budget. */
  private static final int FRESH_BUDGET = 369;

  private static final Set<String> HAND_WRITTEN =
      Set.of("dot32", "matMul4", "roberts5", "polyReg32");
  private static final Set<String> AGAINST_SCALARS = Set.of("dot32", "matMul4", "roberts5");

  private final Stopwatch watch;
  private final List<Source> kernels;

  private final Table table = new Table();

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
      describe(new Deployment(kernel, Setting.DEFAULT), row);
      timeSteps(new Deployment(kernel, Setting.DEFAULT), row);
      timeRoundTrips(kernel, row);
      timeAtPapers(kernel, row);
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

  private static void describe(Deployment kernel, Map<String, Double> row) {
    KernelInfo info = kernel.info();
    row.put("bgv", info.scheme() == Scheme.BGV ? 1.0 : 0.0);
    row.put("degree", (double) info.degree());
    row.put("modulus_bits", (double) info.coefficientModulusBits());
    row.put("inputs", (double) info.inputCiphertexts());
    row.put("multiplications", (double) info.multiplications());
    row.put("key_switches", (double) info.rotations() + info.relinearizations());
    row.put("predicted_ms", info.predictedMillis());
    row.put("key_bytes", kernel.bytes(Kind.EVALUATION_KEYS));
    row.put("request_bytes", kernel.bytes(Kind.REQUEST));
    row.put("response_bytes", kernel.bytes(Kind.RESPONSE));
  }

  private void timeSteps(Deployment kernel, Map<String, Double> row) {
    Map<String, Job> jobs = new LinkedHashMap<>();
    jobs.put("keys_ms", new Job.OfKernel(Step.MAKE_KEYS, kernel, Simd.ON));
    jobs.put("encrypt_ms", new Job.OfKernel(Step.ENCRYPT, kernel, Simd.ON));
    jobs.put("decrypt_ms", new Job.OfKernel(Step.DECRYPT, kernel, Simd.ON));
    jobs.put("evaluate_scalar_ms", new Job.OfKernel(Step.EVALUATE, kernel, Simd.OFF));
    jobs.put("evaluate_avx2_ms", new Job.OfKernel(Step.EVALUATE, kernel, Simd.AVX2));
    jobs.put("yardstick_ms", new Job.OfOperation("ROTATE", Scheme.BGV, 4096, Simd.ON));
    jobs.put("evaluate_ms", new Job.OfKernel(Step.EVALUATE, kernel, Simd.ON));
    if (kernel.plan().circuit().all(Operation.Plaintext.class).isEmpty()) {
      jobs.put("evaluate_from_cpp_ms", new Job.OfKernel(Step.EVALUATE_FROM_CPP, kernel, Simd.ON));
    }
    row.putAll(watch.time(jobs));
  }

  private void timeRoundTrips(String kernel, Map<String, Double> row) {
    Map<String, Job> jobs = new LinkedHashMap<>();
    Deployment usual = new Deployment(kernel, Setting.DEFAULT);
    jobs.put("round_trip_ms", new Job.OfKernel(Step.ROUND_TRIP, usual, Simd.ON));
    jobs.put(
        "none_round_trip_ms",
        new Job.OfKernel(Step.ROUND_TRIP, new Deployment(kernel, Setting.NONE), Simd.ON));
    jobs.put(
        "greedy_round_trip_ms",
        new Job.OfKernel(Step.ROUND_TRIP, new Deployment(kernel, Setting.GREEDY), Simd.ON));
    if (HAND_WRITTEN.contains(kernel)) {
      jobs.put(
          "hand_round_trip_ms", new Job.OfKernel(Step.HAND_WRITTEN_ROUND_TRIP, usual, Simd.OFF));
      jobs.put("round_trip_scalar_ms", new Job.OfKernel(Step.ROUND_TRIP, usual, Simd.OFF));
    }
    watch
        .longer(HAND_WRITTEN.contains(kernel) ? 4 : 0.4)
        .time(jobs)
        .forEach(
            (column, millis) ->
                row.put(column, millis + transferMillis((Job.OfKernel) jobs.get(column))));
  }

  private static double transferMillis(Job.OfKernel job) {
    Deployment kernel = job.deployment();
    if (job.step() == Step.ROUND_TRIP) {
      return kernel.transferMillis();
    }
    int elements =
        kernel.plan().signature().parameters().stream().mapToInt(KernelParameter::size).sum();
    try (var handWritten = new Baselines.HandWritten(kernel.kernel())) {
      return Deployment.transferMillis(
          (double) handWritten.roundTrip(new long[elements], new long[1], 1));
    }
  }

  private void timeAtPapers(String kernel, Map<String, Double> row) throws IOException {
    PaperTable paper = PaperTable.row(kernel);
    List<Replay.Side> sides = new ArrayList<>(List.of(Replay.PACKED, Replay.NATURAL));
    if (AGAINST_SCALARS.contains(kernel)) {
      sides.add(Replay.SCALAR);
    }
    new Replay(watch, paper, kernel).time(sides, row);
    row.put(
        "paper_noise_bits",
        (double) FRESH_BUDGET - new Deployment(kernel, Setting.PAPER).checkedBudget());
    row.put("published_noise_bits", paper.get("rl_noise_bits"));
    row.put("published_compile_s", paper.get("rl_compile_s"));
  }
}
