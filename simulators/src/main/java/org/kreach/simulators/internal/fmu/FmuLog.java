package org.kreach.simulators.internal.fmu;

import com.sun.jna.Callback;
import com.sun.jna.CallbackReference;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The last messages of one instance. JNA's callbacks live as long as this does. */
final class FmuLog {
  private static final int KEPT = 6;
  private static final int LONGEST = 400;

  /** So many arguments of each kind are taken from a message in FMI 2. */
  private static final int ARGUMENTS = 8;

  /** {@code fmi3LogMessageCallback}. */
  public interface Third extends Callback {
    void invoke(long environment, int status, long category, @Nullable Pointer message);
  }

  /**
   * {@code fmi2CallbackLogger}, whose message is a printf format. JNA has no variadic callbacks,
   * but on Linux such arguments travel as fixed ones do, the integers apart from the reals. So it
   * is enough to take both kinds, and hand them on to snprintf.
   */
  public interface Second extends Callback {
    void invoke(
        long environment,
        long instance,
        int status,
        long category,
        @Nullable Pointer message,
        long i1,
        long i2,
        long i3,
        long i4,
        long i5,
        long i6,
        long i7,
        long i8,
        double d1,
        double d2,
        double d3,
        double d4,
        double d5,
        double d6,
        double d7,
        double d8);
  }

  private final Deque<String> messages = new ArrayDeque<>();
  private final Third third = (environment, status, category, message) -> add(message);
  private final Second second =
      (environment,
          instance,
          status,
          category,
          message,
          i1,
          i2,
          i3,
          i4,
          i5,
          i6,
          i7,
          i8,
          d1,
          d2,
          d3,
          d4,
          d5,
          d6,
          d7,
          d8) -> format(message, i1, i2, i3, i4, i5, i6, i7, i8, d1, d2, d3, d4, d5, d6, d7, d8);

  /** {@code fmi2CallbackFunctions}: the logger, calloc, free, and two that may be null. */
  private final Memory functions = new Memory(5L * Native.POINTER_SIZE);

  Callback forThird() {
    return third;
  }

  Pointer forSecond() {
    functions.clear();
    functions.setPointer(0, CallbackReference.getFunctionPointer(second));
    functions.setPointer(Native.POINTER_SIZE, standard("calloc"));
    functions.setPointer(2L * Native.POINTER_SIZE, standard("free"));
    return functions;
  }

  private static com.sun.jna.Function standard(String name) {
    return NativeLibrary.getInstance(Platform.C_LIBRARY_NAME).getFunction(name);
  }

  private void format(@Nullable Pointer message, Object... arguments) {
    String format = message == null ? "" : message.getString(0, "UTF-8");
    String rest = format.replace("%%", "");
    long marks = rest.chars().filter(c -> c == '%').count();
    boolean plain =
        Pattern.compile("%[-+#0]?\\d*(\\.\\d+)?(l{0,2}|z|h)[diuxXcspeEfgG]")
                .matcher(rest)
                .results()
                .count()
            == marks;
    if (message == null || !Platform.isLinux() || marks > ARGUMENTS || !plain) {
      add(message);
      return;
    }
    try (Memory text = new Memory(LONGEST)) {
      standard("snprintf")
          .invokeInt(
              Stream.concat(Stream.of(text, (long) LONGEST, message), Arrays.stream(arguments))
                  .toArray());
      add(text);
    }
  }

  private synchronized void add(@Nullable Pointer message) {
    String text =
        message == null ? "" : message.getString(0, "UTF-8").strip().replaceAll("\\s+", " ");
    if (messages.size() == KEPT) {
      messages.removeFirst();
    }
    messages.add(text.length() > LONGEST ? text.substring(0, LONGEST) + "..." : text);
  }

  /** A log's text, as the end of an error message. */
  static String quoted(String text) {
    return text.isEmpty() ? "it logged nothing" : "its log says: " + text;
  }

  synchronized void clear() {
    messages.clear();
  }

  synchronized String text() {
    return String.join(" | ", messages);
  }
}
