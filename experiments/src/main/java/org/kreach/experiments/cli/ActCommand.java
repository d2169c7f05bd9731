package org.kreach.experiments.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.control.Controller;
import org.kreach.control.MaximalPolicy;
import org.kreach.core.Points;
import org.kreach.core.Policy;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.text.Require;
import org.kreach.experiments.config.BadInput;
import org.kreach.experiments.config.Place;
import org.kreach.experiments.data.StateStream;
import org.kreach.experiments.data.Tables;
import org.kreach.experiments.output.Csv;
import org.kreach.experiments.types.SavedPolicies;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "act",
    description = "Prints a header, and then a saved policy's input for each state.")
final class ActCommand extends Subcommand {
  @Parameters(paramLabel = "POLICY", description = "A policy.kreach from an earlier run.")
  private Path file = Path.of("");

  @Option(
      names = "--step",
      paramLabel = "K",
      description = "The step, from 0. Left out, each state is preceded by a column named step.")
  private @Nullable Integer step;

  @Option(
      names = "--states",
      paramLabel = "CSV",
      required = true,
      description = "The states; - reads standard input and answers each line at once.")
  private String states = "";

  @Option(
      names = "--episode",
      paramLabel = "COLUMN",
      description =
          "The rows that share a value here are one episode's steps from 0, and the policy"
              + " remembers them.")
  private @Nullable String episode;

  @Override
  int run(Session session) throws IOException {
    MaximalPolicy policy = SavedPolicies.load(file, session::registry);
    if (step != null && (step < 0 || step >= policy.horizon())) {
      throw new BadInput(
          "--step " + step + ": " + file + " covers steps 0 to " + (policy.horizon() - 1));
    }
    if (episode != null && (step != null || states.equals("-"))) {
      throw new BadInput(
          "--episode numbers the rows of a file itself; leave out --step, and on standard input"
              + " begin each episode with step 0");
    }
    List<String> names =
        Stream.concat(step == null ? Stream.of("step") : Stream.of(), policy.stateNames().stream())
            .toList();
    PrintWriter out = session.out();
    String header = Csv.line(policy.inputNames().stream().map(Csv::text).toList());
    if (episode != null) {
      out.print(
          header
              + lines(
                  byEpisode(
                      policy, Tables.labelled(Path.of(states), policy.stateNames(), episode))));
      return 0;
    }
    if (!states.equals("-")) {
      Matrix rows = Matrix.of(Tables.points(Path.of(states), names, true, session::note));
      out.print(
          header
              + lines(new Place(states, 0, "").blame(() -> answers(policy, policy::input, rows))));
      return 0;
    }
    out.print(header);
    out.flush();
    StateStream stream = new StateStream(names, session::note);
    Controller controller = policy.controller();
    BufferedReader in =
        new BufferedReader(new InputStreamReader(session.in(), StandardCharsets.UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      try {
        stream
            .read(line)
            .ifPresent(
                row -> out.print(lines(answers(policy, controller::input, Matrix.row(row)))));
      } catch (IllegalArgumentException e) {
        throw stream.error(String.valueOf(e.getMessage()));
      }
      if (out.checkError()) {
        return 1;
      }
    }
    return 0;
  }

  private Points byEpisode(MaximalPolicy policy, Tables.Labelled rows) {
    Map<Integer, Controller> controllers = new HashMap<>();
    int[] steps = new int[rows.episodes().length];
    return Matrix.generate(
        "an input",
        steps.length,
        policy.inputNames().size(),
        i ->
            new Place(states, rows.lines()[i], "")
                .blame(
                    () ->
                        controllers
                            .computeIfAbsent(rows.episodes()[i], label -> policy.controller())
                            .input(steps[rows.episodes()[i]]++, rows.points().point(i))));
  }

  /** Rows that bring their own step are put to {@code each} in turn. */
  private Points answers(MaximalPolicy policy, Policy each, Matrix rows) {
    Require.size("a row", rows.cols, policy.stateNames().size() + (step == null ? 1 : 0));
    return step != null
        ? policy.inputs(step, rows)
        : Matrix.generate(
            "an input",
            rows.rows,
            policy.inputNames().size(),
            i -> {
              double at = rows.get(i, 0);
              Require.that(at == Math.rint(at), "a step must be a whole number, not %s", at);
              return each.input((int) at, Arrays.copyOfRange(rows.point(i), 1, rows.cols));
            });
  }

  private static String lines(Points inputs) {
    return IntStream.range(0, inputs.count())
        .mapToObj(
            i ->
                Arrays.stream(inputs.point(i))
                    .mapToObj(Csv::number)
                    .collect(Collectors.joining(",", "", "\n")))
        .collect(Collectors.joining());
  }
}
