package dev.fhekernel.processor.lower;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.fhekernel.Layout;
import dev.fhekernel.Scheme;
import dev.fhekernel.processor.Simulation;
import dev.fhekernel.processor.encode.Encoder;
import dev.fhekernel.processor.ir.Candidate;
import dev.fhekernel.processor.ir.CompiledKernel;
import dev.fhekernel.processor.ir.EncodedKernel;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.lower.Lowering.Lowered;
import dev.fhekernel.processor.rewrite.Task;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoweringTest {
  private static final long T = 65537;
  private static final double ANY_COST = Double.POSITIVE_INFINITY;
  private static final String FOURTH_POWER =
      "@FheKernel(modulus = 65537, optimizer = Optimizer.NONE) static long k(@Secret(min = 0, max = 99) long x) { long s = x * x; return s * s; }";

  private CompiledKernel kernel;
  private Lowering lowering;
  private Candidate candidate;

  @BeforeEach
  void compile(@TempDir Path folder) throws Exception {
    kernel = Simulation.checked(FOURTH_POWER, folder);
    EncodedKernel encoded = Encoder.encode(kernel.source());
    lowering = new Lowering(encoded, new PrimeChains());
    candidate =
        new Task(encoded.circuit(), Layout.PACKED, lowering.regimes().get(0)).scalarCircuit();
  }

  private static Parameters seals(int degree) {
    return new Parameters(Scheme.BFV, degree, Security.defaultPrimes(128, degree), T, 128);
  }

  /** Squares the input, and multiplies it by a large constant after each square if asked. */
  private Candidate squares(int levels, boolean scaled) {
    List<Operation> operations = new ArrayList<>(candidate.circuit().all(Operation.Input.class));
    for (int level = 0; level < levels; level++) {
      int last = operations.size() - 1;
      operations.add(new Operation.Multiply(last, last));
      if (scaled) {
        operations.add(new Operation.Plaintext(List.of(new Atom.Constant(T / 2))));
        operations.add(new Operation.Multiply(last + 1, last + 2));
      }
    }
    VectorCircuit.Cell result = new VectorCircuit.Cell(operations.size() - 1, 0);
    return new Candidate(new VectorCircuit(operations, List.of(result)), 1, List.of());
  }

  private String refusal(Candidate... candidates) {
    return assertThrows(KernelRefusal.At.class, () -> lowering.cheapest(List.of(candidates)))
        .getMessage();
  }

  @Test
  void givenParametersAreKeptThoughTheyExceedTheNewerTable() {
    Lowered lowered = lowering.lowerAt(candidate, seals(8192), ANY_COST).orElseThrow();
    assertThat(lowered.plan().parameters()).isEqualTo(seals(8192));
    assertThat(lowered.plan().circuit().all(Operation.SwitchModulus.class)).isNotEmpty();
    assertThat(PlanChecker.check(kernel.declaration(), lowered.plan()))
        .isEqualTo(lowered.forecast());
    assertThat(lowering.lowerAt(candidate, seals(8192), lowered.forecast().cost())).isEmpty();
  }

  @Test
  void aPlansOwnParametersGiveItsCostAgain() {
    assertThat(
            lowering
                .lowerAt(candidate, kernel.plan().parameters(), ANY_COST)
                .map(Lowered::forecast))
        .isEqualTo(Optional.of(kernel.forecast()));
  }

  @Test
  void givenParametersMayLackBudgetSlotsOrTheRightPlainModulus() {
    assertThat(lowering.lowerAt(squares(6, false), seals(8192), ANY_COST)).isEmpty();
    Candidate wide = new Candidate(candidate.circuit(), 8193, List.of());
    assertThat(lowering.lowerAt(wide, seals(8192), ANY_COST)).isEmpty();
    assertThat(lowering.lowerAt(wide, seals(16384), ANY_COST)).isPresent();
    Parameters other = new Parameters(Scheme.BFV, 8192, seals(8192).primes(), 786433, 128);
    assertThat(lowering.lowerAt(candidate, other, ANY_COST)).isEmpty();
  }

  @Test
  void aRotationNeedsASpecialPrime() {
    Operation input = candidate.circuit().all(Operation.Input.class).get(0);
    VectorCircuit rotation =
        new VectorCircuit(
            List.of(input, new Operation.Rotate(0, 1)), List.of(new VectorCircuit.Cell(1, 0)));
    Candidate rotating = new Candidate(rotation, 2, List.of());
    assertThat(lowering.lowerAt(squares(0, false), seals(2048), ANY_COST)).isPresent();
    assertThat(lowering.lowerAt(rotating, seals(2048), ANY_COST)).isEmpty();
    assertThat(lowering.lowerAt(rotating, seals(4096), ANY_COST)).isPresent();
  }

  @Test
  void aRefusalGivesTheShallowestCandidateAndTheLevelsThatDoFit() {
    assertThat(refusal(squares(99, false), squares(27, false)))
        .contains("27 levels deep, and with a 17-bit plain modulus there is room for 26 levels.");
    assertThat(lowering.cheapest(List.of(squares(26, false))).forecast().noiseBudget())
        .isAtLeast(1);
  }

  @Test
  void aRefusalWithoutProductsNamesNoLevels() {
    assertThat(new DepthLimit(KernelOptions.DEFAULTS, T, new PrimeChains()).explanation(0))
        .contains("17-bit plain modulus its sums, rotations and plain factors alone make too much");
  }

  @Test
  void aRefusalWithinThoseLevelsSaysWhatElseTakesRoom() {
    assertThat(refusal(squares(22, true)))
        .contains("room for 26 levels of squares, but its 22 levels and its other operations");
  }
}
