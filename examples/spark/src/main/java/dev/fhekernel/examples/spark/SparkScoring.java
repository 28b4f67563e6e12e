package dev.fhekernel.examples.spark;

import dev.fhekernel.Fhe;
import dev.fhekernel.FheKernel;
import dev.fhekernel.Plain;
import dev.fhekernel.Secret;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** Scores encrypted batches on executors that get the evaluation keys, and never the secret one. */
public final class SparkScoring {
  private SparkScoring() {}

  @FheKernel(batch = true)
  static int score(
      @Secret(shape = 8, min = 0, max = 255) int[] features,
      @Plain(shape = 8, min = -100, max = 100) int[] weights) {
    return Fhe.sum(Fhe.multiply(features, weights));
  }

  /** Runs on the driver, which here is also the owner of the data. */
  public static int[] scoreAll(JavaSparkContext spark, int[][] rows, int[] weights) {
    int batch = ScoreKernel.info().batchRows();
    try (var client = ScoreKernel.newClient()) {
      Broadcast<ScoreKernel.EvaluationKeys> keys = spark.broadcast(client.evaluationKeys());
      List<ScoreKernel.Request> requests = new ArrayList<>();
      for (int first = 0; first < rows.length; first += batch) {
        requests.add(
            client.encrypt(Arrays.copyOfRange(rows, first, Math.min(rows.length, first + batch))));
      }
      return spark
          .parallelize(requests)
          .mapPartitions(part -> evaluate(keys.value(), part, weights))
          .collect()
          .stream()
          .flatMapToInt(response -> IntStream.of(client.decrypt(response)))
          .toArray();
    }
  }

  /** Runs on an executor. */
  private static Iterator<ScoreKernel.Response> evaluate(
      ScoreKernel.EvaluationKeys keys, Iterator<ScoreKernel.Request> requests, int[] weights) {
    List<ScoreKernel.Response> responses = new ArrayList<>();
    try (var server = ScoreKernel.newServer(keys);
        var prepared = server.prepare(weights)) {
      requests.forEachRemaining(request -> responses.add(server.evaluate(request, prepared)));
    }
    return responses.iterator();
  }
}
