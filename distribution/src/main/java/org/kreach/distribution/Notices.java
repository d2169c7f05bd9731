package org.kreach.distribution;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Writes THIRD-PARTY.txt and the licence texts for the jars on its own class path, which are the
 * archive's. Arguments: notices.yaml, and the folder that holds dependencies.tsv and spdx.jar.
 */
public final class Notices {
  private static final Pattern LEGAL_FILE =
      Pattern.compile("(?i)(?!.*\\.class$).*(licen[cs]e|notice|copying|copyright).*");
  private static final Pattern LICENCE_FILE =
      Pattern.compile("(?i)(.*/)?(licen[cs]e|copying)[^/]*");
  private static final Pattern NATIVE_FILE =
      Pattern.compile(".*\\.(so(\\.\\d+)*|dll|dylib|jnilib|exe|a|lib)");

  /** Licences whose text is whole without a copyright line. */
  private static final Pattern NAMES_NO_HOLDER =
      Pattern.compile("(Apache|CC0|CDDL|EPL|GPL|LGPL|MPL)-.*");

  private static final String PREFACE =
      """
      Third-party software in kreach

      kreach.jar and lib/kreach-*.jar are under LICENSE. Every other jar is below, unmodified, with
      what it bundles. The texts under licenses/spdx are the standard ones: where one leaves a place
      for a copyright holder, read the holder that is named here or in the jar's own files.
      """;

  private final List<Notice> notices;
  private final ZipFile spdx;
  private final Path folder;
  private final StringBuilder index = new StringBuilder(PREFACE);
  private final List<String> faults = new ArrayList<>();

  /** A line of dependencies.tsv. */
  record Dependency(
      String group, String artifact, String version, String address, List<String> licences) {
    static Dependency parse(String line) {
      List<String> cells = List.of(line.split("\t", -1));
      return new Dependency(
          cells.get(0), cells.get(1), cells.get(2), cells.get(3), cells.subList(4, cells.size()));
    }

    /** Goes by the layout of Maven's repository, since a jar need not name itself. */
    boolean owns(Path jar) {
      return jar.endsWith(
          Path.of(group.replace('.', '/'), artifact, version).resolve(jar.getFileName()));
    }
  }

  private Notices(List<Notice> notices, ZipFile spdx, Path folder) {
    this.notices = notices;
    this.spdx = spdx;
    this.folder = folder;
  }

  public static void main(String[] arguments) throws IOException {
    Path work = Path.of(arguments[1]);
    List<Path> jars =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .map(Path::of)
            .filter(Files::isRegularFile)
            .filter(jar -> !jar.getFileName().toString().matches("kreach(-.*)?\\.jar"))
            .toList();
    List<Dependency> dependencies =
        Files.readAllLines(work.resolve("dependencies.tsv")).stream()
            .filter(line -> !line.isBlank())
            .map(Dependency::parse)
            .toList();
    List<Notice> notices = Notice.read(Path.of(arguments[0]));
    List<String> faults =
        write(jars, dependencies, notices, work.resolve("spdx.jar"), work.resolve("archive"));
    if (!faults.isEmpty()) {
      faults.forEach(fault -> System.err.println("[ERROR] " + fault));
      System.exit(1);
    }
  }

