package org.kreach.experiments.cli;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kreach.control.Certificate;
import org.kreach.data.internal.logs.Tables;
import org.kreach.io.internal.files.BadInput;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "certified",
    description = "Prints a header, and then whether each state is in a certified set.")
final class CertifiedCommand extends Subcommand {
  @Parameters(paramLabel = "CERTIFICATE", description = "A certificate.kreach from an earlier run.")
  private Path file = Path.of("");

  @Option(names = "--states", paramLabel = "CSV", required = true, description = "The states.")
  private Path states = Path.of("");

  @Override
  int run(Session session) {
    Certificate certificate;
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      certificate = Certificate.read(in);
    } catch (NoSuchFileException e) {
      throw new BadInput(file + ": there is no such file");
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInput(file + ": " + e.getMessage());
    }
    boolean[] inside =
        certificate.contains(
            Tables.pointsByNameOrPosition(states, certificate.stateNames(), session::note));
    session.note(certificate.claim());
    session
        .out()
        .print(
            IntStream.range(0, inside.length)
                .mapToObj(i -> inside[i] + "\n")
                .collect(Collectors.joining("", "certified\n", "")));
    return 0;
  }
}
