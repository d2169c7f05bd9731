package org.kreach.io.internal.files;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

/** Something the user can mend. Each problem names its file, its place and its cause. */
public final class BadInput extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BadInput(String problem) {
    super(problem);
  }

  public BadInput(String problem, Throwable cause) {
    super(problem, cause);
  }

  public BadInput(List<String> problems) {
    super(String.join("\n", problems));
  }

  /** A failure to read or write a file, in plain words. */
  public static BadInput of(Path file, IOException e) {
    String cause =
        String.valueOf(
            e instanceof FileSystemException failure && failure.getReason() != null
                ? failure.getReason()
                : e.getMessage());
    if (e instanceof NoSuchFileException) {
      cause = "no such file";
    } else if (e instanceof AccessDeniedException) {
      cause = "permission denied";
    } else if (e instanceof FileAlreadyExistsException || e instanceof NotDirectoryException) {
      cause = "a file is in the way of this folder";
    } else if (e instanceof EOFException) {
      cause = "the file is truncated";
    }
    return new BadInput(file + ": " + cause, e);
  }

  public List<String> problems() {
    return String.valueOf(getMessage()).lines().toList();
  }

  /** Runs a step for a caller in Java, to whom this class is not public. */
  public static <T> T asArgument(Supplier<T> step) {
    try {
      return step.get();
    } catch (BadInput e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }
}
