package org.kreach.experiments.types;

import com.google.inject.TypeLiteral;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.kreach.control.MaximalPolicy;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.internal.services.StoredForms;
import org.kreach.experiments.Spec;
import org.kreach.experiments.config.RecordBinder;
import org.kreach.experiments.config.Registry;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.formats.Node;
import org.kreach.io.internal.formats.Parser;
import org.kreach.simulators.internal.batches.Dispatcher;

/** Opens policy files, rebuilding any plug-in's kernel from the description saved with it. */
public final class SavedPolicies {
  private SavedPolicies() {}

  public static MaximalPolicy load(Path file, Supplier<Registry> registry) {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      return MaximalPolicy.read(in, (name, dimension) -> kernel(file, name, dimension, registry));
    } catch (IOException e) {
      throw BadInput.of(file, e);
    }
  }

  private static Kernel kernel(Path file, String name, int dimension, Supplier<Registry> registry) {
    BadInput missing =
        new BadInput(
            file
                + ": the policy needs the kernel "
                + name.replaceFirst("#\\d+$", "")
                + "; load the plug-in that has it with --plugins");
    if (!name.matches("(?s)\\{.*#\\d+")) {
      throw missing;
    }
    Path folder = Path.of("");
    Node description = Parser.document(file.toString(), name.substring(0, name.lastIndexOf('#')));
    RecordBinder.Bound bound =
        new RecordBinder(registry.get(), folder, new ArrayList<>())
            .bind(new TypeLiteral<Spec<Kernel>>() {}.getType(), description);
    if (bound == null) {
      throw missing;
    }
    Kernel whole =
        (Kernel)
            ((Spec<?>) bound.value())
                .create(
                    new Setting(
                        dimension,
                        List.of(),
                        0,
                        folder,
                        false,
                        registry,
                        null,
                        List.of(),
                        new Dispatcher(null)));
    return StoredForms.findPart(whole, name.substring(name.lastIndexOf('#')))
        .orElseThrow(() -> missing);
  }
}
