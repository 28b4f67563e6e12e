package dev.fhekernel.benchmarks.timing;

import dev.fhekernel.Scheme;
import dev.fhekernel.benchmarks.seal.Baselines;
import dev.fhekernel.benchmarks.seal.Simd;
import dev.fhekernel.benchmarks.suite.Deployment;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The one JMH benchmark. Each iteration runs the next of its jobs. */
@State(Scope.Benchmark)
public class Rota {
  static final String SEPARATOR = ";";

  @Param("ON operation ROTATE BGV 4096")
  public String jobs;

  private record Turn(Job job, Runnable work) {}

  private final Map<Deployment, KernelSteps> kernels = new HashMap<>();
  private final Map<List<?>, Baselines.Operations> operations = new HashMap<>();
  private final Deque<Turn> turns = new ArrayDeque<>();
  private final Set<Job> checked = new HashSet<>();
  private Turn turn;

  public Rota() {}

  @Setup
  public void setUp() {
    Simd.ON.choose();
    Stream.of(jobs.split(SEPARATOR, -1))
        .map(Job::parse)
        .forEach(job -> turns.add(new Turn(job, prepare(job))));
  }

  private Runnable prepare(Job job) {
    if (job instanceof Job.OfKernel own) {
      return kernels.computeIfAbsent(own.deployment(), KernelSteps::new).prepare(own.step());
    }
    Job.OfOperation own = (Job.OfOperation) job;
    Baselines.Operations shared =
        operations.computeIfAbsent(
            List.of(own.scheme(), own.degree()),
            first -> new Baselines.Operations(own.scheme() == Scheme.BGV, own.degree(), 0, 0));
    return () -> shared.run(own.operation());
  }

  @Setup(Level.Iteration)
  public void nextTurn() {
    turn = turns.remove();
    turns.add(turn);
    turn.job().simd().choose();
  }

  @Benchmark
  public void run() {
    turn.work().run();
  }

  /** Once for each job, so that no wrong result has a time. */
  @TearDown(Level.Iteration)
  public void checkTurn() {
    if (turn.job() instanceof Job.OfKernel own && checked.add(own)) {
      kernels.get(own.deployment()).check();
    }
  }

  @TearDown
  public void tearDown() {
    kernels.values().forEach(KernelSteps::close);
    operations.values().forEach(Baselines.Operations::close);
  }
}
