package org.kreach.simulators.internal.fmu;

import org.jspecify.annotations.Nullable;

/** An FMU's library, which is unpacked and loaded when a copy is first started. */
final class Loader {
  private final FmuArchive archive;
  private @Nullable Binary binary;

  Loader(FmuArchive archive) {
    this.archive = archive;
  }

  synchronized Binary get() {
    if (binary == null) {
      binary = Binary.load(archive);
    }
    return binary;
  }

  synchronized void close() {
    if (binary != null) {
      binary.close();
      binary = null;
    }
  }
}
