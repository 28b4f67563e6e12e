package dev.fhekernel.processor.encode;

import static com.google.common.truth.Truth.assertThat;

import dev.fhekernel.processor.ir.Polynomial;
import dev.fhekernel.runtime.internal.plan.PrimeField;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SparseInterpolationTest {
  @Test
  void givesNewtonsPolynomial() {
    Random random = new Random(0);
    for (int trial = 0; trial < 200; trial++) {
      PrimeField field = new PrimeField(trial % 2 == 0 ? 65537 : (1L << 61) - 1);
      long from = random.nextLong(-200, 200);
      long[] residues = new long[1 + random.nextInt(70)];
      for (int i = random.nextInt(4); i > 0; i--) {
        residues[random.nextInt(residues.length)] = field.reduce(random.nextLong());
      }
      assertThat(new SparseInterpolation(from, residues.length, field).through(residues))
          .isEqualTo(Polynomial.through(from, residues, field));
    }
  }
}
