package dev.fhekernel.processor.lower;

import static com.google.common.truth.Truth.assertThat;

import dev.fhekernel.Goal;
import dev.fhekernel.Scheme;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.Parameters;
import java.util.List;
import org.junit.jupiter.api.Test;

class HoistingTest {
  private static final long FAST = (1L << 40) - 1;
  private static final long SLOW = (1L << 55) - 1;

  /** Of a second rotation against the first, which is of the value at position 0. */
  private static double share(long specialPrime, int operand) {
    Ledger ledger =
        new Ledger(
            new Parameters(Scheme.BGV, 4096, List.of(FAST, specialPrime), 65537, 128),
            new Sender(false, false));
    ledger.append(new Operation.Input(List.of()));
    double before = ledger.costSoFar(Goal.ROUND_TRIP);
    ledger.append(new Operation.Rotate(0, 1));
    double between = ledger.costSoFar(Goal.ROUND_TRIP);
    ledger.append(new Operation.Rotate(operand, 2));
    return (ledger.costSoFar(Goal.ROUND_TRIP) - between) / (between - before);
  }

  @Test
  void onlyAFurtherRotationOfOneOperandOnFastPrimesIsCheaper() {
    assertThat(share(FAST, 0)).isWithin(1e-9).of(Timings.HOISTED_SHARE);
    assertThat(share(FAST, 1)).isWithin(1e-9).of(1);
    assertThat(share(SLOW, 0)).isWithin(1e-9).of(1);
  }
}
