package io.github.tlmapu.internal.spark;

import io.github.tlmapu.internal.files.Address;
import io.github.tlmapu.internal.files.Places;
import io.github.tlmapu.internal.files.Source;
import io.github.tlmapu.internal.shard.Scope;
import io.github.tlmapu.internal.shard.Shards;
import io.github.tlmapu.internal.support.Refusal;
import io.github.tlmapu.internal.support.Words;
import io.github.tlmapu.internal.table.Batch;
import io.github.tlmapu.internal.table.Field;
import io.github.tlmapu.internal.table.Table;
import io.github.tlmapu.internal.table.Wanted;
import io.github.tlmapu.internal.text.Cut;
import io.github.tlmapu.internal.text.Slicer;
import io.github.tlmapu.internal.text.Storage;
import io.github.tlmapu.internal.text.TextPlanner;
import io.github.tlmapu.internal.text.TextTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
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

  public Opened open(Source source, Wanted wanted) {
    Address address = source.address();
    List<FileStatus> files = Formats.files(places, address);
    Optional<TextPlanner.Format> text = Formats.text(places, address, files);
    Optional<SqlFilter> filter =
        Optional.ofNullable(source.where()).map(where -> new SqlFilter(address.name(), where));
    if (text.isEmpty()) {
      Dataset<Row> whole = frame(address, files);
      Dataset<Row> frame = filter.map(where -> where.apply(whole)).orElse(whole);
      return new Opened(
          Frames.table(address.name(), frame, wanted, source.text(), source.badRows()),
          Frames.resolve(address.name(), frame.schema(), wanted));
    }
    TextTable planned =
        planner(source, files)
            .plan(
                text.get(),
                wanted,
                filter.map(SqlFilter::words).orElse(Set.of()),
                source.badRows());
    Shards<Cut> cuts = planned.cuts(SparkShards.cluster(spark));
    Shards<Batch> batches =
        planned.batches(filter.map(where -> where.apply(cuts, planned.filterTypes())).orElse(cuts));
    return new Opened(
        new Table(address.name(), batches, planned.fields(), source.badRows(), planned.notes()),
        Map.of());
  }

  /** Every column that could be a feature: vectors as vectors, and the others as text. */
  public List<Field> columns(Source source, String known) {
    List<FileStatus> files = Formats.files(places, source.address());
    Optional<TextPlanner.Format> text = Formats.text(places, source.address(), files);
    if (text.isPresent()) {
      return planner(source, files).columns(text.get(), known).stream()
          .filter(name -> !name.isEmpty())
          .map(
              name ->
                  text.get() == TextPlanner.Format.LIBSVM && name.equals("features")
                      ? new Field(name, Field.Form.VECTOR)
                      : Field.level(name))
          .toList();
    }
    return Stream.of(frame(source.address(), files).schema().fields())
        .flatMap(
            column ->
                Stream.of(Field.Form.LEVEL, Field.Form.VECTOR)
                    .filter(form -> Extractor.accepts(form, column.dataType()))
                    .map(form -> new Field(column.name(), form)))
        .toList();
  }

  private TextPlanner planner(Source source, List<FileStatus> files) {
    if (!source.address().options().isEmpty()) {
      throw Refusal.usage(
          "Invalid options for "
              + source.address().name()
              + ": "
              + Words.list(source.address().options().keySet())
              + ". Text is not read by Spark's reader; set separator, encoding, decimal, missing or columns.");
    }
    List<FileStatus> filled = Formats.filled(files);
    long even =
        filled.stream().mapToLong(FileStatus::getLen).sum() / spark.defaultParallelism() + 1;
    long slice =
        Math.max(
            1, Tuning.limit(spark, SLICE_BYTES, Math.max(LEAST_SLICE, Math.min(MOST_SLICE, even))));
    List<Storage.Entry> entries =
        filled.stream()
            .map(
                file ->
                    new Storage.Entry(
                        file.getPath().toUri().toString(),
                        Places.show(file.getPath()),
                        file.getLen()))
            .toList();
    return new TextPlanner(
        new Slicer(SparkShards.cluster(spark), storage, entries, slice), source.text());
  }

  private Dataset<Row> frame(Address address, List<FileStatus> files) {
    try {
      return SparkShards.described(
          spark, "Find the columns of " + address.name(), () -> load(address, files));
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

  private Dataset<Row> load(Address address, List<FileStatus> files) {
    DataFrameReader reader = Sessions.sql().read();
    if (address.table() != null) {
      return reader.options(address.options()).table(address.table());
    }
    // Left to itself, Spark takes the columns of one part for those of all.
    reader =
        (files.size() > 1 ? reader.option("mergeSchema", true) : reader)
            .options(address.options())
            .format(Formats.of(places, address, files));
    if (address.path() == null) {
      return reader.load();
    }
    String path = places.qualify(address.path()).toString();
    boolean literal = places.status(address.path()).isPresent();
    return reader.load(literal ? path.replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0") : path);
  }
}
