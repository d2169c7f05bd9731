package org.kreach.experiments.cli;

import java.io.PrintWriter;
import java.lang.reflect.Type;
import org.kreach.core.internal.text.Text;
import org.kreach.experiments.config.Parameter;
import org.kreach.experiments.config.Registry;
import org.kreach.experiments.job.Experiment;
import picocli.CommandLine.Command;

@Command(
    name = "list",
    description = "Lists every key and registered type with its parameters, plug-ins included.")
final class ListCommand extends Subcommand {
  @Override
  int run(Session session) {
    PrintWriter out = session.out();
    Registry registry = session.registry();
    out.println("experiment keys");
    parameters(out, Experiment.class, "  ");
    for (Class<?> kind : registry.kinds()) {
      out.println();
      out.println(Registry.label(kind) + " types");
      registry
          .types(kind)
          .forEach(
              (name, record) -> {
                out.println(
                    "  "
                        + name
                        + (Registry.isBuiltIn(record) ? "" : " (plug-in)")
                        + (Parameter.doc(record).isEmpty() ? "" : ": " + Parameter.doc(record)));
                parameters(out, record, "    ");
              });
    }
    return 0;
  }

  private static void parameters(PrintWriter out, Class<?> record, String indent) {
    for (Parameter parameter : Parameter.of(record)) {
      String need =
          parameter.fallback() != null
              ? "default " + parameter.fallback()
              : parameter.optional() ? "optional" : "required";
      out.println(
          Text.format(
              "%-24s %s, %s%s",
              indent + parameter.key(),
              describe(parameter.type()),
              need,
              parameter.doc().isEmpty() ? "" : "; " + parameter.doc()));
      if (Parameter.Form.of(parameter.type()) == Parameter.Form.RECORD) {
        parameters(out, Parameter.raw(parameter.type()), indent + "  ");
      }
    }
  }

  private static String describe(Type type) {
    Parameter.Form form = Parameter.Form.of(type);
    return switch (form) {
      case CHOICE -> String.join(" | ", Parameter.choices(type));
      case TYPED -> Registry.label(Parameter.raw(Parameter.element(type)));
      case LIST -> "[" + describe(Parameter.element(type)) + ", ...]";
      case MAP -> "{name: " + describe(Parameter.element(type)) + ", ...}";
      case RECORD -> "section";
      default -> Text.kebab(form.name());
    };
  }
}
