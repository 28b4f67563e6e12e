package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.fhekernel.processor.program.Node;
import dev.fhekernel.runtime.internal.plan.PlanFormatException;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A long run takes {@code -Dkernels=10000}, and {@code -Dseed=N} for other kernels. */
class RandomKernelsTest {
  private static final int AT_ONCE = 100;

  @Test
  void plansComputeWhatTheirMethodsDo(@TempDir Path folder) throws Exception {
    int wanted = Integer.getInteger("kernels", 120);
    int first = Integer.getInteger("seed", 0);
    Map<String, Integer> refusals = new TreeMap<>();
    int checked = 0;
    int written = 0;
    while (checked < wanted) {
      Map<String, String> members = new LinkedHashMap<>();
      for (int i = 0; i < AT_ONCE; i++, written++) {
        members.put("Seed" + (first + written), RandomKernel.members(first + written));
      }
      Simulation simulation = new Simulation(members, folder);
      for (var kernel : simulation.compiled().entrySet()) {
        try {
          simulation.check(kernel.getKey(), 16);
        } catch (AssertionError | InvocationTargetException | PlanFormatException mismatch) {
          throw new AssertionError(members.get(kernel.getKey()), mismatch);
        }
        checked +=
            kernel.getValue().source().program().results().stream().anyMatch(Node::isSecret)
                ? 1
                : 0;
      }
      simulation
          .errors()
          .values()
          .forEach(why -> refusals.merge(why.split("[:,.\\[0-9]", 2)[0], 1, Integer::sum));
      System.out.printf(
          "%d of %d kernels compile, depend on a secret and agree. Refused: %s%n",
          checked, written, refusals);
      assertThat(checked).isGreaterThan(written / 2);
    }
    int refused = refusals.values().stream().mapToInt(Integer::intValue).sum();
    assertWithMessage("kernels refused, of %s: %s", written, refusals)
        .that(refused)
        .isAtMost(written / 10);
  }
}
