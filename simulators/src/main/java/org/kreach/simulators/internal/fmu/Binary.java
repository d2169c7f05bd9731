package org.kreach.simulators.internal.fmu;

import com.sun.jna.Function;
import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.kreach.io.internal.files.Archive;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.files.Folders;
import org.kreach.io.internal.files.Log;
import org.kreach.io.internal.files.Unpacked;

/** An FMU that is unpacked in a scratch folder, with its library loaded. */
final class Binary implements AutoCloseable {
  /**
   * RTLD_LAZY and RTLD_LOCAL. JNA's default would let one FMU's functions stand in for another's.
   */
  private static final int PRIVATE = Platform.isMac() ? 5 : 1;

  /** RTLD_NOW and RTLD_LOCAL, on Linux. */
  private static final int PRIVATE_AT_ONCE = 2;

  private final FmuArchive archive;
  private final Path folder;
  private final Thread onExit;
  private final Map<String, Function> functions = new ConcurrentHashMap<>();
  private @Nullable NativeLibrary library;
  private @Nullable ExchangeCalls exchange;

  /** What an instance failed fatally at, and its log; null until one has. */
  private volatile @Nullable String fatal;

  private volatile boolean hung;

  private Binary(FmuArchive archive, Path folder) {
    this.archive = archive;
    this.folder = folder;
    onExit = new Thread(() -> Folders.delete(folder), "fmu-remover");
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  static Binary load(FmuArchive archive) {
    return Unpacked.blame(
        archive.file(),
        () -> {
          Binary binary = new Binary(archive, Files.createTempDirectory("kreach-fmu"));
          try {
            binary.open();
            return binary;
          } catch (IOException | RuntimeException e) {
            binary.close();
            throw e;
          }
        });
  }

  private void open() throws IOException {
    Archive.unpack(archive.file(), folder, Unpacked.MAX_BYTES);
    Map<String, Object> options = new HashMap<>();
    options.put(Library.OPTION_STRING_ENCODING, "UTF-8");
    options.put(
        Library.OPTION_FUNCTION_MAPPER, (FunctionMapper) (in, method) -> symbol(method.getName()));
    try {
      library = link(folder.resolve(archive.binary()).toAbsolutePath().toString(), options);
      if (archive.mode() == InterfaceType.MODEL_EXCHANGE) {
        exchange = bind(library);
      }
    } catch (UnsatisfiedLinkError e) {
      throw new IllegalArgumentException(
          archive.binary()
              + " cannot be loaded: "
              + cause(e).replace(folder + "/", "")
              + (archive.offer().needsTool()
                  ? "; it needs the tool that exported it to be installed"
                  : ""),
          e);
    }
  }

  private static NativeLibrary link(String path, Map<String, Object> options) {
    if (Platform.isLinux()) {
      // A function that is bound lazily and turns out to be missing would end the process.
      options.put(Library.OPTION_OPEN_FLAGS, PRIVATE_AT_ONCE);
      try {
        return NativeLibrary.getInstance(path, options);
      } catch (UnsatisfiedLinkError e) {
        // Any other symbol may belong to a function that is never called.
        if (Python.isMissedBy(e)) {
          Python.start();
        }
      }
    }
    if (!Platform.isWindows()) {
      options.put(Library.OPTION_OPEN_FLAGS, PRIVATE);
    }
    return NativeLibrary.getInstance(path, options);
  }

  /** JNA's first line only repeats the name, and its last is about the class path. */
  static String cause(UnsatisfiedLinkError error) {
    List<String> lines = String.valueOf(error.getMessage()).lines().toList();
    return lines.get(Math.min(1, lines.size() - 1));
  }

  private static ExchangeCalls bind(NativeLibrary library) throws IOException {
    try (InputStream in =
        Objects.requireNonNull(DirectCalls.class.getResourceAsStream("DirectCalls.class"))) {
      Class<?> copy =
          MethodHandles.lookup().defineHiddenClass(in.readAllBytes(), true).lookupClass();
      Native.register(copy, library);
      return (ExchangeCalls) copy.getDeclaredConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot bind the FMU's functions", e);
    }
  }

  /** The name in this FMU's version, such as fmi2SetTime for setTime. */
  String symbol(String call) {
    String name =
        isThird() && call.equals("getDerivatives") ? "getContinuousStateDerivatives" : call;
    return "fmi"
        + archive.description().version()
        + Character.toUpperCase(name.charAt(0))
        + name.substring(1);
  }

  /** A fatal status corrupts every instance, so the standard forbids any further call to any. */
  void halt(String cause) {
    fatal = cause;
  }

  /** A call has not returned, and may never. */
  void abandon(String cause) {
    hung = true;
    halt(cause);
  }

  boolean isHalted() {
    return fatal != null;
  }

  /** Comes before each call that the caller needs an answer from. */
  void requireNotHalted() {
    if (fatal != null) {
      throw new BadInput(archive.file() + ": " + fatal);
    }
  }

  Function function(String call) {
    return functions.computeIfAbsent(
        call,
        name -> {
          try {
            return Objects.requireNonNull(library).getFunction(symbol(name));
          } catch (UnsatisfiedLinkError e) {
            throw new FmuException("its binary lacks the function " + symbol(name));
          }
        });
  }

  ExchangeCalls exchange() {
    requireNotHalted();
    return Objects.requireNonNull(exchange);
  }

  FmuArchive archive() {
    return archive;
  }

  boolean isThird() {
    return archive.description().version() == 3;
  }

  /** FMI 2 takes a URI, and FMI 3 a path that ends in a separator. */
  String resources() {
    Path resources = folder.resolve("resources").toAbsolutePath();
    return isThird()
        ? resources + java.io.File.separator
        : resources.toUri().toASCIIString().replaceFirst("/$", "");
  }

  @Override
  public void close() {
    // Unloading code that a thread is still in would crash the process.
    if (exchange != null && !hung) {
      Native.unregister(exchange.getClass());
    }
    if (library != null && !hung) {
      library.close();
    }
    Folders.delete(folder);
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException exiting) {
      Log.debug("closed an FMU while exiting");
    }
  }
}
