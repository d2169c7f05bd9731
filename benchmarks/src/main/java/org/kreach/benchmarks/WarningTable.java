package org.kreach.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kreach.control.Reachability;
import org.kreach.control.Starts;
import org.kreach.core.Diagnostic;
import org.kreach.core.Policies;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.Transitions;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.LogCheck;
import org.kreach.embedding.ResidualEstimator;

/** How often each warning about a log fires on sound logs, and on logs that have its fault. */
final class WarningTable {
  /** The logs of each kind. */
  private static final int SEEDS = 100;

  /** Only so many of them are fitted, for the warnings that need a fit. */
  private static final int FITTED = 15;

  private static final Set<Code> NEED_A_FIT =
      Set.of(Code.FEW_SITES, Code.UNDECLARED_CYCLE, Code.GROSS_ERRORS, Code.LIMIT_AT_WALL);

  private WarningTable() {}

  static void print() {
    Map<String, List<Set<String>>> sound = new TreeMap<>();
    SoundLogs.KINDS.forEach(kind -> sound.put(kind.name(), codes(kind.name(), kind.make(), true)));
    Tables.head("Warning", "False alarms", "Most in one kind", "Faulty log", "Detections");
    for (FaultyLogs.Kind kind : FaultyLogs.KINDS) {
      boolean fitted = NEED_A_FIT.contains(kind.code());
      int seeds = fitted ? FITTED : SEEDS;
      Function<List<Set<String>>, Long> hits =
          logs -> logs.stream().limit(seeds).filter(log -> log.contains(kind.code().id())).count();
      long alarms = sound.values().stream().mapToLong(hits::apply).sum();
      String worst =
          sound.entrySet().stream()
              .map(logs -> Map.entry(logs.getKey(), hits.apply(logs.getValue())))
              .max(Map.Entry.comparingByValue())
              .map(most -> most.getValue() + " of " + seeds + ", " + most.getKey())
              .orElseThrow();
      Tables.row(
          "`" + kind.code().id() + "`",
          alarms + " of " + seeds * sound.size(),
          alarms == 0 ? "" : worst,
          kind.fault(),
          hits.apply(codes(kind.code().id(), kind.make(), fitted)) + " of " + seeds);
    }
  }

  /** The warnings of each log of a kind. */
  private static List<Set<String>> codes(
      String kind, Function<SeededLog, Transitions> make, boolean fit) {
    return IntStream.range(0, SEEDS)
        .mapToObj(
            seed ->
                codes(
                    make.apply(new SeededLog(Streams.of(seed, kind, 0))),
                    fit && seed < FITTED,
                    !SoundLogs.SATURATING.contains(kind)))
        .toList();
  }

  private static Set<String> codes(Transitions log, boolean fit, boolean beyond) {
    List<Diagnostic> found =
        new ArrayList<>(
            LogCheck.examine(log, List.of("x"), List.of("u").subList(0, log.inputDimension())));
    if (fit) {
      Embedding embedding = new ResidualEstimator().fit(log);
      found.addAll(embedding.diagnostics());
      found.addAll(ask(embedding, beyond));
    }
    return found.stream().map(Diagnostic::code).collect(Collectors.toSet());
  }

  /** A question whose limits lie beyond all readings, or else just within their range. */
  private static List<Diagnostic> ask(Embedding embedding, boolean beyond) {
    double[] levels = Vectors.distinct(Matrix.of(embedding.samples().next()).data);
    double least = levels[0];
    double most = levels[levels.length - 1];
    double margin = (beyond ? 0.1 : -0.1) * (most - least);
    return Reachability.of(
            embedding, ReachProblem.safety(1, Regions.cube(1, least - margin, most + margin)))
        .evaluate(
            Policies.constant(new double[embedding.samples().inputDimension()]),
            Starts.at(Matrix.column(new double[] {(least + most) / 2})))
        .diagnostics();
  }
}
