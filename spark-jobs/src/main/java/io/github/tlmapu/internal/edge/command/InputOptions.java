package io.github.tlmapu.internal.edge.command;

import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.data.table.BadRows;
import io.github.tlmapu.internal.edge.files.TableAddress;
import io.github.tlmapu.internal.edge.read.TableInput;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The table that {@code score} or {@code validate} reads. */
final class InputOptions {
  @Option(names = "--input", paramLabel = "PATH", description = "A file, folder or glob.")
  private @Nullable String input;

  @Option(
      names = "--where",
      paramLabel = "SQL",
      description = "Takes only the rows that meet a condition.")
  private @Nullable String where;

  @Option(
      names = "--bad-rows",
      paramLabel = "refuse|quarantine",
      description = "Whether a bad row stops the run, or goes to a rejects file.")
  private String badRows = "refuse";

  @Option(
      names = "--max-bad-share",
      paramLabel = "SHARE",
      description = "The most that may be quarantined. By default 0.01.")
  private double maxBadShare = BadRows.DEFAULT_SHARE;

  @Mixin private ReadingOptions reading = new ReadingOptions();

  @Option(names = "--input-table", paramLabel = "NAME", description = "Reads a catalog table.")
  private @Nullable String inputTable;

  @Option(
      names = "--input-format",
      paramLabel = "FORMAT",
      description = "Any Spark format, such as jdbc.")
  private @Nullable String inputFormat;

  @Option(
      names = "--input-option",
      paramLabel = "KEY=VALUE",
      description = "An option of that format. A value of env:NAME is read from the environment.")
  private Map<String, String> inputOptions = new LinkedHashMap<>();

  TableInput source(CommandContext console) {
    return new TableInput(
        address(console, "--input", input, inputTable, inputFormat, inputOptions),
        where,
        reading.text(),
        new BadRows(Wording.choice(BadRows.Action.class, "--bad-rows", badRows), maxBadShare));
  }

  /** From {@code flag} and the flags that it begins. */
  static TableAddress address(
      CommandContext console,
      String flag,
      @Nullable String path,
      @Nullable String table,
      @Nullable String format,
      Map<String, String> given) {
    Map<String, String> options = new HashMap<>(given);
    options.replaceAll((key, value) -> resolved(flag, key, value));
    options.forEach(console.secrets()::learn);
    return TableAddress.checked(
        path == null ? null : console.path(path),
        table,
        format,
        options,
        List.of(flag, flag + "-table", flag + "-format"));
  }

  private static String resolved(String flag, String key, String value) {
    String resolved =
        value.startsWith("env:") ? System.getenv(value.substring("env:".length())) : value;
    if (resolved == null) {
      throw Refusal.usage(
          "Invalid "
              + flag
              + "-option "
              + Wording.quote(key)
              + ": "
              + Wording.quote(value)
              + " is not set. Export that variable.");
    }
    return resolved;
  }
}
