package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The JDK's functions on plain values, against the JDK, at the values where they turn. */
class PlainFunctionsTest {
  private static final List<Long> EDGES =
      Stream.of(
              0L,
              1L,
              5L,
              46341L,
              0x12345678L,
              1L << 31,
              3037000500L,
              1L << 32,
              1L << 62,
              Long.MIN_VALUE)
          .flatMap(edge -> Stream.of(edge - 1, edge, -edge))
          .distinct()
          .toList();
  private static final List<String> CALLS =
      List.of(
          """
          T.bitCount(p)¦T.numberOfLeadingZeros(p)¦T.numberOfTrailingZeros(p)¦T.highestOneBit(p)¦T.lowestOneBit(p)
          T.reverse(p)¦T.reverseBytes(p)¦T.rotateLeft(p, (int) q)¦T.rotateRight(p, (int) q)¦T.signum(p)
          T.compare(p, q)¦T.compareUnsigned(p, q)¦Integer.toUnsignedLong((int) p)¦Math.multiplyFull((int) p, (int) q)
          Math.addExact(p, q)¦Math.subtractExact(p, q)¦Math.multiplyExact(p, q)¦Math.multiplyExact(p, (int) q)
          Math.incrementExact(p)¦Math.decrementExact(p)¦Math.negateExact(p)¦Math.absExact(p)¦Math.toIntExact(p)
          q > 4 ? Math.addExact(p, q) : p¦unless(p < 0, p, q)¦Math.addExact(p, 1) * 0
          Math.multiplyHigh(p, q)¦T.hashCode(p)¦q == 0 ? 0 : T.divideUnsigned(p, q) ^ T.remainderUnsigned(p, q)¦Character.toUpperCase((int) p)
          (long) (Math.sin(p) * 1e18)¦(long) (StrictMath.pow(p, 0.37) * 1e9)¦Math.round((float) p / q)¦(int) (Math.log(p) % q)
          Fhe.within(p, -5, q)¦(int) Fhe.within(p / 2.0, -3, 3e4)¦checked(p, q)¦"abcdef".charAt((int) p)¦Map.of(1, 2, 5, 6).get((int) p)
          """
              .split("[¦\n]"));
  private static final String KERNEL =
      """
      static long unless(boolean skip, $ p, $ q) { if (skip) { return 7; } return Math.multiplyExact(p, q); }
      static long checked($ p, $ q) {
        if (p < 0) { throw new IllegalStateException("negative: " + p); }
        if (q == 0) { throw new UnsupportedOperationException(); }
        return Math.addExact(p, 1) / q;
      }
      @FheKernel(name = "%s", optimizer = Optimizer.NONE)
      static int[] k(boolean x, @Plain $ p, @Plain $ q) {
        long r = %s;
        return new int[] {x ? 1 : 0, (char) r, (char) (r >> 16), (char) (r >> 32), (char) (r >> 48)};
      }
      """;

  @ParameterizedTest
  @CsvSource({"int, Integer", "long, Long"})
  void theServerComputesOrThrowsAsTheMethodDoes(String type, String box, @TempDir Path folder)
      throws Exception {
    Map<String, String> members = new LinkedHashMap<>();
    for (String call : CALLS) {
      String name = "Case" + members.size();
      members.put(
          name,
          KERNEL.formatted(name + "Kernel", call.replace("T.", box + ".")).replace("$", type));
    }
    Simulation simulation = new Simulation(members, folder);
    assertThat(simulation.errors()).isEmpty();
    ScalarType scalar = ScalarType.valueOf(type.toUpperCase(Locale.ROOT));
    for (String name : members.keySet()) {
      Function<Object[], Object> plan = simulation.planOf(name);
      for (long p : EDGES) {
        for (long q : EDGES) {
          Object[] arguments = {true, scalar.box(p), scalar.box(q)};
          assertWithMessage("%s on %s", members.get(name), List.of(arguments))
              .that(outcome(() -> plan.apply(arguments)))
              .isEqualTo(outcome(() -> simulation.call(name, arguments)));
        }
      }
    }
  }

  @Test
  void underASecretConditionWhatCannotOverflowCompiles(@TempDir Path folder) throws Exception {
    Simulation simulation =
        new Simulation(
            Map.of(
                "Sample",
                "@FheKernel static int k(boolean x, @Plain int p) { return x && p < 99 ? Math.addExact(p, 1) % 9 : 4; }"),
            folder);
    assertThat(simulation.planOf("Sample").apply(new Object[] {false, Integer.MAX_VALUE}))
        .isEqualTo(4);
  }

  @Test
  void underASecretConditionTheServerThrowsWhereSomeSecretWould(@TempDir Path folder)
      throws Exception {
    String kernel =
        """
        @FheKernel static int k(boolean x, @Plain int p, @Plain int q) {
          if (!x || q < 0) { return 4; }
          return Math.addExact(p, 1) % 9;
        }
        """;
    var plan = new Simulation(Map.of("Sample", kernel), folder).planOf("Sample");
    assertThat(plan.apply(new Object[] {true, 15, 0})).isEqualTo(7);
    assertThat(plan.apply(new Object[] {true, Integer.MAX_VALUE, -1})).isEqualTo(4);
    for (boolean x : new boolean[] {true, false}) {
      assertThat(outcome(() -> plan.apply(new Object[] {x, Integer.MAX_VALUE, 0})))
          .isEqualTo(ArithmeticException.class);
    }
  }

  private static Object outcome(java.util.concurrent.Callable<Object> call) throws Exception {
    try {
      return call.call();
    } catch (RuntimeException thrown) {
      return thrown.getClass();
    } catch (InvocationTargetException thrown) {
      return thrown.getCause().getClass();
    }
  }
}
