package org.kreach.compatibility;

import java.io.IOException;
import java.net.URI;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.tools.JavaCompiler;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/** Compiles the files of {@link StubWriter} to a jar. Arguments: their folder, and the jar. */
public final class StubCompiler {
  private StubCompiler() {}

  public static void main(String[] arguments) throws IOException {
    List<Stub> stubs = read(Path.of(arguments[0]));
    Path jar = Path.of(arguments[1]);
    Files.deleteIfExists(jar);
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    try (FileSystem zip = FileSystems.newFileSystem(jar, Map.of("create", "true"));
        StandardJavaFileManager files = compiler.getStandardFileManager(null, null, null)) {
      files.setLocationFromPaths(StandardLocation.CLASS_OUTPUT, List.of(zip.getPath("/")));
      List<String> options = List.of("--release", "17", "-proc:none");
      if (!compiler.getTask(null, files, null, options, null, stubs).call()) {
        throw new IllegalStateException("the released API does not compile");
      }
    }
  }

  /** A file is a package clause and then its types, with a blank line before each. */
  private static List<Stub> read(Path folder) throws IOException {
    List<Stub> stubs = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.api")) {
      for (Path file : files) {
        String[] parts = Files.readString(file).split("\n\n", -1);
        for (int i = 1; i < parts.length; i++) {
          stubs.add(new Stub(file.toUri(), parts[0] + "\n" + parts[i]));
        }
      }
    }
    if (stubs.isEmpty()) {
      throw new IllegalStateException("no released API in " + folder);
    }
    return stubs;
  }

  private static final class Stub extends SimpleJavaFileObject {
    private final String text;

    Stub(URI file, String text) {
      super(file, Kind.SOURCE);
      this.text = text;
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
      return text;
    }

    /** Lets a public type live in a file that is named for its package. */
    @Override
    public boolean isNameCompatible(String simpleName, Kind other) {
      return !simpleName.endsWith("-info");
    }
  }
}
