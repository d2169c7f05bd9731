package org.kreach.simulators.internal.fmu;

import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The interpreter for a binary that is built like an extension module, as those of PythonFMU are:
 * it names no libpython, and expects to find its symbols in the process.
 *
 * @param executable decides which packages are found, such as those of a virtual environment
 * @param library its shared libpython
 */
record Python(String executable, String library) {
  private static final Pattern MISSING = Pattern.compile("undefined symbol: _?Py[A-Z_]");

  /** RTLD_NOW and RTLD_GLOBAL. */
  private static final int GLOBAL = 0x102;

  private static final int PATIENCE_SECONDS = 60;

  /** An interpreter that is linked statically may still have a shared library beside it. */
  private static final String QUESTION =
      """
      import os, sys, sysconfig
      get = lambda key: str(sysconfig.get_config_var(key) or '')
      folders = [get('LIBDIR'), os.path.join(get('LIBDIR'), get('MULTIARCH')),
                 os.path.join(sys.base_prefix, 'lib')]
      names = [get('INSTSONAME'), 'libpython%s.so.1.0' % get('LDVERSION')]
      paths = [os.path.join(folder, name) for folder in folders for name in names if '.so' in name]
      found = [sys.executable] + [path for path in paths if os.path.isfile(path)][:1]
      sys.stdout.buffer.write(os.fsencode('\\n' + '\\0'.join(found)))
      """;

  /** Held for good, since JNA unloads a library that nothing refers to. */
  private static @Nullable NativeLibrary started;

  static boolean isMissedBy(UnsatisfiedLinkError error) {
    return MISSING.matcher(String.valueOf(error.getMessage())).find();
  }

  /**
   * Starts the {@code python3} on the path, once and for good. An FMU that had to start it would
   * also end it as it is unloaded, under any other FMU; and NumPy cannot be imported a second time.
   */
  static synchronized void start() {
    if (started == null) {
      started = find("python3").initialise();
    }
  }

  static Python find(String command) {
    String answer;
    try {
      answer = ask(command);
    } catch (IOException e) {
      throw refusal(command + " cannot be run; install Python 3, and put it on the PATH", e);
    }
    List<String> paths = List.of(answer.substring(answer.lastIndexOf('\n') + 1).split("\0", -1));
    if (paths.size() < 2) {
      throw refusal(
          paths.get(0)
              + " has no shared libpython; install that, or put a Python that was built with"
              + " --enable-shared first on the PATH",
          null);
    }
    return new Python(paths.get(0), paths.get(1));
  }

  private static String ask(String command) throws IOException {
    // Isolated, so that no file in the working folder is taken for a module.
    Process process =
        new ProcessBuilder(command, "-I", "-c", QUESTION)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      if (!process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS) || process.exitValue() != 0) {
        throw new IOException(command + " gave no answer");
      }
      return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("kreach was told to stop");
    } finally {
      process.destroyForcibly();
    }
  }

  NativeLibrary initialise() {
    try {
      NativeLibrary python =
          NativeLibrary.getInstance(library, Map.of(Library.OPTION_OPEN_FLAGS, GLOBAL));
      if (python.getFunction("Py_IsInitialized").invokeInt(new Object[0]) == 0) {
        Pointer name =
            python.getFunction("Py_DecodeLocale").invokePointer(new Object[] {executable, null});
        python.getFunction("Py_SetProgramName").invokeVoid(new Object[] {name});
        // Signals stay with Java, and the interpreter's lock is left to the FMUs' threads.
        python.getFunction("Py_InitializeEx").invokeVoid(new Object[] {0});
        python.getFunction("PyEval_SaveThread").invokePointer(new Object[0]);
      }
      return python;
    } catch (UnsatisfiedLinkError e) {
      throw refusal(library + " cannot be loaded: " + Binary.cause(e), e);
    }
  }

  private static IllegalArgumentException refusal(String why, @Nullable Throwable cause) {
    return new IllegalArgumentException("it needs Python, but " + why, cause);
  }
}
