package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The tests' own FMU, compiled once for each version and packed as a test wants it. */
final class Rig {
  private static final Path SOURCES = Path.of("src/test/resources/fmu");
  private static final Map<String, byte[]> COMPILED = new HashMap<>();

  private final Map<String, byte[]> entries = new LinkedHashMap<>();

  Rig(int version) {
    this(version, false);
  }

  /** With {@code once}, it fails if a process holds two instances. */
  Rig(int version, boolean once) {
    String platform = System.getProperty("os.arch").replace("amd64", "x86_64");
    String folder = version == 2 ? "linux64" : platform + "-linux";
    entries.put(
        "binaries/" + folder + "/rig.so",
        COMPILED.computeIfAbsent(version + "" + once, key -> compile(version, once, "-UPYTHON")));
    entries.put("resources/note.txt", new byte[1]);
    entries.put("modelDescription.xml", read(SOURCES.resolve("rig" + version + ".xml")));
    replacing(
        "modelIdentifier", "canBeInstantiatedOnlyOncePerProcess=\"" + once + "\" modelIdentifier");
  }

  /** Its binary misses the symbols of libpython, and its gravity is 4 if it finds them. */
  static Rig inPython() {
    Rig rig = new Rig(2);
    rig.entries.put(
        "binaries/linux64/rig.so",
        COMPILED.computeIfAbsent("python", key -> compile(2, false, "-DPYTHON")));
    return rig;
  }

  private static byte[] compile(int version, boolean once, String option) {
    Path library =
        Path.of(
            System.getProperty("java.io.tmpdir"), "rig" + ProcessHandle.current().pid() + ".so");
    execute(
        Cli.program("cc"),
        "-shared",
        "-fPIC",
        "-DFMI=" + version,
        "-DONCE=" + (once ? 1 : 0),
        option,
        "-o",
        library.toString(),
        SOURCES.resolve("rig.c").toString(),
        "-lm");
    byte[] bytes = read(library);
    library.toFile().delete();
    return bytes;
  }

  static void execute(String... command) {
    try {
      Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      assertThat(process.waitFor()).as(output).isZero();
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private static byte[] read(Path file) {
    try {
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Edits the description by a regular expression. */
  Rig replacing(String pattern, String text) {
    String description = new String(entries.get("modelDescription.xml"), StandardCharsets.UTF_8);
    return with("modelDescription.xml", description.replaceAll(pattern, text));
  }

  Rig with(String entry, String text) {
    entries.put(entry, text.getBytes(StandardCharsets.UTF_8));
    return this;
  }

  /** Renames the entries. */
  Rig renaming(UnaryOperator<String> name) {
    Map<String, byte[]> before = new LinkedHashMap<>(entries);
    entries.clear();
    before.forEach((entry, bytes) -> entries.put(name.apply(entry), bytes));
    return this;
  }

  Path in(Path folder) {
    Path file = folder.resolve("rig.fmu");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return file;
  }
}
