package dev.fhekernel.benchmarks.timing;

import dev.fhekernel.benchmarks.seal.Baselines;
import dev.fhekernel.benchmarks.suite.Deployment;
import dev.fhekernel.benchmarks.suite.Driver;
import dev.fhekernel.benchmarks.timing.Job.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;

/** The steps of one deployment. */
final class KernelSteps implements AutoCloseable {
  private final String kernel;
  private final Driver driver;
  private final List<AutoCloseable> made = new ArrayList<>();
  private AutoCloseable request;
  private AutoCloseable response;

  KernelSteps(Deployment deployment) {
    kernel = deployment.kernel();
    driver = new Driver(deployment);
    made.add(driver);
  }

  /** Makes what a step starts from, and returns the step. */
  Runnable prepare(Step step) {
    return switch (step) {
      case MAKE_KEYS -> () -> Driver.close(driver.makeKeys());
      case ENCRYPT -> () -> Driver.close(driver.encrypt());
      case EVALUATE -> afterOneCall(() -> keep(driver.evaluate(request)));
      case DECRYPT -> afterOneCall(() -> driver.decrypt(response));
      case ROUND_TRIP -> this::roundTrip;
      case SENT_ROUND_TRIP -> sentRoundTrip();
      case EVALUATE_FROM_CPP -> fromCpp();
      case HAND_WRITTEN_ROUND_TRIP -> handWritten();
    };
  }

  /** The first evaluation of a request also expands its seeds. */
  private Runnable afterOneCall(Runnable step) {
    if (request == null) {
      request = driver.encrypt();
      made.add(request);
      keep(driver.evaluate(request));
    }
    return step;
  }

  private void roundTrip() {
    AutoCloseable fresh = driver.encrypt();
    // Writing is what rounds a response to the size that its transfer is counted by.
    keep(driver.sent(driver.evaluate(fresh)));
    Driver.close(fresh);
    driver.decrypt(response);
  }

  private Runnable sentRoundTrip() {
    UnaryOperator<AutoCloseable> evaluate = driver.prepared();
    return () -> {
      AutoCloseable fresh = driver.sent(driver.encrypt());
      keep(driver.sent(evaluate.apply(fresh)));
      Driver.close(fresh);
      driver.decrypt(response);
    };
  }

  private void keep(AutoCloseable latest) {
    if (response != null) {
      Driver.close(response);
    }
    response = latest;
  }

  private Runnable fromCpp() {
    Baselines.Direct direct = new Baselines.Direct(driver.circuit(), driver.plan());
    made.add(direct);
    return direct::evaluate;
  }

  private Runnable handWritten() {
    Baselines.HandWritten handWritten = new Baselines.HandWritten(kernel);
    made.add(handWritten);
    long[] elements = driver.elements();
    long[] results = new long[driver.plan().circuit().results().size()];
    Runnable roundTrip = () -> handWritten.roundTrip(elements, results, results.length);
    roundTrip.run();
    driver.check(results);
    return roundTrip;
  }

  /** Throws unless the latest response decrypts to what the method returns. */
  void check() {
    driver.check(Objects.requireNonNull(response, "no job of this kernel gave a result to check"));
  }

  @Override
  public void close() {
    Driver.close(response);
    made.forEach(Driver::close);
  }
}
