package dev.fhekernel.examples.spark;

import static com.google.common.truth.Truth.assertThat;

import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;

class SparkScoringTest {
  @Test
  void executorsScoreEveryRow() {
    Random random = new Random(1);
    int[] weights = random.ints(8, -100, 101).toArray();
    int[][] rows =
        Stream.generate(() -> random.ints(8, 0, 256).toArray()).limit(10_000).toArray(int[][]::new);
    SparkConf local =
        new SparkConf()
            .setMaster("local[2]")
            .setAppName("scoring")
            .set("spark.ui.enabled", "false")
            .set("spark.log.level", "WARN");
    try (JavaSparkContext spark = new JavaSparkContext(local)) {
      assertThat(SparkScoring.scoreAll(spark, rows, weights))
          .isEqualTo(Stream.of(rows).mapToInt(row -> SparkScoring.score(row, weights)).toArray());
    }
  }
}
