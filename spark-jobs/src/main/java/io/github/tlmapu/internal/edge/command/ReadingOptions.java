package io.github.tlmapu.internal.edge.command;

import io.github.tlmapu.internal.data.text.TextOptions;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Overrides of what the reader would guess. */
final class ReadingOptions {
  @Option(
      names = "--separator",
      paramLabel = "CHAR",
      description = "The field separator, or the word tab.")
  private @Nullable String separator;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Such as UTF-8, windows-1252 or GBK.")
  private @Nullable String encoding;

  @Option(names = "--decimal", paramLabel = "point|comma", description = "The decimal mark.")
  private @Nullable String decimal;

  @Option(
      names = "--missing",
      paramLabel = "WORD",
      split = ",",
      description = "The words for a missing number.")
  private @Nullable List<String> missing;

  @Option(
      names = "--columns",
      paramLabel = "NAME",
      split = ",",
      description = "Column names, for a file with no header.")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of a workbook, by name or number. By default the first.")
  private @Nullable String sheet;

  TextOptions text() {
    return TextOptions.parse(separator, encoding, decimal, missing, columns, sheet);
  }
}
