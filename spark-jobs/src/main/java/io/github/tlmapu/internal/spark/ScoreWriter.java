package io.github.tlmapu.internal.spark;

import io.github.tlmapu.internal.files.Address;
import io.github.tlmapu.internal.files.Places;
import io.github.tlmapu.internal.files.Publication;
import io.github.tlmapu.internal.score.Scorer;
import io.github.tlmapu.internal.score.Scoring;
import io.github.tlmapu.internal.shard.Iterators;
import io.github.tlmapu.internal.shard.Shards;
import io.github.tlmapu.internal.support.Refusal;
import io.github.tlmapu.internal.table.Field;
import io.github.tlmapu.internal.table.Numbers;
import io.github.tlmapu.internal.text.CsvText;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Writes scores to a file, a folder, a catalog table or a database. */
public final class ScoreWriter {
  private ScoreWriter() {}

  public static boolean isOneFile(Address output) {
    Path path = output.path();
    return path != null
        && (output.format() == null
            ? path.getName().toLowerCase(Locale.ROOT).endsWith(".csv")
            : output.format().equalsIgnoreCase("csv"));
  }

  /**
   * A path is staged, and appears when the publication is committed. A table is replaced here and
   * now.
   */
  public static void write(
      SparkContext spark,
      Places places,
      Scoring scoring,
      Map<Field, StructField> types,
      Address output,
      Publication publication) {
    StructType schema = schema(scoring.scorer(), types);
    Path path = output.path();
    long rows = scoring.census().rows();
    if (path != null && isOneFile(output)) {
      Shards<String> text = scoring.batches().map(ScoreWriter::lines);
      new CsvWriter(spark, places, publication)
          .write(path, List.of(schema.fieldNames()), text, rows);
      return;
    }
    JavaRDD<Row> cells = SparkShards.toRdd(scoring.batches(), ScoreWriter::rows);
    Dataset<Row> frame = Sessions.sql().createDataFrame(cells, schema);
    SparkShards.described(
        spark,
        "Write " + output.name(),
        () -> {
          save(frame, output, rows, publication);
          return frame;
        });
  }

  private static void save(Dataset<Row> frame, Address output, long rows, Publication publication) {
    if (output.table() != null) {
      CatalogTable.replace(frame, output, rows);
    } else if (output.path() == null && output.isJdbc()) {
      JdbcTable.replace(frame, output, rows);
    } else {
      DataFrameWriter<Row> writer =
          frame
              .write()
              .format(Objects.toString(output.format(), "parquet"))
              .options(output.options());
      if (output.path() == null) {
        writer.mode(SaveMode.Overwrite).save();
      } else {
        writer.save(publication.stage(output.path(), true).toString());
      }
    }
  }

  private static String lines(Scorer.Scored batch) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < batch.rows(); i++) {
      int row = i;
      text.append(
          CsvText.line(
              batch.columns().stream()
                  .map(
                      column ->
                          column instanceof Numbers numbers && !Double.isNaN(numbers.values()[row])
                              ? (Object) numbers.values()[row]
                              : column.text(row))
                  .toList()));
    }
    return text.toString();
  }

  private static Iterator<Row> rows(Scorer.Scored batch) {
    return Iterators.map(
        IntStream.range(0, batch.rows()).iterator(),
        i -> RowFactory.create(batch.row(i).toArray()));
  }

  private static StructType schema(Scorer scorer, Map<Field, StructField> types) {
    StructType schema = new StructType();
    for (Field field : scorer.options().carried()) {
      StructField original = types.get(field);
      schema =
          schema.add(field.name(), original == null ? DataTypes.StringType : original.dataType());
    }
    for (Scorer.Output column : scorer.outputs()) {
      schema =
          schema.add(
              column.name(),
              switch (column.kind()) {
                case NUMBER -> DataTypes.DoubleType;
                case WHOLE -> DataTypes.LongType;
                case TEXT -> DataTypes.StringType;
              });
    }
    return schema;
  }

  /** A table with no probability in it is somebody else's. */
  static void requireScores(Address output, List<String> columns) {
    if (columns.stream().noneMatch("probability"::equalsIgnoreCase)) {
      throw Refusal.usage(
          "Cannot write "
              + output.name()
              + ": it exists and does not hold scores. Choose another name, or drop it yourself.");
    }
  }

  static void requireAll(Address output, long written, long rows) {
    if (written != rows) {
      throw new IllegalStateException(
          "Cannot write "
              + output.name()
              + ": "
              + written
              + " rows were staged where "
              + rows
              + " were scored. The table is as it was; run again.");
    }
  }
}
