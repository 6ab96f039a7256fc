package io.github.tlmapu.internal.edge.command;

import io.github.tlmapu.internal.apply.report.ModelText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code inspect}: a model file, for people. */
@Command(
    name = "inspect",
    description = "Prints what a model file holds.",
    footerHeading = "%nExample:%n",
    footer = "  " + InspectCommand.EXAMPLE)
final class InspectCommand implements Runnable {
  static final String EXAMPLE = "./submit.sh inspect out/california.json";

  private final CommandContext console;

  @Parameters(paramLabel = "MODEL", description = "A file from `run` or `fit`.")
  private String model = "";

  InspectCommand(CommandContext console) {
    this.console = console;
  }

  @Override
  public void run() {
    console.print(ModelText.of(console.hadoopFiles().model(console.path(model))));
  }
}
