package io.github.tlmapu.internal.edge.read;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Words;
import io.github.tlmapu.internal.base.shard.Scope;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.storage.Storage;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.Field;
import io.github.tlmapu.internal.data.table.Intake;
import io.github.tlmapu.internal.data.table.Table;
import io.github.tlmapu.internal.data.table.Wanted;
import io.github.tlmapu.internal.data.text.Containers;
import io.github.tlmapu.internal.data.text.Cut;
import io.github.tlmapu.internal.data.text.Slicer;
import io.github.tlmapu.internal.data.text.TextPlanner;
import io.github.tlmapu.internal.data.text.TextTable;
import io.github.tlmapu.internal.edge.files.Address;
import io.github.tlmapu.internal.edge.files.Listing;
import io.github.tlmapu.internal.edge.files.Places;
import io.github.tlmapu.internal.edge.spark.HadoopStorage;
import io.github.tlmapu.internal.edge.spark.Sessions;
import io.github.tlmapu.internal.edge.spark.SparkShards;
import io.github.tlmapu.internal.edge.spark.Tuning;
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
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/**
 * The one reader behind every command. Text goes through our own checks, and the rest through
 * Spark.
 */
public final class TableReader {
  private static final String SLICE_BYTES = "spark.tlmapu.sliceBytes";
  private static final long LEAST_SLICE = 4 << 20;
  private static final long MOST_SLICE = 64 << 20;

  /** An open table, and the Spark types of its columns where it has any. */
  public record Opened(Table table, Map<Field, StructField> types) {}

  private final SparkContext spark;
  private final Places places;
  private final HadoopStorage storage;

  public TableReader(SparkContext spark, Places places, Scope scope) {
    this.spark = spark;
    this.places = places;
    storage = HadoopStorage.of(spark, places, scope);
  }

  /** A table's files, with what is in its archives, and their format. */
  private record Files(List<Storage.Entry> entries, String format, Intake intake) {}

  public Opened open(Source source, Wanted wanted) {
    Address address = source.address();
    Optional<SqlFilter> filter =
        Optional.ofNullable(source.where()).map(where -> new SqlFilter(address.name(), where));
    Set<String> filterWords = filter.map(SqlFilter::words).orElse(Set.of());
    Intake asked =
        new Intake(
            List.of(),
            Map.of(),
            List.of(),
            List.of(),
            filter.isPresent() || !address.options().isEmpty());
    if (!Formats.isInFiles(address)) {
      return typed(
          source,
          wanted,
          List.of(
              frame(address, wanted.all().stream().map(Field::key).collect(Collectors.toSet()))),
          filter,
          asked);
    }
    Files files = files(source);
    if (Formats.isColumnar(files.format())) {
      ColumnarParts parts = parts(address, files);
      wanted.among(address.name(), List.of(parts.schema().fieldNames()));
      Set<String> keys =
          Stream.concat(wanted.all().stream().map(Field::key), filterWords.stream())
              .collect(Collectors.toSet());
      return typed(
          source,
          wanted,
          opening(address, () -> parts.frames(keys)),
          filter,
          asked.and(files.intake()).and(parts.intake(keys)));
    }
    TextTable planned =
        planner(source, files).plan(textFormat(files), wanted, filterWords, source.badRows());
    Shards<Cut> cuts = planned.cuts(SparkShards.cluster(spark));
    Shards<Batch> batches =
        planned.batches(filter.map(where -> where.apply(cuts, planned.filterTypes())).orElse(cuts));
    return new Opened(
        new Table(
            address.name(),
            batches,
            planned.fields(),
            source.badRows(),
            asked.and(files.intake()).and(planned.intake())),
        Map.of());
  }

  /** The frames have the same columns, though perhaps of different types. */
  private static Opened typed(
      Source source,
      Wanted wanted,
      List<Dataset<Row>> frames,
      Optional<SqlFilter> filter,
      Intake intake) {
    String name = source.address().name();
    Map<Field, StructField> types = new LinkedHashMap<>();
    for (Dataset<Row> frame : frames) {
      Frames.resolve(name, frame.schema(), wanted)
          .forEach(
              (field, column) ->
                  types.merge(
                      field,
                      column,
                      (first, later) ->
                          DataTypes.createStructField(
                              first.name(),
                              CarriedTypes.common(first.dataType(), later.dataType()),
                              true)));
    }
    List<Shards<Batch>> parts = new ArrayList<>();
    for (Dataset<Row> frame : frames) {
      Shards<Batch> batches =
          Frames.table(
                  name,
                  filter.map(where -> where.apply(frame)).orElse(frame),
                  wanted,
                  source.text(),
                  source.badRows())
              .batches();
      for (Map.Entry<Field, StructField> own :
          Frames.resolve(name, frame.schema(), wanted).entrySet()) {
        DataType common = requireNonNull(types.get(own.getKey())).dataType();
        if (own.getKey().form() == Field.Form.VERBATIM
            && !own.getValue().dataType().equals(common)) {
          batches = CarriedTypes.convert(batches, own.getKey(), common);
        }
      }
      parts.add(batches);
    }
    return new Opened(
        new Table(
            name,
            parts.get(0).union(parts.subList(1, parts.size())),
            List.copyOf(types.keySet()),
            source.badRows(),
            intake),
        types);
  }

