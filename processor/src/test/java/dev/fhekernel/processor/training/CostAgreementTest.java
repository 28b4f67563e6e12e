package dev.fhekernel.processor.training;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.fhekernel.Layout;
import dev.fhekernel.processor.ir.EncodedKernel;
import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.lower.Lowering;
import dev.fhekernel.processor.lower.PrimeChains;
import dev.fhekernel.processor.rewrite.Completion;
import dev.fhekernel.processor.rewrite.State;
import dev.fhekernel.processor.rewrite.Task;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the rewriter's cost against what the back end makes of the same circuit. */
class CostAgreementTest {
  /** A full tree over distinct inputs, of products but for every so many operations. */
  private static EncodedKernel tree(String options, int depth, int sumEvery) {
    String members =
        """
        @FheKernel(modulus = 786433, %s) static long k(@Secret(shape = %s, min = 0, max = 786432) long[] x) { return at(x, 1); }
        static long at(long[] x, int n) {
          if (n >= x.length) return x[n - x.length];
          long a = at(x, 2 * n), b = at(x, 2 * n + 1);
          return Math.floorMod(n %% %s == 0 ? a + b : a * b, 786433);
        }
        """
            .formatted(options, 1 << depth, sumEvery);
    return new JavaPrograms().encodings(JavaPrograms.PREFIX + members).get(0);
  }

  private static State after(Lowering lowering, EncodedKernel kernel, String... rules) {
    Task task = new Task(kernel.circuit(), Layout.PACKED, lowering.regimes().get(0));
    return Completion.follow(Completion.moves(rules), task.start());
  }

  @ParameterizedTest
  @CsvSource({"BFV, 2", "BFV, 4", "BFV, 6", "BGV, 2", "BGV, 4", "BGV, 6"})
  void circuitsCostAboutWhatTheirPlansDoAndTheCheapestIsTheSame(String scheme, int depth) {
    EncodedKernel kernel = tree("scheme = Scheme." + scheme, depth, 5);
    Lowering lowering = new Lowering(kernel, new PrimeChains());
    SortedMap<Double, Double> planned = new TreeMap<>();
    for (State state :
        List.of(
            after(lowering, kernel),
            after(lowering, kernel, "in-place"),
            after(lowering, kernel, "fold-masked", "fold-product", "fold-sum"))) {
      planned.put(state.cost(), lowering.cheapest(List.of(state.candidate())).forecast().cost());
    }
    planned.forEach(
        (cost, real) ->
            assertWithMessage("%s", planned)
                .that(Math.log(real / cost))
                .isWithin(Math.log(2.5))
                .of(0));
    assertThat(planned.get(planned.firstKey())).isEqualTo(Collections.min(planned.values()));
  }

  @Test
  void aCircuitThatIsTooNoisyCostsMoreThanOneThatFits() {
    EncodedKernel kernel = tree("scheme = Scheme.BFV, degree = 16384, defaultPrimes = true", 8, 3);
    Lowering lowering = new Lowering(kernel, new PrimeChains());
    State masked = after(lowering, kernel, "fold-masked", "fold-product", "fold-sum");
    State inPlace = after(lowering, kernel, "in-place");
    assertThrows(KernelRefusal.class, () -> lowering.cheapest(List.of(masked.candidate())));
    assertThat(masked.cost()).isGreaterThan(after(lowering, kernel).cost());
    assertThat(lowering.cheapest(List.of(inPlace.candidate())).forecast().cost())
        .isLessThan(after(lowering, kernel).cost() / 3);
  }
}