  /** Replaces the folder's contents, and returns what could not be accounted for. */
  static List<String> write(
      List<Path> jars, List<Dependency> dependencies, List<Notice> notices, Path texts, Path folder)
      throws IOException {
    Files.createDirectories(folder);
    try (Stream<Path> old = Files.walk(folder)) {
      for (Path path : old.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
    try (ZipFile spdx = new ZipFile(texts.toFile())) {
      Notices writer = new Notices(notices, spdx, folder);
      for (Path jar : jars.stream().sorted(Comparator.comparing(Path::getFileName)).toList()) {
        Optional<Dependency> owner = dependencies.stream().filter(d -> d.owns(jar)).findFirst();
        if (owner.isPresent()) {
          writer.jar(jar, owner.get());
        } else {
          writer.faults.add(jar.getFileName() + " is not in the list of dependencies");
        }
      }
      Files.writeString(writer.place("THIRD-PARTY.txt"), writer.index);
      return writer.faults;
    }
  }

  private void jar(Path file, Dependency dependency) throws IOException {
    String name = file.getFileName().toString();
    String id = dependency.group() + ":" + dependency.artifact();
    List<String> entries = copyLegalFiles(file);
    List<String> natives = entries.stream().filter(NATIVE_FILE.asMatchPredicate()).toList();
    List<Notice> known = notices.stream().filter(notice -> id.matches(notice.in())).toList();
    Notice whole =
        known.stream()
            .filter(notice -> notice.part().isEmpty())
            .findFirst()
            .orElse(new Notice(id, "", "", dependency.licences(), "", List.of(), ""));

    index.append("\nlib/").append(name).append('\n');
    line("Artifact", id + ":" + dependency.version());
    describe(name, whole, natives, entries.stream().anyMatch(LICENCE_FILE.asMatchPredicate()));
    line("Source", whole.source().isEmpty() ? dependency.address() : whole.source());
    entries.stream()
        .filter(LEGAL_FILE.asMatchPredicate())
        .forEach(entry -> line("Text", ownText(file, entry)));
    for (Notice notice : known) {
      if (!notice.part().isEmpty()
          && (notice.natives().isEmpty() || natives.stream().anyMatch(notice::covers))) {
        index.append("  Contains ").append(notice.part()).append('\n');
        describe(name, notice, natives, false);
        line("Source", notice.source());
      }
    }
    for (String library : natives) {
      if (known.stream().noneMatch(notice -> notice.covers(library))) {
        faults.add(name + ": no entry of notices.yaml covers the native library " + library);
      }
    }
  }

  /** Returns the names of all the jar's files. */
  private List<String> copyLegalFiles(Path file) throws IOException {
    try (ZipFile jar = new ZipFile(file.toFile())) {
      List<String> entries =
          jar.stream().filter(e -> !e.isDirectory()).map(ZipEntry::getName).sorted().toList();
      for (String entry : entries.stream().filter(LEGAL_FILE.asMatchPredicate()).toList()) {
        try (InputStream text = jar.getInputStream(jar.getEntry(entry))) {
          Files.copy(text, place(ownText(file, entry)));
        }
      }
      return entries;
    }
  }

  private static String ownText(Path jar, String entry) {
    String name = jar.getFileName().toString().replaceFirst("\\.jar$", "");
    return "licenses/" + name + "/" + entry.replace('/', '_');
  }

  private void describe(String jar, Notice notice, List<String> natives, boolean hasOwnText)
      throws IOException {
    if (notice.licences().isEmpty() && notice.terms().isEmpty()) {
      faults.add(jar + ": no licence is named; give one in notices.yaml");
    }
    notice.copyright().forEach(holder -> line("Copyright", "(c) " + holder));
    line("Terms", notice.terms());
    for (String licence : notice.licences()) {
      line("Licence", licence);
      for (String id : licence.split(" WITH ", -1)) {
        Optional<String> text = standardText(id);
        if (text.isEmpty()) {
          faults.add(
              jar
                  + ": no text for the licence '"
                  + id
                  + "'; give its SPDX identifier in licenseMerges or notices.yaml");
          return;
        }
        String path = "licenses/spdx/" + id + ".txt";
        Files.writeString(place(path), text.get());
        line("Text", path);
      }
      if (!hasOwnText
          && notice.copyright().isEmpty()
          && !NAMES_NO_HOLDER.matcher(licence).matches()) {
        faults.add(jar + ": " + licence + " needs a copyright holder; name one in notices.yaml");
      }
    }
    natives.stream().filter(notice::covers).forEach(library -> line("Native", library));
  }

  private Optional<String> standardText(String id) throws IOException {
    ZipEntry entry = spdx.getEntry("resources/stdlicenses/" + id + ".json");
    if (entry != null) {
      Set<String> keys = Set.of("licenseText", "licenseExceptionText");
      try (JsonParser json = new JsonFactory().createParser(spdx.getInputStream(entry))) {
        while (json.nextToken() != null) {
          if (json.currentToken().isScalarValue() && keys.contains("" + json.currentName())) {
            return Optional.of(json.getText());
          }
        }
      }
    }
    return Optional.empty();
  }

  private void line(String key, String value) {
    if (!value.isEmpty()) {
      index.append("    ").append(key).append(": ").append(value).append('\n');
    }
  }

  private Path place(String path) throws IOException {
    Path file = folder.resolve(path);
    Files.createDirectories(file.getParent());
    return file;
  }
}
