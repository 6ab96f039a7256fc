package io.github.tlmapu.internal.edge.command;

import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.data.table.BadRows;
import io.github.tlmapu.internal.edge.files.TableAddress;
import io.github.tlmapu.internal.edge.read.TableInput;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The table that {@code score} or {@code validate} reads. */
final class InputOptions {
  private final Flag<String> input;
  private final Flag<String> where;
  private final Flag<String> badRows;
  private final Flag<Double> maxBadShare;

  private final ReadingOptions reading;
  private final Flag<String> inputTable;
  private final Flag<String> inputFormat;
  private final Flag<Map<String, String>> inputOptions;

  InputOptions(Flags flags) {
    input = flags.text("--input", "PATH", "A file, folder or glob.");
    where = flags.text("--where", "SQL", "Takes only the rows that meet a condition.");
    badRows =
        flags.orElse(
            "refuse",
            "--bad-rows",
            "refuse|quarantine",
            "Whether a bad row stops the run, or goes to a rejects file.");
    maxBadShare =
        flags.orElse(
            BadRows.DEFAULT_SHARE,
            "--max-bad-share",
            "SHARE",
            "The most that may be quarantined. By default 0.01.");
    reading = new ReadingOptions(flags);
    inputTable = flags.text("--input-table", "NAME", "Reads a catalog table.");
    inputFormat = flags.text("--input-format", "FORMAT", "Any Spark format, such as jdbc.");
    inputOptions =
        flags.pairs(
            "--input-option",
            "KEY=VALUE",
            "An option of that format. A value of env:NAME is read from the environment.");
  }

  TableInput source(CommandContext console) {
    return new TableInput(
        address(
            console,
            "--input",
            input.orNull(),
            inputTable.orNull(),
            inputFormat.orNull(),
            inputOptions.get()),
        where.orNull(),
        reading.text(),
        new BadRows(
            Wording.choice(BadRows.Action.class, "--bad-rows", badRows.get()), maxBadShare.get()));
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
          "Invalid %s-option %s: %s is not set. Export that variable.",
          flag, Wording.quote(key), Wording.quote(value));
    }
    return resolved;
  }
}
