package dev.fhekernel.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fhekernel.benchmarks.suite.Deployment;
import dev.fhekernel.benchmarks.suite.Driver;
import dev.fhekernel.benchmarks.suite.Setting;
import dev.fhekernel.benchmarks.suite.Suite;
import dev.fhekernel.benchmarks.suite.Workshop;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;

/**
 * One side of a {@link ReleaseRun}, in a process of its own. It compiles the suite, and then
 * answers each kernel's name with the milliseconds of a round trip. It runs on the classes of any
 * release, so it may use only what the first one had.
 */
public final class ReleaseTurns {
  private static final long TURN_NANOS = 20_000_000;

  private ReleaseTurns() {}

  public static void main(String[] arguments) throws IOException {
    Workshop.compile(Suite.kernels(), Setting.DEFAULT);
    System.out.println("ready");
    BufferedReader names = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String name = names.readLine(); name != null; ) {
      Deployment kernel = new Deployment(name, Setting.DEFAULT);
      try (Driver driver = new Driver(kernel)) {
        for (String own = name; own.equals(name); name = names.readLine()) {
          System.out.println(turn(driver) + kernel.transferMillis());
        }
      }
    }
  }

  private static double turn(Driver driver) {
    long start = System.nanoTime();
    for (int trips = 1; ; trips++) {
      AutoCloseable request = driver.encrypt();
      AutoCloseable response = driver.evaluate(request);
      Driver.close(request);
      driver.decrypt(response);
      long nanos = System.nanoTime() - start;
      if (nanos >= TURN_NANOS) {
        driver.check(response);
        Driver.close(response);
        return nanos / 1e6 / trips;
      }
      Driver.close(response);
    }
  }
}
