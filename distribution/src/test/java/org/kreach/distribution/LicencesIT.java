package org.kreach.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.JarInputStream;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The archive accounts for all that is in it, and the build refuses what it cannot account for. */
class LicencesIT {
  private static final String NAME = "kreach-" + System.getProperty("kreach.version");

  /** How ELF, Mach-O, PE and XCOFF files begin. The build goes by names, so this does not. */
  private static final Pattern MACHINE_CODE =
      Pattern.compile("(7f454c46|c[ef]faedfe|cafebabe000000|4d5a|01df|01f7).*");

  private static final Map<String, String> SECTIONS = new TreeMap<>();
  private static ZipFile archive;

  @BeforeAll
  static void open() throws IOException {
    archive = new ZipFile("target/" + NAME + ".zip");
    for (String section : text("THIRD-PARTY.txt").split("\n\n")) {
      if (section.startsWith("lib/")) {
        SECTIONS.put(section.lines().findFirst().orElseThrow(), section + "\n");
      }
    }
  }

  @AfterAll
  static void close() throws IOException {
    archive.close();
  }

  private static InputStream stream(String path) throws IOException {
    ZipEntry entry = archive.getEntry(NAME + "/" + path);
    assertThat(entry).as(path).isNotNull();
    return archive.getInputStream(entry);
  }

  private static String text(String path) throws IOException {
    return new String(stream(path).readAllBytes(), StandardCharsets.UTF_8);
  }

  private static List<String> files(String pattern) {
    return archive.stream()
        .map(entry -> entry.getName().substring(NAME.length() + 1))
        .filter(path -> path.matches(pattern))
        .toList();
  }

  private static List<String> values(String section, String key) {
    return Pattern.compile("(?m)^ +" + key + ": (.*)$")
        .matcher(section)
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  @Test
  void theJarsAreThoseThatKreachLoads() throws IOException {
    try (JarInputStream jar = new JarInputStream(stream("kreach.jar"))) {
      assertThat(files("lib/.+"))
          .containsExactlyInAnyOrder(
              jar.getManifest().getMainAttributes().getValue("Class-Path").split(" "));
    }
  }

  @Test
  void everyJarHasItsLicenceText() throws IOException {
    assertThat(SECTIONS.keySet())
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(files("(?!(lib/)?kreach).*\\.jar"));
    for (Map.Entry<String, String> section : SECTIONS.entrySet()) {
      assertThat(section.getValue()).containsAnyOf("Text: ", "Terms: In the public domain");
      for (String path : values(section.getValue(), "Text")) {
        assertThat(text(path)).as(path).isNotBlank();
      }
    }
  }

  @Test
  void everyNativeLibraryIsListedUnderALicence() throws IOException {
    List<String> found = new ArrayList<>();
    for (String path : files(".*\\.jar")) {
      try (ZipInputStream jar = new ZipInputStream(stream(path))) {
        for (ZipEntry entry = jar.getNextEntry(); entry != null; entry = jar.getNextEntry()) {
          String start = HexFormat.of().formatHex(jar.readNBytes(8));
          String name = entry.getName();
          if (!name.endsWith(".class") && MACHINE_CODE.matcher(start).matches()) {
            found.add(name);
            assertThat(SECTIONS.getOrDefault(path, "").split("  Contains "))
                .as("%s in %s", name, path)
                .filteredOn(part -> values(part, "Native").contains(name))
                .isNotEmpty()
                .allSatisfy(part -> assertThat(part).containsAnyOf("Text: ", "Terms: "));
          }
        }
      }
    }
    assertThat(found).anyMatch(name -> name.contains("jlinenative"));
  }

  @Test
  void bundledCodeKeepsItsOwnNotices() throws IOException {
    assertThat(text("THIRD-PARTY.txt"))
        .contains("ZRender", "Baidu", "The OpenBLAS Project", "University of Tennessee");
    assertThat(text("licenses/spdx/GCC-exception-3.1.txt")).contains("Eligible Compilation");
    assertThat(text("licenses/spdx/GPL-3.0-or-later.txt")).contains("Version 3, 29 June 2007");
    assertThat(text(files("licenses/echarts.*LICENSE-d3").get(0))).contains("Mike Bostock");
    assertThat(text(files("licenses/echarts.*NOTICE").get(0))).contains("Apache ECharts");
  }

  @ParameterizedTest
  @CsvSource({
    "Apache-2.0, A.class,",
    "MIT, META-INF/LICENSE,",
    "MIT, A.class, needs a copyright holder",
    "Unknown license, A.class, no text for the licence",
    "Apache-2.0, linux/libnew.so.1, covers the native library"
  })
  void aNewDependencyIsTakenInOrRefused(
      String licence, String entry, String fault, @TempDir Path work) throws IOException {
    Path jar = Files.createDirectories(work.resolve("com/example/new/1")).resolve("new-1.jar");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
      zip.putNextEntry(new ZipEntry(entry));
    }
    List<String> faults =
        Notices.write(
            List.of(jar),
            List.of(new Notices.Dependency("com.example", "new", "1", "", List.of(licence))),
            Notice.read(Path.of("notices.yaml")),
            Path.of("target/notices/spdx.jar"),
            work.resolve("out"));
    if (fault == null) {
      assertThat(faults).isEmpty();
      assertThat(work.resolve("out/licenses/spdx/" + licence + ".txt")).isNotEmptyFile();
    } else {
      assertThat(faults).singleElement().asString().contains("new-1.jar", fault);
    }
  }
}
