package io.github.tlmapu.internal.command;

import io.github.tlmapu.internal.job.Job;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The job file, and what the command line sets in it. */
final class JobArguments {
  @Parameters(paramLabel = "JOB.conf", description = "The job file.")
  private String file = "";

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Sets a key of the job file, or a variable that it uses.")
  private Map<String, String> overrides = new LinkedHashMap<>();

  Job read(Console console) {
    return console.job(file, overrides);
  }
}
