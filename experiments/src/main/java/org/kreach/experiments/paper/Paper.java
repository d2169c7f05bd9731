package org.kreach.experiments.paper;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.kreach.experiments.config.Registry;
import org.kreach.io.internal.files.OutputFiles;
import org.kreach.io.internal.formats.Csv;
import org.kreach.report.internal.page.Page;

/**
 * Runs the paper's experiments with both estimators, and sets them beside the published figures.
 */
public final class Paper {

  private final Registry registry;
  private final Path folder;
  private final boolean quick;
  private final BiConsumer<String, String> say;

  public Paper(Registry registry, Path folder, boolean quick, BiConsumer<String, String> say) {
    this.registry = registry;
    this.folder = folder;
    this.quick = quick;
    this.say = say;
  }

  public void reproduce() {
    Page page = new Page("Model-free stochastic reachability: the paper's figures");
    List<List<String>> figures = new ArrayList<>();
    List<List<String>> timings = new ArrayList<>();
    Notebook notes = new Notebook(registry, folder, quick, say, page, figures, timings);
    page.paragraph(
        "A. J. Thorpe and M. M. K. Oishi, Model-Free Stochastic Reachability Using Kernel"
            + " Distribution Embeddings. 'Direct' is its Algorithm 1 with its parameters, and"
            + " 'residual' is kreach's default. Published times are for MATLAB on a 2.7 GHz Core"
            + " i7; ours are from samples in memory to values in memory, on this machine."
            + (quick ? " This is a quick run, on coarse grids." : ""));
    new IntegratorFigure(notes).draw();
    new SampleCountFigure(notes).draw();
    new BetaFigure(notes).draw();
    new SpacecraftFigure(notes).draw();
    new DimensionFigure(notes).draw();
    page.heading("Table I: computation time in seconds")
        .table(
            List.of(
                "System",
                "Samples",
                "Points",
                "Algorithm 1, published",
                "Direct",
                "Residual",
                "Dynamic programming, published",
                "Dynamic programming",
                "Chance-constrained, published",
                "Chance-constrained"),
            timings)
        .paragraph(
            "The published chance-constrained times are for a level set; ours solve one programme"
                + " at every point. ");
    List<String> head = List.of("figure", "published", "direct", "residual");
    page.heading("All the figures").table(head, figures);
    List<Csv.Column> columns =
        IntStream.range(0, head.size())
            .mapToObj(
                j ->
                    new Csv.Column(
                        head.get(j),
                        i ->
                            figures.get(i).get(j).equals(Notebook.NONE)
                                ? ""
                                : figures.get(i).get(j)))
            .toList();
    new OutputFiles()
        .add(folder.resolve("figures.csv"), out -> Csv.write(out, columns, figures.size()))
        .add(folder.resolve("report.html"), page.html())
        .commit();
  }
}
