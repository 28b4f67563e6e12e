package dev.fhekernel.endtoend;

import static com.google.common.truth.Truth.assertThat;
import static dev.fhekernel.endtoend.CallingTest.FEATURES;
import static dev.fhekernel.endtoend.CallingTest.RISK;
import static dev.fhekernel.endtoend.CallingTest.WEIGHTS;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class LifetimeTest {
  private final RiskKernel.Client client = RiskKernel.newClient();
  private final RiskKernel.EvaluationKeys keys = client.evaluationKeys();
  private final RiskKernel.Server server = RiskKernel.newServer(keys);
  private final RiskKernel.Request request = client.encrypt(FEATURES);

  @Test
  void closingOneObjectBreaksNoOther() {
    keys.close();
    var response = server.evaluate(request, WEIGHTS);
    request.close();
    server.close();
    assertThat(client.decrypt(response)).isEqualTo(RISK);
    client.close();
    assertThat(Bytes.of(response::writeTo)).isNotEmpty();
  }

  @Test
  void useAfterCloseThrowsAndClosingTwiceIsFine() throws Exception {
    var response = server.evaluate(request, WEIGHTS);
    Map<AutoCloseable, Executable> uses = new LinkedHashMap<>();
    uses.put(response, () -> client.decrypt(response));
    uses.put(request, () -> server.evaluate(request, WEIGHTS));
    uses.put(server, () -> server.evaluate(client.encrypt(FEATURES), WEIGHTS));
    uses.put(keys, () -> RiskKernel.newServer(keys));
    uses.put(client, () -> client.encrypt(FEATURES));
    for (var use : uses.entrySet()) {
      use.getKey().close();
      use.getKey().close();
      assertThat(assertThrows(IllegalStateException.class, use.getValue()))
          .hasMessageThat()
          .endsWith("after close().");
    }
  }

  @Test
  void oneServerTakesConcurrentCallsUntilItIsClosedAmongThem() throws Exception {
    CountDownLatch underWay = new CountDownLatch(40);
    Runnable caller =
        () -> {
          while (true) {
            assertThat(client.decrypt(server.evaluate(request, WEIGHTS))).isEqualTo(RISK);
            underWay.countDown();
          }
        };
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Future<?>> callers =
        Stream.<Future<?>>generate(() -> threads.submit(caller)).limit(4).toList();
    assertThat(underWay.await(1, TimeUnit.MINUTES)).isTrue();
    request.close();
    server.close();
    client.close();
    for (Future<?> ended : callers) {
      assertThat(assertThrows(ExecutionException.class, ended::get))
          .hasCauseThat()
          .isInstanceOf(IllegalStateException.class);
    }
    threads.shutdown();
  }

  @Test
  @SuppressWarnings("ObjectToString") // That it is Object's is the point.
  void aClientsTextShowsNothingOfItsKey() {
    assertThat(client.toString()).matches(".*RiskKernel\\$Client@\\p{XDigit}+");
  }
}
