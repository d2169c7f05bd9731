package org.kreach.core.internal.logs;

import java.lang.reflect.Method;
import org.kreach.core.Transitions;
import org.kreach.core.internal.census.Census;

/**
 * Lets other modules at the census of transitions, by reflection so that it stays out of the API.
 */
public final class Censuses {
  private Censuses() {}

  public static Census of(Transitions logs) {
    return (Census) call(logs, "census", new Class<?>[0]);
  }

  public static Transitions attach(Transitions logs, Census census) {
    return (Transitions) call(logs, "withCensus", new Class<?>[] {Census.class}, census);
  }

  private static Object call(Transitions logs, String name, Class<?>[] types, Object... arguments) {
    try {
      Method method = Transitions.class.getDeclaredMethod(name, types);
      method.setAccessible(true);
      return method.invoke(logs, arguments);
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw new LinkageError("Transitions." + name + " cannot be called", e);
    }
  }
}
