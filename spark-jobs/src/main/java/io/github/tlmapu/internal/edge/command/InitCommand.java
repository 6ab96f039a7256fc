package io.github.tlmapu.internal.edge.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.shard.ResourceScope;
import io.github.tlmapu.internal.data.table.BadRows;
import io.github.tlmapu.internal.data.table.OpenTable;
import io.github.tlmapu.internal.data.table.ReadRequest;
import io.github.tlmapu.internal.data.table.WantedColumn;
import io.github.tlmapu.internal.edge.draft.JobDraft;
import io.github.tlmapu.internal.edge.draft.Partner;
import io.github.tlmapu.internal.edge.files.FileListing;
import io.github.tlmapu.internal.edge.files.HadoopFiles;
import io.github.tlmapu.internal.edge.files.TableAddress;
import io.github.tlmapu.internal.edge.job.Job;
import io.github.tlmapu.internal.edge.job.JobReader;
import io.github.tlmapu.internal.edge.read.TableInput;
import io.github.tlmapu.internal.learn.fit.DomainTable;
import io.github.tlmapu.internal.learn.fit.LoadedDomains;
import io.github.tlmapu.internal.model.file.FitRecord;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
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
      description =
          "The column that marks the defaults, or dates them. It is required without --like.")
  private @Nullable String label;

  @Option(
      names = "--like",
      paramLabel = "FILE",
      description =
          "A partner's model file or dictionary, to whose features the columns are matched.")
  private @Nullable String like;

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
    if (label == null && like == null) {
      throw Refusal.usage(
          "Missing --label. Name the column that marks the defaults, or give --like a partner's model for a book with none.");
    }
    Optional<Partner> partner =
        Optional.ofNullable(like)
            .map(console::path)
            .map(
                file -> Partner.of(HadoopFiles.show(file), console.hadoopFiles().modelBytes(file)));
    Path path = console.path(data);
    FileListing.of(console.hadoopFiles(), path);
    TableInput source =
        new TableInput(
            new TableAddress(path, null, format, Map.of()), null, reading.text(), BadRows.REFUSE);
    List<WantedColumn> fields =
        Stream.concat(
                console.lightReader(source).columns(source, Objects.toString(label, "")).stream(),
                Stream.ofNullable(label).map(WantedColumn::level))
            .distinct()
            .toList();
    OpenTable table = console.lightReader(source).open(source, ReadRequest.columns(fields)).table();
    // In full, so that the job file works wherever it is saved.
    console.print(
        new JobDraft(
                source,
                Optional.ofNullable(label),
                partner,
                job -> objection(source, path, job),
                console.progress())
            .write(table, HadoopFiles.show(path)));
  }

  /** Loads a job's table as {@code run} would, saying nothing. */
  private Optional<String> objection(TableInput source, Path table, String text) {
    try (ResourceScope scope = new ResourceScope()) {
      Job job =
          JobReader.read(
              console.hadoopFiles(),
              new Path(table.getParent(), "draft.conf"),
              text.getBytes(UTF_8),
              Map.of(),
              console.secrets());
      List<DomainTable> tables =
          job.tables().stream()
              .map(
                  one ->
                      one.domainTable(
                          (input, wanted) ->
                              console.lightReader(source).open(input, wanted).table()))
              .toList();
      Supplier<List<FitRecord>> fits =
          () ->
              job.models().values().stream()
                  .flatMap(model -> Stream.ofNullable(console.hadoopFiles().model(model).fit()))
                  .toList();
      LoadedDomains.load(
              new LoadedDomains.Request(
                  tables, job.requireTarget(), false, List.of(), List.of(), fits),
              job.settings(),
              scope,
              new Progress(line -> {}))
          .target(job.requireTarget(), job.settings());
      return Optional.empty();
    } catch (RuntimeException failure) {
      return Optional.of(Refusal.behind(failure).orElseThrow(() -> failure).reason());
    }
  }
}