  /** Every column that could be a feature: vectors as vectors, and the others as text. */
  public List<Field> columns(Source source, String known) {
    Address address = source.address();
    Files files = Formats.isInFiles(address) ? files(source) : null;
    if (files != null && !Formats.isColumnar(files.format())) {
      TextPlanner.Format format = textFormat(files);
      return planner(source, files).columns(format, known).stream()
          .filter(name -> !name.isEmpty())
          .map(
              name ->
                  format == TextPlanner.Format.LIBSVM && name.equals("features")
                      ? new Field(name, Field.Form.VECTOR)
                      : Field.level(name))
          .toList();
    }
    return Stream.of(
            (files == null ? frame(address, Set.of()).schema() : parts(address, files).schema())
                .fields())
        .flatMap(
            column ->
                Stream.of(Field.Form.LEVEL, Field.Form.VECTOR)
                    .filter(form -> Extractor.accepts(form, column.dataType()))
                    .map(form -> new Field(column.name(), form)))
        .toList();
  }

  private Files files(Source source) {
    Listing listing = Listing.of(places, requireNonNull(source.address().path()));
    String outer = Formats.of(source.address(), storage, listing.files().get(0));
    if (Formats.isColumnar(outer)) {
      return new Files(listing.files(), outer, listing.intake());
    }
    Containers opened = Containers.open(storage, listing.files(), source.text());
    String inner =
        opened.entries().get(0).member() instanceof Storage.Sheet
            ? "csv"
            : Formats.of(source.address(), storage, opened.entries().get(0));
    if (Formats.isColumnar(inner)) {
      throw Refusal.data(
          "Cannot read "
              + opened.entries().get(0).name()
              + ": "
              + inner
              + " cannot be read inside an archive. Unpack it first.");
    }
    return new Files(opened.entries(), inner, listing.intake().and(opened.intake()));
  }

  private ColumnarParts parts(Address address, Files files) {
    return new ColumnarParts(address, files.format(), files.entries(), places.conf());
  }

  private static TextPlanner.Format textFormat(Files files) {
    return Words.choice(TextPlanner.Format.class, "format", files.format());
  }

  private TextPlanner planner(Source source, Files files) {
    if (!source.address().options().isEmpty()) {
      throw Refusal.usage(
          "Invalid options for "
              + source.address().name()
              + ": "
              + Words.list(source.address().options().keySet())
              + ". Text is not read by Spark's reader; set separator, encoding, decimal, missing or columns.");
    }
    long even =
        files.entries().stream().mapToLong(Storage.Entry::length).sum() / spark.defaultParallelism()
            + 1;
    long slice =
        Math.max(
            1, Tuning.limit(spark, SLICE_BYTES, Math.max(LEAST_SLICE, Math.min(MOST_SLICE, even))));

    return new TextPlanner(
        new Slicer(SparkShards.cluster(spark), storage, files.entries(), slice), source.text());
  }

  private Dataset<Row> frame(Address address, Set<String> keys) {
    return opening(
        address, () -> address.isJdbc() ? JdbcSource.load(address, keys) : load(address));
  }

  private <T> T opening(Address address, Supplier<T> work) {
    try {
      return SparkShards.described(spark, "Find the columns of " + address.name(), work);
    } catch (Exception e) {
      Refusal.throwIfBehind(e);
      throw Refusal.data(
          "Cannot read "
              + address.name()
              + ": "
              + Words.cause(e)
              + " Check that it exists, is whole, and is of the format given.");
    }
  }

  private Dataset<Row> load(Address address) {
    DataFrameReader reader = Sessions.sql().read().options(address.options());
    if (address.table() != null) {
      return reader.table(address.table());
    }
    reader = reader.format(requireNonNull(address.format()));
    if (address.path() == null) {
      return reader.load();
    }
    Path path = places.qualify(address.path());
    return reader.load(
        places.status(path).isPresent() ? ColumnarParts.literal(path) : path.toString());
  }
}
