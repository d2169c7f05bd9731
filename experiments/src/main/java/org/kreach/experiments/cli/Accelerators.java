package org.kreach.experiments.cli;

import org.kreach.core.internal.linear.Backend;
import org.kreach.io.internal.files.Log;

/** Gets the tuned numerical code ready while the experiment is being read. */
final class Accelerators {
  private static final String VECTOR_MODULE = "jdk.incubator.vector";

  private Accelerators() {}

  static void prepare() {
    loadVectorModule();
    Thread loader = new Thread(Backend::hasOpenBlas, "openblas-loader");
    loader.setDaemon(true);
    loader.start();
  }

  /**
   * Naming the module on the command line makes the JVM print a warning that cannot be turned off.
   * This is the JDK's own way to add one later; the jar's manifest opens it. Where it fails, the
   * scalar loops run.
   */
  private static void loadVectorModule() {
    try {
      if (ModuleLayer.boot().findModule(VECTOR_MODULE).isEmpty()) {
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, VECTOR_MODULE);
      }
    } catch (ReflectiveOperationException | RuntimeException e) {
      Log.debug("the Vector API is not available: {}", e.toString());
    }
  }
}
