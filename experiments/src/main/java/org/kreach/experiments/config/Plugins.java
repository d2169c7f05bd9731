package org.kreach.experiments.config;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.kreach.experiments.KreachModule;
import org.kreach.io.internal.files.BadInput;

/** Finds the modules in plug-in jars. */
public final class Plugins {
  private static final String SERVICE = "META-INF/services/" + KreachModule.class.getName();

  private Plugins() {}

  /** Each path is a jar, or a folder of jars that may include a plug-in's own libraries. */
  public static List<KreachModule> load(List<Path> paths) {
    if (paths.isEmpty()) {
      return List.of();
    }
    List<URL> urls = new ArrayList<>();
    for (Path path : paths) {
      boolean declared = false;
      for (Path jar : jars(path)) {
        try (JarFile file = new JarFile(jar.toFile())) {
          declared |= file.getEntry(SERVICE) != null;
          urls.add(jar.toUri().toURL());
        } catch (ZipException e) {
          throw new BadInput(jar + ": not a readable jar (" + e.getMessage() + ")", e);
        } catch (IOException e) {
          throw BadInput.of(jar, e);
        }
      }
      if (!declared) {
        throw new BadInput(
            path + ": no plug-in here; a plug-in's jar names its module in " + SERVICE);
      }
    }
    // The loader lives as long as the process, since its classes do.
    ClassLoader loader =
        new URLClassLoader(urls.toArray(URL[]::new), Plugins.class.getClassLoader());
    try {
      return ServiceLoader.load(KreachModule.class, loader).stream()
          .map(ServiceLoader.Provider::get)
          .toList();
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new BadInput(
          paths.stream().map(Path::toString).collect(Collectors.joining(", "))
              + ": the plug-in cannot be loaded: "
              + e.getMessage()
              + (e.getCause() == null ? "" : " (" + e.getCause() + ")"),
          e);
    }
  }

  private static List<Path> jars(Path path) {
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    try (Stream<Path> files = Files.list(path)) {
      return files.filter(file -> file.toString().endsWith(".jar")).sorted().toList();
    } catch (IOException e) {
      throw BadInput.of(path, e);
    }
  }
}
