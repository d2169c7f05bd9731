package org.kreach.data.internal.logs;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Transitions;
import org.kreach.core.internal.census.Census;
import org.kreach.core.internal.logs.Censuses;
import org.kreach.core.internal.text.Text;
import org.kreach.data.internal.rows.FileSet;
import org.kreach.data.internal.rows.Table;

/** Gathers the episodes of a log's files, one file after another. */
final class LogCensus {
  private final LogKeys keys;
  private final List<Census.Episode> episodes = new ArrayList<>();
  private final Set<List<Path>> seen = new HashSet<>();
  private RollCall.@Nullable Tail tail;
  private int transitions;
  private int cut;
  private String firstCut = "";

  LogCensus(LogKeys keys) {
    this.keys = keys;
  }

  /** Counts the episodes in the next file, whose state has these periods. */
  RollCall count(Table read, double[] periods) {
    RollCall roll = new RollCall(read, keys, periods, tail);
    tail = roll.tail();
    return roll;
  }

  /** Adds them, with what became of their rows. */
  void add(FileSet files, RollCall roll, Table kept, Trajectories.Steps steps) {
    FileCensus file = new FileCensus(roll, kept, steps, keys, transitions);
    transitions += steps.rows().length;
    // A file that is listed twice is no more evidence.
    if (!seen.add(
        Stream.concat(Stream.of(files.first()), files.named().values().stream())
            .map(path -> path.toAbsolutePath().normalize())
            .toList())) {
      return;
    }
    episodes.addAll(file.episodes());
    List<Integer> places = file.cut();
    if (cut == 0 && !places.isEmpty()) {
      firstCut = Text.format("%s: %s %d", kept.heading().file(), kept.unit(), places.get(0));
    }
    cut += places.size();
  }

  /** The transitions of all files, with the census if they do not tell it themselves. */
  Transitions attachTo(Transitions logs) {
    if (!keys.next().isEmpty() && keys.stride() > 1) {
      return Censuses.attach(
          logs,
          new Census.Impossible(
              "with 'next', a stride leaves out whole transitions, and any failure in them; for a"
                  + " certificate, leave out 'stride'"));
    }
    int[] bounds = logs.episodeStarts();
    boolean plain = episodes.size() == bounds.length - 1;
    for (int e = 0; plain && e < episodes.size(); e++) {
      Census.Episode episode = episodes.get(e);
      plain =
          episode.from() == bounds[e]
              && episode.shown() == bounds[e + 1] - bounds[e]
              && episode.passed().steps().length == 0;
    }
    return plain
        ? logs
        : Censuses.attach(
            logs, new Census.Taken(List.copyOf(episodes), remarks(bounds.length - 1)));
  }

  private List<String> remarks(int pieces) {
    List<String> remarks = new ArrayList<>();
    if (cut > 0) {
      remarks.add(
          Text.format(
              "%d of %d episodes have a gap or no whole first step, and fail unless settled before"
                  + " it; the first begins at %s",
              cut, episodes.size(), firstCut));
    }
    if (cut > 0 && keys.resampling() != null) {
      remarks.add(
          "A reading that is blank or late is a gap whatever 'hold' is, so write into the file any"
              + " value that is known to have held");
    }
    if (pieces > episodes.size()) {
      remarks.add(
          Text.format(
              "The log has %d unbroken pieces; if they are separate runs, give each its own label"
                  + " and name that column as 'episode'",
              pieces));
    }
    return remarks;
  }
}
