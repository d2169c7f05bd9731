package org.kreach.experiments.cli;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.kreach.experiments.run.ResultFiles;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The command line's entry point. */
@Command(
    name = "kreach",
    description = "Model-free stochastic reachability from sampled transitions.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = CommandLine.ScopeType.INHERIT,
    subcommands = {
      RunCommand.class,
      CheckCommand.class,
      SampleCommand.class,
      ActCommand.class,
      CertifiedCommand.class,
      SweepCommand.class,
      InitCommand.class,
      ListCommand.class,
      SchemaCommand.class,
      PaperCommand.class
    })
public final class Main {
  @Mixin final Session session;

  private Main(InputStream in) {
    session = new Session(in);
  }

  public static void main(String[] arguments) throws IOException {
    // Guice's generated classes save nothing here, and make recent JVMs print warnings.
    System.setProperty("guice_bytecode_gen_option", "DISABLED");
    System.setProperty("guice_include_stack_traces", "OFF");
    String rehearsal = System.getProperty(Rehearsal.FOLDER);
    System.exit(
        rehearsal != null
            ? Rehearsal.run(Path.of(rehearsal))
            : run(arguments, System.in, writer(FileDescriptor.out), writer(FileDescriptor.err)));
  }

  /** Not through System.out, which hides a write that failed. */
  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(
        new BufferedWriter(
            new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8)),
        true);
  }

  /** Runs one command, and returns its exit status. */
  public static int run(String[] arguments, InputStream in, PrintWriter out, PrintWriter err) {
    Main main = new Main(in);
    main.session.connect(out, err);
    int status =
        new CommandLine(main)
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler(
                (e, given) -> {
                  err.println("kreach: " + e.getMessage());
                  CommandLine.UnmatchedArgumentException.printSuggestions(e, err);
                  err.println(
                      "See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
                  return 2;
                })
            .execute(arguments);
    if (out.checkError()) {
      err.println(
          "kreach: standard output could not be written; its reader has gone, or its disk is full");
      status = status == 2 ? status : 1;
    }
    err.flush();
    return status;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"kreach " + ResultFiles.version()};
    }
  }
}
