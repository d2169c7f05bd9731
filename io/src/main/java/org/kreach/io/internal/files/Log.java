package org.kreach.io.internal.files;

import org.slf4j.LoggerFactory;

/** Diagnostics for {@code --verbose}. Logback starts only then, since starting it takes a while. */
public final class Log {
  /** The system property that turns diagnostics on. */
  public static final String VERBOSE = "kreach.verbose";

  private Log() {}

  public static void debug(String format, Object... arguments) {
    if (Boolean.getBoolean(VERBOSE)) {
      LoggerFactory.getLogger("kreach").debug(format, arguments);
    }
  }
}
