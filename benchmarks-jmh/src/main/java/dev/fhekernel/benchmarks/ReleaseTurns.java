package dev.fhekernel.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fhekernel.benchmarks.suite.Deployment;
import dev.fhekernel.benchmarks.suite.Driver;
import dev.fhekernel.benchmarks.suite.Setting;
import dev.fhekernel.benchmarks.suite.Suite;
import dev.fhekernel.benchmarks.suite.Workshop;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Method;

/**
 * One side of a {@link ReleaseRun}, in a process of its own. It compiles the suite, and then
 * answers each kernel's name with the milliseconds of a round trip. It runs on the classes of any
 * release, so it may use only what the first one had.
 */
public final class ReleaseTurns {
  private static final long TURN_NANOS = 20_000_000;

  private ReleaseTurns() {}

  public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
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

  /** The first release's driver cannot write a message and read it again. */
  private static AutoCloseable sent(AutoCloseable message) throws ReflectiveOperationException {
    ByteArrayOutputStream wire = new ByteArrayOutputStream();
    Method write = message.getClass().getMethod("writeTo", OutputStream.class);
    Method read = message.getClass().getMethod("readFrom", InputStream.class);
    AccessibleObject.setAccessible(new Method[] {write, read}, true);
    write.invoke(message, wire);
    Driver.close(message);
    return (AutoCloseable) read.invoke(null, new ByteArrayInputStream(wire.toByteArray()));
  }

  private static double turn(Driver driver) throws ReflectiveOperationException {
    long start = System.nanoTime();
    for (int trips = 1; ; trips++) {
      AutoCloseable request = sent(driver.encrypt());
      AutoCloseable response = sent(driver.evaluate(request));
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
