package dev.fhekernel.processor.rewrite;

import static com.google.common.truth.Truth.assertThat;

import dev.fhekernel.Layout;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.processor.ir.ProgramReader;
import dev.fhekernel.processor.ir.Regime;
import dev.fhekernel.processor.ir.ScalarCircuit;
import dev.fhekernel.processor.lower.Regimes;
import dev.fhekernel.processor.rewrite.circuit.Arrangement;
import dev.fhekernel.runtime.internal.plan.OperationCounts;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The work of the layouts that take log n steps for n terms. */
class SequenceRulesTest {
  private static final Regime REGIME =
      Regimes.plausible(KernelOptions.DEFAULTS, 65537, 8).get(0).withRowsOf(4096);

  @ParameterizedTest
  @CsvSource({
    // The lanes, then how far a window reaches back and ahead, and the rotations.
    "50, 50, 0, 6",
    "50, 0, 50, 6",
    "64, 7, 0, 3",
    "64, 3, 3, 4",
    "40, 0, 11, 4"
  })
  void windowsOfSums(int lanes, int back, int ahead, int rotations) {
    String program =
        vector(
            lanes,
            lane ->
                joined(
                    "(+ " + lane,
                    Math.max(0, lane - back),
                    Math.min(lanes, lane + ahead + 1),
                    i -> "(* x" + i + " y" + i + ")"));
    OperationCounts counts = after(program, true, "windows", "split-through");
    assertThat(counts.rotations()).isEqualTo(rotations);
    assertThat(counts.multiplications()).isEqualTo(1);
  }

  @Test
  void runningTotalsOfColumns() {
    String program =
        vector(60, lane -> joined("(+ 0", 0, lane / 3 + 1, row -> "x" + (3 * row + lane % 3)));
    assertThat(after(program, true, "windows").rotations()).isEqualTo(5);
  }

  @Test
  void runningProducts() {
    String program = vector(30, lane -> joined("(* y", 0, lane + 1, i -> "x" + i));
    assertThat(after(program, true, "windows", "split-product").multiplications()).isEqualTo(6);
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 16, 27})
  void chainsOfProducts(int links) {
    String sum = joined("(+ z", 0, links, link -> joined("(* y" + link, 0, link + 1, i -> "x" + i));
    OperationCounts counts = after("(Vec " + sum + ")", true, "fold-chain");
    assertThat(counts.multiplications()).isEqualTo(levelsOf(links) + 1);
    assertThat(counts.rotations()).isEqualTo(2 * levelsOf(links));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void recurrences(boolean backwards) {
    String program = vector(20, lane -> turns(backwards ? 19 - lane : lane));
    assertThat(after(program, true, "scan").multiplications()).isEqualTo(2 * levelsOf(20) - 1);
  }

  @ParameterizedTest
  @CsvSource({"1, 256, true", "5, 200, true", "5, 200, false", "100, 512, true"})
  void longPolynomialsSpreadOverSpareSlots(int lanes, int coefficients, boolean mayRepeat) {
    String program =
        vector(
            lanes, lane -> joined("(poly x" + lane, 0, coefficients, i -> "" + (i + lane % 2 + 1)));
    OperationCounts counts = after(program, mayRepeat, "split-product");
    assertThat(counts.multiplications()).isAtMost(2 * levelsOf(coefficients));
    assertThat(counts.multiplicativeDepth()).isEqualTo(levelsOf(coefficients));
    assertThat(counts.rotations()).isAtMost((mayRepeat ? 1 : 2) * levelsOf(coefficients));
  }

  @Test
  void shortPolynomialsStayInTheirLanes() {
    String program = vector(4, lane -> joined("(poly x" + lane, 1, 17, i -> "" + i));
    assertThat(after(program, true, "split-product").rotations()).isEqualTo(0);
  }

  /** Takes each rule once, and checks the circuit. */
  private static OperationCounts after(String program, boolean mayRepeat, String... rules) {
    ScalarCircuit circuit = ProgramReader.read(program, RulesTest.FIELD);
    Arrangement packed = new Arrangement(Layout.PACKED, Optional.empty(), List.of(), mayRepeat);
    State state = new Task(circuit, packed, REGIME).start();
    for (Move move : Completion.moves(rules)) {
      state = state.after(move);
    }
    assertThat(state.isVectorized()).isTrue();
    RulesTest.assertEquivalent(circuit, state.candidate(), REGIME.rowSlots(), program);
    return OperationCounts.of(state.candidate().circuit());
  }

  private static String turns(int count) {
    return count == 0 ? "y0" : "(+ (* x" + count + " " + turns(count - 1) + ") y" + count + ")";
  }

  private static int levelsOf(int count) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(count - 1);
  }

  private static String vector(int lanes, IntFunction<String> lane) {
    return joined("(Vec", 0, lanes, lane);
  }

  private static String joined(String start, int from, int to, IntFunction<String> item) {
    return IntStream.range(from, to)
        .mapToObj(item)
        .collect(Collectors.joining(" ", start + " ", ")"));
  }
}
