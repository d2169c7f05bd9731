package org.kreach.simulators.internal.batches;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;

class DispatcherTest {
  private static final Matrix ROWS = Matrix.fill(100, 1, (i, j) -> i);

  private record Fake(int workers, Worker start) implements Simulator {
    @Override
    public String settings() {
      return "fake";
    }
  }

  private static Dispatcher of(int workers, Worker worker) {
    Dispatcher dispatcher = new Dispatcher(null);
    dispatcher.connect(new Fake(workers, worker));
    return dispatcher;
  }

  @Test
  void moreWorkersThanOneCallHasBatchesAreAllBusyAtOnce() {
    CountDownLatch arrived = new CountDownLatch(100);
    Worker waiting =
        batch -> {
          arrived.countDown();
          assertThat(
                  com.google.common.util.concurrent.Uninterruptibles.awaitUninterruptibly(
                      arrived, 60, TimeUnit.SECONDS))
              .isTrue();
          return batch;
        };
    try (Dispatcher dispatcher = of(100, waiting)) {
      List<Matrix> replies =
          dispatcher.stage(
              "sampling",
              400,
              () -> Parallel.map(4, i -> dispatcher.advance(ROWS, null, new SplittableRandom(i))));
      assertThat(replies).allSatisfy(reply -> assertThat(reply.data).isEqualTo(ROWS.data));
    }
  }

  private static final class Watching extends ForkJoinPool implements Progress {
    final List<String> seen = new ArrayList<>();

    @Override
    public void simulated(String stage, long done, long most) {
      seen.add(stage + " " + done + "/" + most);
    }

    @Override
    public void resumed(String stage, long count, Path journal) {
      seen.add("resumed " + count);
    }
  }

  /**
   * The stored journal has the first two of four batches, answered with twice their rows. The
   * simulator agrees on the first, which is checked.
   */
  @Test
  void aJournalOfVersionOneResumesAndProgressCountsEveryBatch(@TempDir Path folder)
      throws Exception {
    Path journal =
        Files.copy(
            Path.of("src/test/resources/formats/1/simulator.journal"), folder.resolve("journal"));
    Watching pool = new Watching();
    try (Dispatcher dispatcher =
        of(
            1,
            batch ->
                new Batch(
                    batch.seed(),
                    Matrix.fill(
                        25,
                        1,
                        (i, j) ->
                            batch.rows().get(i, 0) * (batch.rows().get(0, 0) == 0 ? 2 : 1))))) {
      dispatcher.keepJournal(journal, List.of());
      FutureTask<Matrix> task =
          new FutureTask<>(
              () ->
                  dispatcher.stage(
                      "sampling",
                      100,
                      () -> dispatcher.advance(ROWS, 25, new SplittableRandom(1))));
      pool.execute(task);
      assertThat(task.get().data).isEqualTo(Vectors.of(100, i -> i < 50 ? 2 * i : i));
    }
    pool.shutdown();
    assertThat(pool.seen)
        .containsExactly(
            "sampling 25/100",
            "sampling 50/100",
            "sampling 75/100",
            "sampling 100/100",
            "resumed 50");
  }
}
