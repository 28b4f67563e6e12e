package dev.fhekernel.endtoend;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.fhekernel.FheKernel;
import dev.fhekernel.Plain;
import dev.fhekernel.Secret;
import org.junit.jupiter.api.Test;

class OverflowTest {
  @FheKernel
  static long exact(@Secret(min = 0, max = 1) int x, @Plain int p) {
    return x + (long) Math.addExact(p, 1);
  }

  @Test
  void evaluateThrowsWhereTheMethodDoes() {
    try (var client = ExactKernel.newClient();
        var server = ExactKernel.newServer(client.evaluationKeys());
        var request = client.encrypt(1)) {
      assertThat(client.decrypt(server.evaluate(request, Integer.MAX_VALUE - 1)))
          .isEqualTo(1L << 31);
      assertThat(
              assertThrows(
                  ArithmeticException.class, () -> server.evaluate(request, Integer.MAX_VALUE)))
          .hasMessageThat()
          .contains("OverflowTest.java:");
      assertThrows(ArithmeticException.class, () -> server.prepare(Integer.MAX_VALUE));
    }
    ExactKernel.check();
  }
}
