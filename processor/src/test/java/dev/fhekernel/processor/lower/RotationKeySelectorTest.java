package dev.fhekernel.processor.lower;

import static com.google.common.truth.Truth.assertThat;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RotationKeySelectorTest {
  private static final int ROW = 8192;
  private static final List<Integer> PAPERS_STEPS =
      List.of(1, 2, 3, 4, 5, 6, 7, 9, 10, 11, 12, 13, 15);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5, 9, 13})
  void thePapersThirteenStepsFitTheBound(int limit) {
    Map<Integer, List<Integer>> chains = select(PAPERS_STEPS, limit);
    assertThat(chains.values().stream().flatMap(List::stream).distinct().count()).isAtMost(limit);
    for (int step : PAPERS_STEPS) {
      assertThat(Math.floorMod(chains.get(step).stream().mapToInt(part -> part).sum(), ROW))
          .isEqualTo(step);
    }
  }

  @Test
  void nineKeysTakeAtMostThreeRotationsAStep() {
    assertThat(select(PAPERS_STEPS, 9).values().stream().mapToInt(List::size).max().orElseThrow())
        .isAtMost(3);
  }

  @Test
  void stepsWithinTheBoundKeepTheirOwnKeys() {
    assertThat(select(List.of(-7, 11), 2)).containsExactly(-7, List.of(-7), 11, List.of(11));
  }

  private static Map<Integer, List<Integer>> select(List<Integer> steps, int limit) {
    NavigableMap<Integer, Integer> uses = new TreeMap<>();
    steps.forEach(step -> uses.put(step, 1));
    return RotationKeySelector.select(uses, ROW, limit);
  }

  @Test
  void oneKeyTooManyCostsOneRotation() {
    TreeMap<Integer, Integer> uses = new TreeMap<>();
    List.of(7, 14, 21, 56, 112, 448).forEach(step -> uses.put(step, 1));
    var chains = RotationKeySelector.select(uses, 4096, 5);
    assertThat(chains.values().stream().mapToInt(List::size).sum()).isEqualTo(7);
    assertThat(chains.get(112)).containsExactly(56, 56);
  }
}
