package org.kreach.experiments.types;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.text.Require;
import org.kreach.experiments.Context;
import org.kreach.experiments.Default;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;
import org.kreach.experiments.simulators.ProcessSystem;

/** A simulator in another process. */
@Doc("an outside simulator, driven over standard input and output; needs --allow-commands")
record ProcessType(
    @Doc("the program and its arguments; run without a shell") List<String> command,
    @Doc("their names") List<String> states,
    @Default("[]") List<String> inputs,
    @Doc("seconds for one batch") @Default("60") double timeout,
    @Doc("where the program runs") @Default(".") Path folder)
    implements Spec<StochasticSystem> {
  @Override
  public StochasticSystem create(Context context) {
    Require.that(!command.isEmpty() && !states.isEmpty(), "command and states must not be empty");
    Require.that(
        Setting.of(context).commandsAllowed(),
        "this experiment would start the program %s; if you trust it, pass --allow-commands",
        command);
    Require.that(Files.isDirectory(folder.toAbsolutePath()), "folder: %s is no folder", folder);
    return new ProcessSystem(command, folder, states, inputs, Require.positive("timeout", timeout));
  }
}
