package dev.fhekernel.processor.lower;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.fhekernel.processor.ir.Hashes;
import dev.fhekernel.processor.ir.Residues;
import dev.fhekernel.processor.ir.Ring;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.PrimeField;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import dev.fhekernel.runtime.internal.plan.VectorCircuit.Cell;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BothRowsTest {
  private static final int ROW = 8;

  private static VectorCircuit rotation(int steps, int first, int end) {
    List<Atom> slots =
        IntStream.range(0, 2 * ROW).<Atom>mapToObj(i -> new Atom.Secret(0, i)).toList();
    return new VectorCircuit(
        List.of(new Operation.Input(slots), new Operation.Rotate(0, steps)),
        IntStream.range(first, end).mapToObj(slot -> new Cell(1, slot)).toList());
  }

  @Test
  void everyRotationOfEveryStretchKeepsItsMeaningWithinTwoKeys() {
    Residues ring = new Residues(new PrimeField(786433), 1);
    Ring.Inputs point = ring.inputs(atom -> Hashes.mix(1, atom.toString().hashCode()));
    for (int steps = 1 - 2 * ROW; steps < 2 * ROW; steps++) {
      for (int first = 0; steps != 0 && first < 2 * ROW; first++) {
        for (int end = first + 1; end <= 2 * ROW; end++) {
          VectorCircuit circuit = rotation(steps, first, end);
          VectorCircuit laid = RotationKeySelector.apply(BothRows.apply(circuit, ROW), ROW, 2);
          assertWithMessage("%s steps of %s to %s", steps, first, end)
              .that(new SlotSimulator(laid, ROW).run(ring, point))
              .isEqualTo(new SlotSimulator(circuit, 2 * ROW).run(ring, point));
        }
      }
    }
  }

  @Test
  void onlyAStretchThatPartlyCrossesTakesAMask() {
    assertThat(BothRows.apply(rotation(3, 0, 5), ROW).rotationSteps()).containsExactly(3);
    assertThat(BothRows.apply(rotation(ROW, 0, ROW), ROW).operations()).hasSize(2);
    assertThat(BothRows.apply(rotation(3, 5, 8), ROW).all(Operation.Multiply.class)).isEmpty();
    assertThat(BothRows.apply(rotation(3, 0, 8), ROW).all(Operation.Multiply.class)).hasSize(1);
  }
}
