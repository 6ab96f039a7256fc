package io.github.tlmapu.internal.edge.read;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.base.shard.ResourceScope;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.storage.Storage;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.Evidence;
import io.github.tlmapu.internal.data.table.FileAccount;
import io.github.tlmapu.internal.data.table.OpenTable;
import io.github.tlmapu.internal.data.table.ReadRequest;
import io.github.tlmapu.internal.data.text.LinePlanner;
import io.github.tlmapu.internal.data.text.SelectedRow;
import io.github.tlmapu.internal.data.text.TextPlanner;
import io.github.tlmapu.internal.data.text.TextTable;
import io.github.tlmapu.internal.data.text.layout.ArchiveContents;
import io.github.tlmapu.internal.data.text.layout.FileSlicer;
import io.github.tlmapu.internal.data.text.layout.TextOptions;
import io.github.tlmapu.internal.edge.files.FileListing;
import io.github.tlmapu.internal.edge.files.HadoopFiles;
import io.github.tlmapu.internal.edge.files.LocalStorage;
import io.github.tlmapu.internal.edge.files.TableAddress;
import io.github.tlmapu.internal.edge.spark.HadoopStorage;
import io.github.tlmapu.internal.edge.spark.SparkLimits;
import io.github.tlmapu.internal.edge.spark.SparkSessions;
import io.github.tlmapu.internal.edge.spark.SparkShards;
import io.github.tlmapu.internal.model.WantedColumn;
import io.github.tlmapu.internal.model.cell.CellForm;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;

/**
 * The one reader behind every command. Text goes through our own checks, and the rest through
 * Spark. Its SQL takes seconds to start, but a Parquet reader of our own would have to repeat its
 * encodings, dates and filters.
 */
public final class TableReader {
  private static final String SLICE_BYTES = "spark.tlmapu.sliceBytes";
  private static final long LEAST_SLICE = 4 << 20;
  private static final long MOST_SLICE = 64 << 20;

  /** An open table, and the Spark types of its columns where it has any. */
  public record Opened(OpenTable table, Map<WantedColumn, StructField> types) {}

  /** Beyond this much text, holding it all in one JVM at once would be a risk. */
  private static final long MOST_ON_THREADS = 32 << 20;

  private final Shards<?> cluster;
  private final Storage storage;
  private final HadoopFiles hadoopFiles;
  private final Optional<SparkContext> spark;

  public TableReader(SparkContext spark, HadoopFiles hadoopFiles, ResourceScope scope) {
    this(
        SparkShards.cluster(spark),
        HadoopStorage.of(SparkShards.cluster(spark), hadoopFiles, scope),
        hadoopFiles,
        Optional.of(spark));
  }

  private TableReader(
      Shards<?> cluster, Storage storage, HadoopFiles hadoopFiles, Optional<SparkContext> spark) {
    this.cluster = cluster;
    this.storage = storage;
    this.hadoopFiles = hadoopFiles;
    this.spark = spark;
  }

  /** A reader that needs no Spark, if the table is a little local text with no filter. */
  public static Optional<TableReader> onThreads(
      TableInput source, HadoopFiles hadoopFiles, Shards<?> threads) {
    TableAddress address = new LakeTables(hadoopFiles).resolve(source.address());
    if (source.where() != null
        || !FormatDetection.isInFiles(address)
        || !"file".equals(requireNonNull(address.path()).toUri().getScheme())) {
      return Optional.empty();
    }
    List<Storage.Entry> files = FileListing.of(hadoopFiles, requireNonNull(address.path())).files();
    // What is not plainly text may be packed.
    long size =
        files.stream()
            .mapToLong(
                file ->
                    file.length() * (file.name().matches("(?i).*\\.([ctp]sv|txt|jsonl?)") ? 1 : 5))
            .sum();
    Storage local = new LocalStorage();
    if (size > MOST_ON_THREADS
        || FormatDetection.isColumnar(FormatDetection.of(address, local, files.get(0)))) {
      return Optional.empty();
    }
    return Optional.of(new TableReader(threads, local, hadoopFiles, Optional.empty()));
  }

  /** A table's files, with what is in its archives, and their format. */
  private record Files(List<Storage.Entry> entries, String format, FileAccount fileAccount) {}

