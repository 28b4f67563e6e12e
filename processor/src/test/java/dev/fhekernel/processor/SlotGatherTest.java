package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;

import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.SlotGather;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SlotGatherTest {
  private static final int VALUES = 64;
  private static final int OFFSET = 3;

  @Test
  void fillsEachSlotWithItsAtom(@TempDir Path folder) throws Exception {
    Plan plan =
        Simulation.checked(
                "@FheKernel static int k(byte x, @Plain byte p) { return x * p; }", folder)
            .plan();
    Random random = new Random(1);
    long modulus = plan.parameters().plainModulus();
    long[][] arguments = {values(random, modulus), values(random, modulus)};
    long[] clear = values(random, modulus);
    for (int trial = 0; trial < 200; trial++) {
      Operation.Plaintext plaintext = new Operation.Plaintext(runs(random));
      int slots = plaintext.slots().size() + random.nextInt(3);
      long[] expected = new long[OFFSET + slots + 1];
      Arrays.fill(expected, -1);
      long[] found = expected.clone();
      for (int slot = 0; slot < slots; slot++) {
        Atom atom = plan.circuit().atomAt(plaintext, slot);
        expected[OFFSET + slot] = plan.inSlot(atom, atom.valueIn(arguments, clear));
      }
      new SlotGather(plan, plaintext, slots).fill(arguments, clear, found, OFFSET);
      assertThat(found).isEqualTo(expected);
    }
  }

  /** On both sides of each edge of the reduction. */
  private static long[] values(Random random, long modulus) {
    long[] edges = {0, modulus, -modulus, Long.MAX_VALUE, modulus / 2};
    return LongStream.generate(() -> edges[random.nextInt(edges.length)] + random.nextInt(3) - 1)
        .limit(VALUES)
        .toArray();
  }

  private static List<Atom> runs(Random random) {
    List<Atom> atoms = new ArrayList<>();
    for (int run = random.nextInt(8); run >= 0; run--) {
      int source = random.nextInt(5);
      int stride = random.nextInt(5) - 2;
      int index = VALUES / 2 + random.nextInt(8);
      for (int left = random.nextInt(6); left >= 0; left--, index += stride) {
        atoms.add(
            switch (source) {
              case 0, 1 -> new Atom.Argument(source, index);
              case 2 -> new Atom.Clear(index);
              case 3 -> new Atom.Constant(index);
              default -> Atom.UNUSED;
            });
      }
    }
    return atoms;
  }
}
