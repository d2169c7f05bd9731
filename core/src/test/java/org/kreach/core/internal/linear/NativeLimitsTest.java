package org.kreach.core.internal.linear;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NativeLimitsTest {
  @Test
  void callsPastTheLimitWaitTheirTurn() throws InterruptedException {
    Semaphore leave = new Semaphore(0);
    AtomicInteger entered = new AtomicInteger();
    CountDownLatch full = new CountDownLatch(NativeLimits.MOST_CALLS);
    List<Thread> threads =
        Stream.generate(
                () ->
                    new Thread(
                        () ->
                            NativeLimits.call(
                                () -> {
                                  entered.incrementAndGet();
                                  full.countDown();
                                  leave.acquireUninterruptibly();
                                })))
            .limit(2L * NativeLimits.MOST_CALLS)
            .toList();
    threads.forEach(Thread::start);
    full.await();
    while (threads.stream().anyMatch(thread -> thread.getState() != Thread.State.WAITING)) {
      Thread.sleep(1);
    }
    int together = entered.get();
    leave.release(threads.size());
    for (Thread thread : threads) {
      thread.join();
    }
    assertThat(together).isEqualTo(NativeLimits.MOST_CALLS);
    assertThat(entered).hasValue(threads.size());
  }

  @Test
  void asManyTasksRunSideBySideAsHaveRoom() {
    double fifth = FactorRoom.bytes() / 5.1;
    assertThat(FactorRoom.sideBySide(fifth, fifth / 10, 4)).isEqualTo(4);
    assertThat(FactorRoom.sideBySide(3 * fifth, fifth, 4)).isEqualTo(2);
    assertThat(FactorRoom.sideBySide(5 * fifth, fifth, 4)).isEqualTo(1);
  }
}
