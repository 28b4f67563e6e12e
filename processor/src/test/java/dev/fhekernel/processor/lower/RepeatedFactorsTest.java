package dev.fhekernel.processor.lower;

import static com.google.common.truth.Truth.assertThat;

import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.Operation;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RepeatedFactorsTest {
  private final RepeatedFactors factors = new RepeatedFactors();
  private final List<Operation> operations = new ArrayList<>();
  private final int x = append(new Operation.Input(List.of()));
  private final int y = append(new Operation.Input(List.of()));
  private final int z = append(new Operation.Input(List.of()));

  private int append(Operation operation) {
    factors.append(operation, operations);
    operations.add(operation);
    return operations.size() - 1;
  }

  private int timesThrice(int value, int multiplier) {
    for (int i = 0; i < 3; i++) {
      value = append(new Operation.Multiply(value, multiplier));
    }
    return value;
  }

  @Test
  void aMaskSurvivesPlainOperandsSignsAndSwitches() {
    int chain = timesThrice(x, y);
    int constant = append(new Operation.Plaintext(List.of(new Atom.Constant(7))));
    for (Operation related :
        List.of(
            new Operation.Subtract(y, constant),
            new Operation.Negate(y),
            new Operation.Add(y, y),
            new Operation.SwitchModulus(y))) {
      assertThat(factors.excess(chain, append(related))).isEqualTo(2);
    }
  }

  @Test
  void aDifferenceHasOneMaskEitherWayRound() {
    int chain = timesThrice(x, append(new Operation.Subtract(y, z)));
    assertThat(factors.excess(chain, append(new Operation.Subtract(z, y)))).isEqualTo(2);
  }

  @Test
  void anotherMaskAndANoiseThatHasMetNoneCostNothing() {
    int chain = timesThrice(x, y);
    assertThat(factors.excess(chain, z)).isEqualTo(1);
    assertThat(factors.excess(chain, append(new Operation.Rotate(y, 1)))).isEqualTo(1);
    assertThat(factors.excess(z, y)).isEqualTo(1);
  }
}