  public Opened open(TableInput source, ReadRequest wanted) {
    if (wanted.evidence() == Evidence.OWN_ROW && source.where() != null) {
      throw new IllegalStateException(
          "A SQL filter surveys its columns, so a private fit cannot have one");
    }
    TableAddress address = new LakeTables(hadoopFiles).resolve(source.address());
    TextOptions declared = source.text().orDecimal(wanted.rules().decimal());
    Optional<SqlFilter> filter =
        Optional.ofNullable(source.where())
            .map(where -> new SqlFilter(address.name(), new Condition(where), wanted, declared));
    Set<String> filterWords = filter.map(SqlFilter::words).orElse(Set.of());
    Set<String> keys =
        Stream.concat(wanted.all().stream().map(WantedColumn::key), filterWords.stream())
            .collect(Collectors.toSet());
    FileAccount asked =
        new FileAccount(
            List.of(),
            Map.of(),
            List.of(),
            List.of(),
            filter.isPresent() || !address.options().isEmpty());
    if (!FormatDetection.isInFiles(address)) {
      return typed(source, wanted, List.of(frame(address, keys)), filter, asked);
    }
    Files files = files(source, declared);
    if (FormatDetection.isColumnar(files.format())) {
      ColumnarParts parts = parts(address, files);
      parts.requireUnits(wanted.among(address.name(), List.of(parts.schema().fieldNames())));

      return typed(
          source,
          wanted,
          opening(address, () -> parts.frames(keys)),
          filter,
          asked.and(files.fileAccount()).and(parts.fileAccount(keys)));
    }
    // Only the cells of a CSV file can show that it has another mark than the model's own data.
    boolean provesMark =
        textFormat(files) == TextPlanner.Format.CSV && !files.entries().get(0).isSheet();
    if (wanted.evidence() == Evidence.OWN_ROW
        && files.format().equals("json")
        && address.format() == null
        && !files.entries().get(0).name().matches("(?i).*\\.(jsonl?|ndjson)(\\.\\w+)?")) {
      throw Refusal.usage(
          "Cannot read %s privately: only its first row shows that it is JSON. Set format = json.",
          address.name());
    }
    FileSlicer slicer = slicer(source, files);
    TextTable planned =
        switch (wanted.evidence()) {
          case WHOLE_TABLE ->
              new TextPlanner(slicer, provesMark ? source.text() : declared)
                  .plan(textFormat(files), wanted, filterWords, source.badRows());
          case OWN_ROW ->
              new LinePlanner(slicer, declared).plan(textFormat(files), wanted, source.badRows());
        };
    Shards<SelectedRow> selections = planned.selections(cluster);
    Shards<Batch> batches =
        planned.batches(filter.map(where -> where.apply(selections, planned)).orElse(selections));
    return new Opened(
        new OpenTable(
            address.name(),
            batches,
            planned.fields(),
            source.badRows(),
            asked.and(files.fileAccount()).and(planned.fileAccount())),
        Map.of());
  }

  /** The frames have the same columns, though perhaps of different types. */
  private static Opened typed(
      TableInput source,
      ReadRequest wanted,
      List<Dataset<Row>> frames,
      Optional<SqlFilter> filter,
      FileAccount fileAccount) {
    String name = source.address().name();
    Map<WantedColumn, StructField> types = new LinkedHashMap<>();
    for (Dataset<Row> frame : frames) {
      DataFrameTables.resolve(name, frame.schema(), wanted)
          .forEach((field, column) -> types.merge(field, column, CarriedTypes::common));
    }
    List<Shards<Batch>> parts = new ArrayList<>();
    for (Dataset<Row> frame : frames) {
      Shards<Batch> batches =
          DataFrameTables.table(
                  name,
                  filter.map(where -> where.apply(frame)).orElse(frame),
                  wanted,
                  source.text(),
                  source.badRows())
              .batches();
      for (Map.Entry<WantedColumn, StructField> own :
          DataFrameTables.resolve(name, frame.schema(), wanted).entrySet()) {
        DataType common = requireNonNull(types.get(own.getKey())).dataType();
        if (own.getKey().form() == CellForm.CARRIED && !own.getValue().dataType().equals(common)) {
          batches = CarriedTypes.convert(batches, own.getKey(), common);
        }
      }
      parts.add(batches);
    }
    return new Opened(
        new OpenTable(
            name,
            parts.get(0).union(parts.subList(1, parts.size())),
            List.copyOf(types.keySet()),
            source.badRows(),
            fileAccount),
        types);
  }

