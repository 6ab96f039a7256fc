package io.github.tlmapu.internal.edge.command;

import io.github.tlmapu.internal.edge.job.Job;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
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

  Job read(CommandContext console) {
    return read(console, Map.of());
  }

  /** With more keys set, over those of the command line. */
  Job read(CommandContext console, Map<String, String> more) {
    Map<String, String> all = new LinkedHashMap<>(overrides);
    all.putAll(more);
    Job job = console.job(file, all);
    console.openCatalogFor(
        Stream.concat(
                job.read().stream(), Stream.ofNullable(job.score()).map(Job.ScoreRequest::output))
            .toList());
    return job;
  }
}
