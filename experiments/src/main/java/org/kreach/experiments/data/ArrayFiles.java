package org.kreach.experiments.data;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.text.Require;
import org.kreach.experiments.config.BadInput;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Struct;

/** Reads the named arrays of MATLAB and NumPy files. */
final class ArrayFiles {
  private ArrayFiles() {}

  /** One array; asking for the values of one that is no real matrix is refused. */
  record Variable(String name, Supplier<Matrix> values) {}

  /** Empty if the file is of neither kind. */
  static Optional<List<Variable>> read(Path file, byte[] head) throws IOException {
    String start = new String(head, 0, Math.min(128, head.length), StandardCharsets.ISO_8859_1);
    if (start.startsWith(Npy.MAGIC)) {
      try (InputStream in = Tables.open(file)) {
        Matrix values = Npy.read(in);
        return Optional.of(List.of(new Variable("", () -> values)));
      }
    } else if (start.startsWith("PK\3\4")) {
      return Optional.of(npz(file));
    }
    Require.that(
        !start.startsWith("MATLAB 7.3") && !start.startsWith("\u0089HDF"),
        "MAT version 7.3 and HDF5 are not read; save it with the option -v7");
    return start.startsWith("MATLAB 5.0") ? Optional.of(mat(file)) : Optional.empty();
  }

  private static List<Variable> npz(Path file) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      List<String> entries =
          zip.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".npy")).toList();
      Require.that(
          !entries.isEmpty(),
          "this archive holds no NumPy arrays; unpack it, or export a spreadsheet as CSV");
      return entries.stream()
          .map(
              entry ->
                  new Variable(
                      entry.substring(0, entry.length() - 4),
                      new Lazy<>(
                          () -> {
                            try (ZipFile again = new ZipFile(file.toFile());
                                InputStream in = again.getInputStream(again.getEntry(entry))) {
                              return Npy.read(in);
                            } catch (IOException e) {
                              throw BadInput.of(file, e);
                            }
                          })))
          .toList();
    }
  }

  private static List<Variable> mat(Path file) throws IOException {
    Require.memory("reading it", 6.0 * Files.size(file), "save fewer variables");
    byte[] bytes;
    try (InputStream in = Tables.open(file)) {
      bytes = in.readAllBytes();
    }
    List<Variable> variables = new ArrayList<>();
    try (Source source = Sources.wrap(bytes)) {
      for (MatFile.Entry entry : Mat5.newReader(source).readMat().getEntries()) {
        collect(entry.getName(), entry.getValue(), variables);
      }
    } catch (IOException | RuntimeException e) {
      throw new BadInput(file + ": the MAT file is truncated or corrupt", e);
    }
    return variables;
  }

  private static void collect(String name, Array array, List<Variable> variables) {
    if (array instanceof Struct struct && struct.getNumElements() == 1) {
      struct
          .getFieldNames()
          .forEach(field -> collect(name + "." + field, struct.get(field), variables));
      return;
    }
    variables.add(
        new Variable(
            name,
            new Lazy<>(
                () -> {
                  if (!(array instanceof us.hebi.matlab.mat.types.Matrix matrix)
                      || matrix.isComplex()
                      || matrix.getNumDimensions() != 2) {
                    throw new IllegalArgumentException(
                        "'" + name + "' is not a two-dimensional array of real numbers");
                  }
                  return Matrix.fill(matrix.getNumRows(), matrix.getNumCols(), matrix::getDouble);
                })));
  }
}
