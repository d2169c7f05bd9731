package org.kreach.simulators.internal.fmu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What an FMU that needs Python is told where there is none to load. */
@EnabledOnOs(OS.LINUX)
class PythonTest {
  @TempDir Path folder;

  private String interpreter(String script) throws IOException {
    Path file = Files.writeString(folder.resolve("python3"), "#!/bin/sh\n" + script + "\n");
    assertThat(file.toFile().setExecutable(true)).isTrue();
    return file.toString();
  }

  @Test
  void aMissingOrBrokenInterpreterIsNamed() throws IOException {
    for (String command : new String[] {folder + "/absent", interpreter("exit 1")}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Python.find(command))
          .withMessageContainingAll("it needs Python", command + " cannot be run");
    }
  }

  @Test
  void anInterpreterWithoutASharedLibraryIsNamed() throws IOException {
    String command = interpreter("printf 'a greeting\\n/opt/python3'");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Python.find(command))
        .withMessageContaining("but /opt/python3 has no shared libpython");
  }

  @Test
  void aLibraryThatCannotBeLoadedIsNamed() throws IOException {
    Path library = Files.writeString(folder.resolve("libpython3.so"), "not a library");
    assertThatIllegalArgumentException()
        .isThrownBy(new Python("python3", library.toString())::initialise)
        .withMessageContaining(library + " cannot be loaded");
  }

  @Test
  void onlyASymbolOfPythonCallsForIt() {
    assertThat(Python.isMissedBy(new UnsatisfiedLinkError("undefined symbol: _Py_NoneStruct")))
        .isTrue();
    assertThat(Python.isMissedBy(new UnsatisfiedLinkError("undefined symbol: Pyramid"))).isFalse();
  }
}
