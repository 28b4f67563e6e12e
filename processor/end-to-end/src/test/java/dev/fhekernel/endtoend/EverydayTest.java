package dev.fhekernel.endtoend;

import static com.google.common.truth.Truth.assertThat;

import dev.fhekernel.endtoend.Everyday.Line;
import dev.fhekernel.endtoend.Everyday.Tier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each everyday kernel against its method, and against a result that is known. */
class EverydayTest {
  private static final int TRIALS = 4;

  @Test
  void aBillSumsRecordsAndTakesADiscountFromAnEnum() {
    Line[] lines = IntStream.rangeClosed(1, 5).mapToObj(i -> new Line(i, 100)).toArray(Line[]::new);
    assertThat(BillKernel.run(lines, Tier.GOLD)).isEqualTo(1500 * 85);
    BillKernel.check(TRIALS, 0);
  }

  @Test
  void thresholdsOnAWideInputChooseAConstant() {
    assertThat(TierOfKernel.run(9_999)).isEqualTo(Tier.BASIC);
    assertThat(TierOfKernel.run(50_000)).isEqualTo(Tier.SILVER);
    assertThat(TierOfKernel.run(50_001)).isEqualTo(Tier.GOLD);
    TierOfKernel.check(TRIALS, 0);
  }

  @Test
  void aSecretStringIsComparedWithAPlainOne() {
    assertThat(KnowsKernel.run("open sesame", "open sesame")).isTrue();
    for (String typed : new String[] {"open sesam", "open sesame\0", "Open sesame", ""}) {
      assertThat(KnowsKernel.run(typed, "open sesame")).isFalse();
    }
    KnowsKernel.check(TRIALS, 0);
  }

  @Test
  void aLetterIsFoundInAConstantString() {
    assertThat(PlacesKernel.run('n')).isEqualTo(0b1000100);
    PlacesKernel.check(TRIALS, 0);
  }

  @Test
  void aListIsATable() {
    assertThat(ListWeightedKernel.run(new int[] {1, 200, 10, 0})).isEqualTo(3 - 200 + 40);
    ListWeightedKernel.check(TRIALS, 0);
  }

  @Test
  void aStreamIsFilteredAndCounted() {
    assertThat(AdultsKernel.run(IntStream.range(0, 200).map(i -> i % 20).toArray())).isEqualTo(20);
    AdultsKernel.check(TRIALS, 0);
  }

  @Test
  void charactersChangeTheirCase() {
    assertThat(new String(ShoutedKernel.run("az AZ`{9".repeat(4).toCharArray())))
        .isEqualTo("AZ AZ`{9".repeat(4));
    ShoutedKernel.check(TRIALS, 0);
  }

  @Test
  void aSquareRootIsATable() {
    assertThat(RootKernel.run(960)).isEqualTo(30);
    assertThat(RootKernel.run(961)).isEqualTo(31);
    RootKernel.check(TRIALS, 0);
  }

  @Test
  void aByteGoesThroughATableAndMeetsAKey() {
    assertThat(SubstitutedKernel.run((byte) -1, (byte) 15)).isEqualTo((byte) (92 ^ 15));
    SubstitutedKernel.check(TRIALS, 0);
  }

  @Test
  void aLoopRunsASecretNumberOfTimes() {
    assertThat(FibonacciKernel.run(7)).isEqualTo(13);
    FibonacciKernel.check(TRIALS, 0);
  }
}
