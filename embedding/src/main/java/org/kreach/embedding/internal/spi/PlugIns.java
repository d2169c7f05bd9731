package org.kreach.embedding.internal.spi;

import java.util.function.Function;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.Regressor;

/** Supplies, by name, the user's own parts of a stored model, since a file holds no code. */
public record PlugIns(Function<String, Kernel> kernels, Function<String, Regressor> regressors) {
  /** For what can hold built-in parts only. */
  public static final PlugIns NONE = new PlugIns(PlugIns::refuse, PlugIns::refuse);

  private static <T> T refuse(String name) {
    throw new IllegalStateException("the plug-in's part " + name + " is out of place");
  }
}
