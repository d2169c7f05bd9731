package org.kreach.experiments;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;

/**
 * A log of calm runs, written and read in one of many ways. Runs that fail all do so at the same
 * row, wherever they start, and most go on long enough afterwards to pass for a success.
 *
 * @param every the rows to a step of the resampled clock, or 0 for no resampling
 */
record SpoiltLog(
    Mark mark,
    Trace trace,
    int failingRow,
    boolean timed,
    int stride,
    int lags,
    int every,
    boolean hold,
    boolean next,
    boolean sameRow,
    boolean clock,
    boolean period,
    int files) {
  static final int RUNS = 240;
  private static final int HORIZON = 2;

  /** What tells one run from the next. */
  enum Mark {
    LABEL,
    DONE,
    HEADER,
    RESTART
  }

  /** What a failure leaves in the log. */
  enum Trace {
    STOP,
    FLAG,
    FLAG_AND_MORE,
    EXCURSION,
    BLANK,
    CODE,
    GARBLED,
    NO_LABEL,
    NO_ROW
  }

  /** Any log whose failures can be seen in it. */
  static SpoiltLog draw(Trace trace, RandomGenerator random) {
    boolean next = trace != Trace.NO_ROW && random.nextInt(5) == 0;
    boolean labelled = trace == Trace.FLAG_AND_MORE || trace == Trace.NO_LABEL;
    Mark mark = labelled ? Mark.LABEL : Mark.values()[random.nextInt(next ? 3 : 4)];
    int every = next ? 0 : Math.max(0, random.nextInt(-2, 3));
    int stride = next ? 1 : random.nextInt(1, 3);
    int lags = next ? 0 : random.nextInt(3);
    boolean clock = stride == 1 && every == 0 && random.nextInt(3) == 0;
    boolean timed =
        every > 0
            || (!clock && (mark == Mark.RESTART || trace == Trace.NO_ROW))
            || (!next && random.nextBoolean());
    int first = trace == Trace.EXCURSION || trace == Trace.NO_ROW ? 1 : 0;
    int rows = (lags + HORIZON) * stride * Math.max(1, every);
    return new SpoiltLog(
        mark,
        trace,
        random.nextBoolean() ? first : random.nextInt(first, rows),
        timed,
        stride,
        lags,
        every,
        every > 0 && random.nextBoolean(),
        next,
        !next && random.nextBoolean(),
        clock,
        random.nextInt(3) == 0,
        random.nextInt(1, 4));
  }

  ReachProblem problem() {
    return ReachProblem.safety(HORIZON, Regions.cube(lags + 1, -1, 1));
  }

  /** Writes the runs, of which so many in twenty fail. */
  LogFile write(Path folder, int failing, RandomGenerator random) {
    String header = "run,t,k,x,u,y,done,lost\n";
    List<Path> paths = new ArrayList<>();
    for (int file = 0; file < files; file++) {
      StringBuilder text = new StringBuilder();
      for (int run = 0; run < RUNS / files; run++) {
        text.append(run == 0 || mark == Mark.HEADER ? header : "");
        run(text, run, random.nextInt(20) < failing, random);
      }
      paths.add(Cli.write(folder.resolve("log" + file + ".csv"), text.toString()));
    }
    return keyed(LogFile.of(paths.toArray(Path[]::new)).state("x").input("u"));
  }

  private void run(StringBuilder text, int run, boolean fails, RandomGenerator random) {
    boolean stops = fails && (trace == Trace.STOP || trace == Trace.FLAG);
    int rows = stops ? failingRow + 1 : 2 * (lags + HORIZON) * stride * Math.max(1, every) + 2;
    double[] x = random.doubles(rows + 1, -0.5, 0.5).toArray();
    if (fails && trace == Trace.EXCURSION) {
      x[failingRow] = 3;
    }
    for (int row = 0; row < rows; row++) {
      boolean here = fails && row == failingRow;
      if (here && trace == Trace.NO_ROW) {
        continue;
      }
      String reading =
          switch (here ? trace : Trace.STOP) {
            case BLANK -> "";
            case CODE -> "-127";
            case GARBLED -> "overload";
            default -> Double.toString(x[row]);
          };
      boolean flag = here && (trace == Trace.FLAG || trace == Trace.FLAG_AND_MORE);
      text.append(
              String.join(
                  ",",
                  here && trace == Trace.NO_LABEL ? "" : "r" + run,
                  Integer.toString(10 * row),
                  Integer.toString(row),
                  reading,
                  Double.toString(random.nextDouble()),
                  here && trace == Trace.STOP ? "" : Double.toString(x[row + 1]),
                  row == rows - 1 ? "1" : "0",
                  flag ? "1" : "0"))
          .append('\n');
    }
  }

  private LogFile keyed(LogFile bare) {
    LogFile log =
        bare.with("missing", "drop")
            .with("missing-values", "[-127]")
            .with("failed", "lost")
            .with("lags", Integer.toString(lags));
    log = mark == Mark.LABEL ? log.with("episode", "run") : log;
    log = mark == Mark.DONE ? log.with("done", "done") : log;
    log = stride > 1 ? log.with("stride", Integer.toString(stride)) : log;
    log = timed ? log.with("time", "t") : log;
    log = every > 0 ? log.with("resample", Integer.toString(10 * every)) : log;
    log = hold ? log.with("hold", "100") : log;
    log = next ? log.with("next", "[y]") : log;
    log = sameRow ? log.with("input-acts", "same-row") : log;
    log = clock ? log.with("clock", "k") : log;
    return period ? log.with("period", "{x: 10}") : log;
  }
}
