package io.github.tlmapu.internal.edge.command;

import io.github.tlmapu.internal.base.Refusal;
import java.util.Map;

/**
 * Refusals name the keys of a job file. A command that has no job file takes each of them as a
 * flag.
 */
final class FlagRemedies {
  private static final Map<String, String> FLAGS =
      Map.ofEntries(
          Map.entry("label.column", "--label"),
          Map.entry("label.positive", "--positive"),
          Map.entry("label.negative", "--negative"),
          Map.entry("label.open", "--open"),
          Map.entry(
              "add a seasoned source that is older, or give seasoning.timing or a prior",
              "or give --timing or --prior"),
          Map.entry("Invalid seasoning.timing", "Invalid --timing"),
          Map.entry("Set horizon = ", "Give --horizon "),
          Map.entry("labels = semi with a prior", "--labels semi with --prior"),
          Map.entry("such as prior = ", "such as --prior "),
          Map.entry("use sampling = ", "use --sampling "),
          Map.entry("et date-format", "et --date-format"),
          Map.entry("`weight`", "--weight"));

  private FlagRemedies() {}

  static void during(Runnable command) {
    try {
      command.run();
    } catch (Refusal refusal) {
      throw refusal.reworded(FLAGS);
    }
  }
}
