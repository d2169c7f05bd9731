package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kreach.core.Diagnostic;

class EntryPointsTest {
  @TempDir Path folder;

  @Test
  void anExperimentRunsFromJavaAsOnTheCommandLine() {
    Path file = Cli.write(folder.resolve("small.yaml"), Cli.SMALL);
    Cli.solve(file, "samples.count=100").succeeds();
    ExperimentFile.Result result =
        ExperimentFile.of(file).with("samples.count", "100").run(folder.resolve("java"));
    assertThat(result.solution().probabilities())
        .containsExactly(Cli.column(folder.resolve("out/values.csv"), "probability"), within(1e-9));
    assertThat(result.diagnostics()).extracting(Diagnostic::code).contains("few-samples");
    assertThat(folder.resolve("java/result.json")).exists();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ExperimentFile.of(file).with("problem.horizn", "1").run(folder))
        .withMessageContaining("the nearest is 'horizon'");
  }

  @Test
  void aLogComesWithItsNames() {
    LogFile.Contents log =
        LogFile.of(Cli.write(folder.resolve("a: b.csv"), "T [K],u\n1,0\n2,1\n"))
            .state("1")
            .input("u")
            .read();
    assertThat(log.stateNames()).containsExactly("T [K]");
    assertThat(log.inputNames()).containsExactly("u");
    assertThat(log.transitions().next().point(0)).containsExactly(2);
  }
}
