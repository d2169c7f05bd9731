package org.kreach.experiments.job;

import java.nio.file.Path;
import java.util.List;
import org.kreach.core.internal.text.Suggestions;
import org.kreach.experiments.config.Registry;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.files.Resources;
import org.kreach.io.internal.formats.Parser;

/** The experiments of the examples folder, which are packed into the jar. */
public final class Examples {
  /** The first is the default. */
  public static final List<String> NAMES =
      List.of(
          "integrator",
          "steering",
          "docking",
          "least-fuel",
          "cart-pole",
          "quadrotor",
          "package-delivery",
          "van-der-pol",
          "robot",
          "five-rooms",
          "dubins-tube",
          "rare-trip",
          "equations",
          "anaesthesia",
          "building-4",
          "building-7",
          "regulator",
          "sample-size-sweep",
          "paper-integrator",
          "paper-beta",
          "paper-cwh",
          "paper-chain");

  private Examples() {}

  public static String text(String name) {
    if (!NAMES.contains(name)) {
      throw new BadInput("there is no example '" + name + "'; " + Suggestions.forName(name, NAMES));
    }
    return Resources.text("/org/kreach/examples/" + name + ".yaml");
  }

  public static Source source(String name, Registry registry) {
    return new Source(Parser.document(name + ".yaml", text(name)), name, Path.of(""), registry);
  }
}
