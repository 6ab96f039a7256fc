package io.github.tlmapu.internal.edge.command;

import io.github.tlmapu.internal.data.table.BadRows;
import io.github.tlmapu.internal.data.table.OpenTable;
import io.github.tlmapu.internal.data.table.ReadRequest;
import io.github.tlmapu.internal.data.table.WantedColumn;
import io.github.tlmapu.internal.edge.files.FileListing;
import io.github.tlmapu.internal.edge.files.HadoopFiles;
import io.github.tlmapu.internal.edge.files.TableAddress;
import io.github.tlmapu.internal.edge.job.JobDraft;
import io.github.tlmapu.internal.edge.read.TableInput;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code init}: from a table to a job file. */
@Command(
    name = "init",
    description = "Prints a first job file for a table.",
    footerHeading = "%nExample:%n",
    footer = "  " + InitCommand.EXAMPLE,
    sortOptions = false,
    abbreviateSynopsis = true)
final class InitCommand implements Runnable {
  static final String EXAMPLE =
      "./submit.sh init data-samples/lending/south-atlantic.csv --label default > job.conf";

  private final CommandContext console;

  @Parameters(paramLabel = "DATA", description = "A file, folder or glob.")
  private String data = "";

  @Option(
      names = "--label",
      paramLabel = "COLUMN",
      required = true,
      description = "The column that marks the defaults.")
  private String label = "";

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "csv, json, libsvm, parquet or orc, if the files do not show it.")
  private @Nullable String format;

  @Mixin private ReadingOptions reading = new ReadingOptions();

  InitCommand(CommandContext console) {
    this.console = console;
  }

  @Override
  public void run() {
    Path path = console.path(data);
    FileListing.of(console.hadoopFiles(), path);
    TableInput source =
        new TableInput(
            new TableAddress(path, null, format, Map.of()), null, reading.text(), BadRows.REFUSE);
    List<WantedColumn> fields =
        Stream.concat(
                console.reader().columns(source, label).stream(),
                Stream.of(WantedColumn.level(label)))
            .distinct()
            .toList();
    OpenTable table = console.reader().open(source, ReadRequest.columns(fields)).table();
    // In full, so that the job file works wherever it is saved.
    console.print(
        new JobDraft(source, label, console.progress()).write(table, HadoopFiles.show(path)));
  }
}
