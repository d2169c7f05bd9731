package org.kreach.io.internal.formats;

import java.util.function.Supplier;
import org.kreach.io.internal.files.BadInput;

/** Where a value was written. The line is 0 for one that came from no file. */
public record Place(String source, int line, String key) {
  public Place child(String name) {
    return new Place(source, line, key.isEmpty() ? name : key + "." + name);
  }

  public String say(String cause) {
    return source + (line > 0 ? ":" + line : "") + ": " + (key.isEmpty() ? "" : key + ": ") + cause;
  }

  public BadInput error(String cause) {
    return new BadInput(say(cause));
  }

  /** Runs a step, and reports an argument that it refuses at this place. */
  public <T> T blame(Supplier<T> step) {
    try {
      return step.get();
    } catch (IllegalArgumentException e) {
      throw new BadInput(say(String.valueOf(e.getMessage())), e);
    }
  }
}
