package org.kreach.experiments.types;

import com.google.inject.util.Types;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.kreach.control.MaximalPolicy;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.Regressor;
import org.kreach.embedding.internal.services.StoredForms;
import org.kreach.embedding.internal.spi.PlugIns;
import org.kreach.experiments.Spec;
import org.kreach.experiments.config.RecordBinder;
import org.kreach.experiments.config.Registry;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.formats.Parser;
import org.kreach.simulators.internal.batches.Dispatcher;

/**
 * Opens policy files, rebuilding a plug-in's kernel or regressor from the description saved with
 * it.
 */
public final class SavedPolicies {
  private final Path file;
  private final Supplier<Registry> registry;

  private SavedPolicies(Path file, Supplier<Registry> registry) {
    this.file = file;
    this.registry = registry;
  }

  public static MaximalPolicy load(Path file, Supplier<Registry> registry) {
    SavedPolicies parts = new SavedPolicies(file, registry);
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      return MaximalPolicy.read(in, parts::kernel, key -> parts.create(Regressor.class, key, 0));
    } catch (IOException e) {
      throw BadInput.of(file, e);
    }
  }

  /**
   * For a plan that comes in another way than as a file, by the number of columns that were fitted.
   */
  public static IntFunction<PlugIns> plugIns(Supplier<Registry> registry) {
    SavedPolicies parts = new SavedPolicies(Path.of("the policy"), registry);
    return columns ->
        new PlugIns(
            name -> parts.kernel(name, columns), key -> parts.create(Regressor.class, key, 0));
  }

  /** The name is the whole kernel's description, and then {@code #} and the part's position. */
  private Kernel kernel(String name, int dimension) {
    String description = name.replaceFirst("#\\d+$", "");
    return StoredForms.findPart(
            create(Kernel.class, description, dimension), name.substring(description.length()))
        .orElseThrow(() -> missing(Kernel.class, description));
  }

  private <T> T create(Class<T> kind, String description, int dimension) {
    Path folder = Path.of("");
    // A part that was given in Java has a bare name, from which nothing can be built.
    RecordBinder.Bound bound =
        description.startsWith("{")
            ? new RecordBinder(registry.get(), folder, new ArrayList<>())
                .bind(
                    Types.newParameterizedType(Spec.class, kind),
                    Parser.document(file.toString(), description))
            : null;
    if (bound == null) {
      throw missing(kind, description);
    }
    Setting setting =
        Setting.blank(0, folder, false, registry, new Dispatcher(null)).withDimension(dimension);
    return kind.cast(((Spec<?>) bound.value()).create(setting));
  }

  private BadInput missing(Class<?> kind, String description) {
    return new BadInput(
        Text.format(
            "%s: the policy needs the %s %s; load the plug-in that has it with --plugins",
            file, Registry.label(kind), description));
  }
}
