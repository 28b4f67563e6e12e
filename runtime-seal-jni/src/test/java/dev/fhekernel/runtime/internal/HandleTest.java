package dev.fhekernel.runtime.internal;

import static com.google.common.truth.Truth.assertThat;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class HandleTest {
  @Test
  void closingDuringACallFreesOnceAfterIt() {
    AtomicInteger releases = new AtomicInteger();
    Handle<AtomicInteger> handle =
        new Handle<>("a counter", releases, AtomicInteger::incrementAndGet);
    int duringTheCall =
        handle.use(
            counter -> {
              handle.close();
              handle.close();
              return counter.get();
            });
    assertThat(duringTheCall).isEqualTo(0);
    assertThat(releases.get()).isEqualTo(1);
  }

  @Test
  void aForgottenHandleIsFreed() throws InterruptedException {
    CountDownLatch freed = new CountDownLatch(1);
    assertThat(
            new Handle<>("a latch", freed, CountDownLatch::countDown)
                .<Long, RuntimeException>use(CountDownLatch::getCount))
        .isEqualTo(1);
    for (int tries = 0; tries < 600 && !freed.await(100, TimeUnit.MILLISECONDS); tries++) {
      System.gc();
    }
    assertThat(freed.getCount()).isEqualTo(0);
  }
}
