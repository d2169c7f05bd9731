package org.kreach.embedding.internal.spi;

import java.util.function.Function;
import org.kreach.embedding.Kernel;

/** Supplies, by name, the user's own parts of a stored model, since a file holds no code. */
public record PlugIns(Function<String, Kernel> kernels) {
  /** For what can hold built-in parts only. */
  public static final PlugIns NONE =
      new PlugIns(
          name -> {
            throw new IllegalStateException("a plug-in's part is out of place");
          });
}
