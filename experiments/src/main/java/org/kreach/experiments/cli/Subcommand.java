package org.kreach.experiments.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParentCommand;

/** A command that runs within the session. */
abstract class Subcommand implements Callable<Integer> {
  @ParentCommand private @Nullable Main parent;

  /** Returns the exit status. */
  abstract int run(Session session) throws IOException;

  @Override
  public final Integer call() {
    Session session = Objects.requireNonNull(parent).session;
    return session.execute(
        () -> {
          try {
            return run(session);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }
}
