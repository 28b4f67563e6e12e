package dev.fhekernel.runtime.internal;

import static com.google.common.truth.Truth.assertThat;

import dev.fhekernel.Scheme;
import dev.fhekernel.runtime.internal.plan.Parameters;
import java.nio.LongBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;

class KeyBufferTest {
  @Test
  void closingWipesTheKey() {
    KeyBuffer buffer = new KeyBuffer(new Parameters(Scheme.BFV, 2048, List.of(12289L), 65537, 128));
    buffer.words().put(0, 1).put(2047, 2);
    buffer.close();
    assertThat(buffer.words()).isEqualTo(LongBuffer.allocate(2048));
  }
}
