package dev.fhekernel.benchmarks.timing;

import dev.fhekernel.benchmarks.results.MiddleMean;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Runs a rota.
 *
 * @param forks whether each rota gets a JVM of its own
 * @param seconds about how long to go on with one, though it always gets a whole round
 */
public record Stopwatch(boolean forks, double seconds) {
  /**
   * Short, since a shared machine changes its speed within a second. A longer call is made once.
   */
  private static final int TURN_MILLIS = 20;

  /** Nearly all the time is native, so a quick run can stay in this JVM. */
  public static final Stopwatch QUICK = new Stopwatch(false, 2.5);

  public static final Stopwatch FULL = new Stopwatch(true, 6);

  public Stopwatch longer(double times) {
    return new Stopwatch(forks, seconds * times);
  }

  /** Returns the milliseconds of each job: the mean of the middle half of its turns. */
  public Map<String, Double> time(Map<String, Job> jobs) {
    double roundMillis =
        jobs.values().stream()
            .mapToDouble(job -> Math.max(TURN_MILLIS, job.expectedMillis()))
            .sum();
    int rounds = (int) Math.ceil(1000 * seconds / roundMillis);
    List<IterationResult> turns = run(jobs.values(), rounds);
    Map<String, Double> millis = new LinkedHashMap<>();
    for (String name : jobs.keySet()) {
      int first = millis.size();
      millis.put(
          name,
          MiddleMean.of(
              IntStream.range(0, rounds)
                  .mapToDouble(
                      round ->
                          turns.get(first + round * jobs.size()).getPrimaryResult().getScore())));
    }
    return millis;
  }

  private List<IterationResult> run(Collection<Job> jobs, int rounds) {
    String text = jobs.stream().map(Job::text).collect(Collectors.joining(Rota.SEPARATOR));
    Options options =
        new OptionsBuilder()
            .include(Pattern.quote(Rota.class.getName()))
            .param("jobs", text)
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.MILLISECONDS)
            .forks(forks ? 1 : 0)
            .syncIterations(false)
            .warmupIterations(rounds / 6 * jobs.size())
            .warmupTime(TimeValue.milliseconds(TURN_MILLIS))
            .measurementIterations(rounds * jobs.size())
            .measurementTime(TimeValue.milliseconds(TURN_MILLIS))
            .timeout(TimeValue.hours(1))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    try {
      return List.copyOf(
          new Runner(options).runSingle().getAggregatedResult().getIterationResults());
    } catch (RunnerException failure) {
      throw new IllegalStateException("These jobs failed: " + text, failure);
    }
  }
}
