package org.kreach.simulators.internal.fmu;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;
import org.kreach.io.internal.files.Archive;
import org.kreach.io.internal.files.Unpacked;

/**
 * An FMU's file, checked without unpacking it or running anything of it.
 *
 * @param binary the entry that holds this platform's library
 */
record FmuArchive(Path file, Description description, InterfaceType mode, String binary) {
  private static final String DESCRIPTION = "modelDescription.xml";
  private static final long LARGEST_DESCRIPTION = 256 << 20;

  /** A parsed document takes about this many times its size. */
  private static final int SWELLING = 10;

  /** A sampling time may miss a whole number of steps by this share, as rounded decimals do. */
  private static final double WHOLE = 1e-6;

  /** In the mode that the user wishes, or else in the preferred one if that is offered. */
  static FmuArchive open(Path file, @Nullable InterfaceType wish, InterfaceType preferred) {
    return Unpacked.blame(
        file,
        () -> {
          Require.that(
              Archive.isZip(Unpacked.head(file)), "this is no FMU, which is a zip archive");
          Set<String> names = Archive.checkedNames(file, Unpacked.MAX_BYTES);
          Description description = describe(file);
          List<String> clocks =
              description.variables().values().stream()
                  .filter(Variable::isInputClock)
                  .map(Variable::name)
                  .distinct()
                  .toList();
          Require.that(
              clocks.isEmpty(),
              "it has the input clocks %s, which kreach does not tick, so what they drive would"
                  + " never run; export it without input clocks",
              clocks);
          List<InterfaceType> modes =
              description.offers().keySet().stream()
                  .filter(mode -> wish == null || mode == wish)
                  .sorted(Comparator.comparing(mode -> mode != preferred))
                  .toList();
          Require.that(
              !modes.isEmpty(),
              "it does not offer %s",
              wish == null ? "model exchange or co-simulation" : Text.kebab(wish.name()));
          for (InterfaceType mode : modes) {
            for (String binary : binaries(description, mode)) {
              if (names.contains(binary)) {
                return new FmuArchive(file, description, mode, binary);
              }
            }
          }
          List<String> has =
              names.stream()
                  .filter(name -> name.matches("binaries/.*\\.(so|dll|dylib)"))
                  .limit(8)
                  .toList();
          throw new IllegalArgumentException(
              Text.format(
                  "it has no binary for this platform: %s is needed, and it has %s; export it for"
                      + " this platform",
                  binaries(description, modes.get(0)).get(0),
                  has.isEmpty() ? "none" : String.join(", ", has)));
        });
  }

  private static Description describe(Path file) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      ZipEntry entry =
          zip.stream()
              .filter(candidate -> Archive.inside(candidate.getName()).equals(DESCRIPTION))
              .findFirst()
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "this is no FMU: it has no " + DESCRIPTION + " at its top"));
      try (InputStream in = zip.getInputStream(entry)) {
        Require.that(
            entry.getSize() <= LARGEST_DESCRIPTION,
            "it is past the limit of %d MB",
            LARGEST_DESCRIPTION >> 20);
        Require.memory("reading it", (double) SWELLING * entry.getSize(), "export fewer variables");
        return DescriptionReader.read(
            com.google.common.io.ByteStreams.limit(in, Math.max(0, entry.getSize())));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(DESCRIPTION + ": " + e.getMessage(), e);
      }
    }
  }

  /**
   * Where the standard puts the library. FMI 2 names no folder for ARM, so exporters use either
   * form.
   */
  private static List<String> binaries(Description description, InterfaceType mode) {
    String os = System.getProperty("os.name", "");
    String system =
        os.startsWith("Windows") ? "windows" : os.startsWith("Mac") ? "darwin" : "linux";
    String processor = System.getProperty("os.arch", "").replace("amd64", "x86_64");
    Require.that(processor.contains("64"), "an FMU needs a 64-bit Java");
    String library =
        Objects.requireNonNull(description.offers().get(mode)).identifier()
            + (system.equals("windows") ? ".dll" : system.equals("darwin") ? ".dylib" : ".so");
    String tuple = "binaries/" + processor + "-" + system + "/" + library;
    String older = "binaries/" + system.replace("windows", "win") + "64/" + library;
    return description.version() == 3
        ? List.of(tuple)
        : processor.equals("x86_64") ? List.of(older, tuple) : List.of(tuple, older);
  }

  /** A solver with a fixed step would otherwise stop before or after the sampling time. */
  void requireWholeSteps(double samplingTime) {
    double step = offer().fixedStep();
    if (step > 0) {
      double steps = samplingTime / step;
      Require.that(
          Math.abs(steps - Math.rint(steps)) <= WHOLE * steps,
          "sampling-time must be a whole multiple of %s, the fixedInternalStepSize of %s, and %s is"
              + " not",
          Text.exact(step),
          file,
          Text.exact(samplingTime));
    }
  }

  Description.Offer offer() {
    return Objects.requireNonNull(description.offers().get(mode));
  }
}
