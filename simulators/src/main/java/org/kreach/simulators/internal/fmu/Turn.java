package org.kreach.simulators.internal.fmu;

import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.text.Require;

/**
 * One worker's right to have an instance. If an FMU allows one in a process, its workers take
 * turns, whichever jobs they serve. A worker keeps its instance between turns until another needs
 * one.
 */
final class Turn {
  private static final class Seat {
    /** Whose instance exists. */
    @Nullable Turn holder;

    /** The thread that took the turn, until it is passed on. */
    @Nullable Thread user;
  }

  private static final Map<String, Seat> SHARED = new ConcurrentHashMap<>();

  private final Seat seat;
  private final Runnable release;

  /** With what gives the worker's instance up, which may run on another worker's thread. */
  Turn(FmuArchive archive, Runnable release) {
    this.release = release;
    seat =
        archive.offer().onlyOnce()
            ? SHARED.computeIfAbsent(archive.description().token(), token -> new Seat())
            : new Seat();
  }

  /** Waits until no other worker has an instance. */
  void take() {
    synchronized (seat) {
      while (seat.user != null) {
        Require.that(
            !Thread.currentThread().equals(seat.user),
            "the FMU allows one instance in a process, so close its episode before the next"
                + " begins");
        try {
          seat.wait();
        } catch (InterruptedException e) {
          Thread.currentThread().interrupt();
          throw new CancellationException("kreach was told to stop");
        }
      }
      if (seat.holder != null && !equals(seat.holder)) {
        seat.holder.leave();
      }
      seat.holder = this;
      seat.user = Thread.currentThread();
    }
  }

  /** Lets another worker take the turn. */
  void pass() {
    synchronized (seat) {
      if (equals(seat.holder)) {
        seat.user = null;
        seat.notifyAll();
      }
    }
  }

  /** Gives the instance up, if this worker still has it. */
  void leave() {
    synchronized (seat) {
      if (equals(seat.holder)) {
        pass();
        seat.holder = null;
        release.run();
      }
    }
  }
}