  /** Every column that could be a feature: vectors as vectors, and the others as text. */
  public List<WantedColumn> columns(TableInput source, String known) {
    TableAddress address = new LakeTables(hadoopFiles).resolve(source.address());
    Files files = FormatDetection.isInFiles(address) ? files(source, source.text()) : null;
    if (files != null && !FormatDetection.isColumnar(files.format())) {
      TextPlanner.Format format = textFormat(files);
      return new TextPlanner(slicer(source, files), source.text())
          .columns(format, known).stream()
              .filter(name -> !name.isEmpty())
              .map(
                  name ->
                      format == TextPlanner.Format.LIBSVM && name.equals("features")
                          ? new WantedColumn(name, CellForm.VECTOR)
                          : WantedColumn.level(name))
              .toList();
    }
    return Stream.of(
            (files == null ? frame(address, Set.of()).schema() : parts(address, files).schema())
                .fields())
        .flatMap(
            column ->
                Stream.of(CellForm.LEVEL, CellForm.VECTOR)
                    .filter(form -> ColumnExtractor.accepts(form, column.dataType()))
                    .limit(1)
                    .map(form -> new WantedColumn(column.name(), form)))
        .toList();
  }

  private Files files(TableInput source, TextOptions options) {
    FileListing listing = FileListing.of(hadoopFiles, requireNonNull(source.address().path()));
    String outer = FormatDetection.of(source.address(), storage, listing.files().get(0));
    if (FormatDetection.isColumnar(outer)) {
      return new Files(listing.files(), outer, listing.fileAccount());
    }
    ArchiveContents opened = ArchiveContents.open(storage, listing.files(), options);
    String inner =
        opened.entries().get(0).member() instanceof Storage.Sheet
            ? "csv"
            : FormatDetection.of(source.address(), storage, opened.entries().get(0));
    if (FormatDetection.isColumnar(inner)) {
      throw Refusal.data(
          "Cannot read %s: %s cannot be read inside an archive. Unpack it first.",
          opened.entries().get(0).name(), inner);
    }
    return new Files(opened.entries(), inner, listing.fileAccount().and(opened.fileAccount()));
  }

  private ColumnarParts parts(TableAddress address, Files files) {
    return new ColumnarParts(address, files.format(), files.entries(), hadoopFiles.conf());
  }

  private static TextPlanner.Format textFormat(Files files) {
    return Wording.choice(TextPlanner.Format.class, "format", files.format());
  }

  private FileSlicer slicer(TableInput source, Files files) {
    if (!source.address().options().isEmpty()) {
      throw Refusal.usage(
          "Invalid options for %s: %s. Text is not read by Spark's reader; set separator, encoding, decimal, missing or columns.",
          source.address().name(), Wording.list(source.address().options().keySet()));
    }
    long even =
        files.entries().stream().mapToLong(Storage.Entry::length).sum() / cluster.parallelism() + 1;
    long usual = Math.max(LEAST_SLICE, Math.min(MOST_SLICE, even));
    long slice =
        spark
            .map(context -> Math.max(1, SparkLimits.limit(context, SLICE_BYTES, usual)))
            .orElse(usual);
    return new FileSlicer(cluster, storage, files.entries(), slice);
  }

  private Dataset<Row> frame(TableAddress address, Set<String> keys) {
    return opening(address, () -> address.isJdbc() ? JdbcInput.load(address, keys) : load(address));
  }

  private <T> T opening(TableAddress address, Supplier<T> work) {
    try {
      return SparkShards.described(
          spark.orElseThrow(), "Find the columns of " + address.name(), work);
    } catch (Exception e) {
      Refusal.throwIfBehind(e);
      throw Refusal.data(
          "Cannot read %s: %s Check that it exists, is whole, and is of the format given.",
          address.name(), Wording.cause(e));
    }
  }

  private Dataset<Row> load(TableAddress address) {
    DataFrameReader reader = SparkSessions.sql().read().options(address.options());
    if (address.table() != null) {
      return reader.table(address.table());
    }
    reader = reader.format(requireNonNull(address.format()));
    if (address.path() == null) {
      return reader.load();
    }
    Path path = hadoopFiles.qualify(address.path());
    if ("iceberg".equalsIgnoreCase(address.format())) {
      SparkSessions.spareIcebergHive(path);
    }
    return reader.load(
        hadoopFiles.status(path).isPresent() ? ColumnarParts.literal(path) : path.toString());
  }

  /** In JSON, it is the rows that say which columns there are. */
  public boolean hasHeader(TableInput source) {
    return !files(source, source.text()).format().equals("json");
  }
}
