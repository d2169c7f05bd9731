package org.kreach.simulators.internal.process;

import java.nio.file.Path;
import java.util.List;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.text.Text;
import org.kreach.simulators.internal.batches.Batch;
import org.kreach.simulators.internal.batches.InvalidReplies;
import org.kreach.simulators.internal.batches.Worker;

/**
 * Drives one copy of a program that takes any state. A request is the line {@code COUNT SEED} and
 * then COUNT lines of a state and an input; the reply is COUNT lines of a next state.
 */
final class ProcessWorker implements Worker {
  private final Program program;
  private final int states;

  ProcessWorker(List<String> command, Path folder, int states, double timeout) {
    this.states = states;
    program =
        new Program(
            command,
            folder,
            timeout,
            "if it expects 'reset' and 'step', set protocol: episodes",
            InvalidReplies::refusal);
  }

  @Override
  public Batch advance(Batch batch) {
    Matrix queries = batch.rows();
    StringBuilder request = new StringBuilder(queries.rows + " " + batch.seed() + "\n");
    for (int i = 0; i < queries.data.length; i++) {
      request.append(queries.data[i]).append((i + 1) % queries.cols == 0 ? '\n' : ' ');
    }
    program.ask(request.toString());
    return new Batch(
        batch.seed(),
        Matrix.generate(
            "a reply",
            queries.rows,
            states,
            i ->
                program.parse(
                    program.reply(() -> i + " of " + queries.rows + " replies"),
                    states,
                    () -> Text.vector(queries.point(i)))));
  }

  @Override
  public void close() {
    program.close();
  }
}
