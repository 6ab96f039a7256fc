package io.github.tlmapu.internal.edge.write;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.apply.score.BatchScorer;
import io.github.tlmapu.internal.apply.score.ScoreOptions;
import io.github.tlmapu.internal.apply.score.ScoredPortfolio;
import io.github.tlmapu.internal.base.CsvText;
import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.base.shard.Iterators;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.storage.FolderNames;
import io.github.tlmapu.internal.edge.files.HadoopFiles;
import io.github.tlmapu.internal.edge.files.Publication;
import io.github.tlmapu.internal.edge.files.TableAddress;
import io.github.tlmapu.internal.edge.read.DataFrameTables;
import io.github.tlmapu.internal.edge.spark.SparkSessions;
import io.github.tlmapu.internal.edge.spark.SparkShards;
import io.github.tlmapu.internal.model.WantedColumn;
import io.github.tlmapu.internal.model.column.BatchColumn;
import io.github.tlmapu.internal.model.column.NumberColumn;
import io.github.tlmapu.internal.model.file.ModelFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Writes scores to a file, a folder, a catalog table or a database. */
public final class ScoreWriter {
  private ScoreWriter() {}

  public static boolean isOneFile(TableAddress output) {
    Path path = output.path();
    return path != null
        && (output.format() == null
            ? path.getName().toLowerCase(Locale.ROOT).endsWith(".csv")
            : output.format().equalsIgnoreCase("csv"));
  }

  /**
   * Refuses, before any work, a table that may not or cannot be replaced. {@code columns} need not
   * list the contributions.
   */
  public static void checkTable(
      Supplier<SparkContext> spark,
      TableAddress output,
      List<TableAddress> read,
      List<String> columns) {
    if (output.isJdbc()) {
      JdbcTable.check(output, read, columns);
    } else if (output.table() != null) {
      requireNonNull(spark.get());
      CatalogTable.check(output, read, columns);
    } else {
      for (TableAddress input : read) {
        if (output.isSameConnector(input)) {
          throw replacesInput(output, input);
        }
      }
    }
  }

  /** Refuses columns that would give a folder to every loan, or that the scores lack. */
  public static void checkPartitions(
      TableAddress output, List<String> partitionBy, ScoreOptions options) {
    if (!partitionBy.isEmpty() && (output.path() == null || isOneFile(output))) {
      throw Refusal.usage(
          "Invalid partition-by: %s is not a folder of files. Write to a Parquet folder, or leave the option out.",
          output.name());
    }
    List<String> allowed = new ArrayList<>(options.keep());
    allowed.addAll(options.grades().isEmpty() ? List.of() : List.of("grade"));
    allowed.addAll(options.threshold() == null ? List.of() : List.of("flag"));
    allowed.removeIf(
        name -> options.id() != null && MatchKeys.name(name).equals(MatchKeys.name(options.id())));
    for (String column : partitionBy) {
      if (column.startsWith("_") || column.startsWith(".")) {
        throw Refusal.usage(
            "Invalid partition-by: %s. Other tools skip a folder whose name starts so, and would find no scores. Rename the column.",
            Wording.quote(column));
      }
      if (!allowed.remove(column)) {
        throw Refusal.usage(
            "Invalid partition-by: %s. Name a column once, spelled as in `keep` and other than the id, or else the scores' grade or flag.",
            Wording.quote(column));
      }
    }
  }

  /** The scores are staged, and appear when the publication is committed. */
  public static void write(
      Supplier<SparkContext> spark,
      HadoopFiles hadoopFiles,
      ScoredPortfolio scoring,
      Map<WantedColumn, StructField> types,
      TableAddress output,
      List<String> partitionBy,
      Publication publication) {
    Path path = output.path();
    long rows = scoring.counts().rows();
    if (path != null && isOneFile(output)) {
      Shards<String> text = scoring.batches().map(ScoreWriter::lines);
      ModelFile file = scoring.scorer().file();
      List<String> header =
          scoring
              .scorer()
              .options()
              .columnNames(file.model().features(), file.rules(), file.scale());
      new CsvWriter(hadoopFiles, publication).write(path, header, text, rows);
      return;
    }
    JavaRDD<Row> cells = SparkShards.toRdd(scoring.batches(), ScoreWriter::rows);
    Dataset<Row> frame =
        SparkSessions.sql().createDataFrame(cells, schema(scoring.scorer(), types));
    SparkShards.described(
        spark.get(),
        "Write " + output.name(),
        () -> {
          save(frame, output, partitionBy, rows, publication);
          return frame;
        });
  }

  private static void save(
      Dataset<Row> frame,
      TableAddress output,
      List<String> partitionBy,
      long rows,
      Publication publication) {
    if (output.table() != null) {
      publication.add(CatalogTable.stage(frame, output, rows));
    } else if (output.path() == null && output.isJdbc()) {
      publication.add(JdbcTable.stage(frame, output, rows));
    } else {
      DataFrameWriter<Row> writer =
          withOneKindOfGap(frame, partitionBy)
              .write()
              .format(Objects.toString(output.format(), "parquet"))
              .options(output.options());
      if (output.path() == null) {
        publication.add(inOneStep(output, () -> writer.mode(SaveMode.Overwrite).save()));
      } else {
        (partitionBy.isEmpty() ? writer : writer.partitionBy(partitionBy.toArray(String[]::new)))
            .save(publication.stage(output.path(), true).toString());
      }
    }
  }

  /**
   * A table from Hive may spell a gap as its folder does, and Spark cannot write that folder twice.
   */
  private static Dataset<Row> withOneKindOfGap(Dataset<Row> frame, List<String> partitionBy) {
    Dataset<Row> alike = frame;
    for (String name : partitionBy) {
      Column cell = DataFrameTables.column(name);
      alike =
          alike.withColumn(
              name,
              functions.when(cell.cast(DataTypes.StringType).notEqual(FolderNames.NO_VALUE), cell));
    }
    return alike;
  }

  private static String lines(BatchScorer.Scored batch) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < batch.rows(); i++) {
      for (BatchColumn column : batch.columns()) {
        text.append(
                CsvText.of(
                    column instanceof NumberColumn numbers && !Double.isNaN(numbers.values()[i])
                        ? (Object) numbers.values()[i]
                        : column.text(i)))
            .append(',');
      }
      text.setCharAt(text.length() - 1, '\n');
    }
    return text.toString();
  }

  private static Iterator<Row> rows(BatchScorer.Scored batch) {
    return Iterators.map(Arrays.asList(batch.cells()).iterator(), RowFactory::create);
  }

  private static StructType schema(BatchScorer scorer, Map<WantedColumn, StructField> types) {
    StructType schema = new StructType();
    for (WantedColumn field : scorer.options().carried()) {
      StructField original = types.get(field);
      schema =
          schema.add(field.name(), original == null ? DataTypes.StringType : original.dataType());
    }
    for (BatchScorer.Output column : scorer.outputs()) {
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

  static boolean isScore(String column) {
    return column.matches("(?i)probability|percentile");
  }

  /** A table with no score in it is somebody else's. */
  static void requireScores(TableAddress output, List<String> columns) {
    if (columns.stream().noneMatch(ScoreWriter::isScore)) {
      throw Refusal.usage(
          "Cannot write %s: it exists and does not hold scores. Choose another name, or drop it yourself.",
          output.name());
    }
  }

  static Refusal replacesInput(TableAddress output, TableAddress input) {
    return Refusal.usage(
        "Cannot write %s: it would replace the input %s. Choose another output.",
        output.name(), input.name());
  }

  static void refuseLoss(TableAddress output, List<String> lost) {
    if (!lost.isEmpty()) {
      throw Refusal.usage(
          "Cannot write %s: replacing its rows would empty %s, which this run does not write. "
              + "Choose another table, drop those columns, or fill them with `keep`.",
          output.name(), Wording.list(lost));
    }
  }

  /** The names among {@code existing} that a run with these columns does not write. */
  static List<String> unwritten(List<String> existing, List<String> columns) {
    // Before a fit, it is not known which features will have contributions.
    boolean open =
        columns.contains("eta")
            && columns.stream().noneMatch(name -> name.startsWith("contribution_"));
    return existing.stream()
        .filter(
            name ->
                columns.stream().noneMatch(name::equalsIgnoreCase)
                    && !(open && MatchKeys.name(name).startsWith("contribution_")))
        .toList();
  }

  /** For a store that has no need of staging, or no means. */
  static Publication.StagedTable inOneStep(TableAddress output, Runnable write) {
    return new Publication.StagedTable() {
      @Override
      public void swap() {
        try {
          write.run();
        } catch (Exception e) {
          throw failure(output, e, "Run again.");
        }
      }

      @Override
      public void close() {}
    };
  }

  static Refusal failure(TableAddress output, Exception e, String remedy) {
    return Refusal.behind(e)
        .orElse(
            Refusal.failure(
                "Cannot write %s: %s%s",
                output.name(), Wording.cause(e).replaceFirst("\\.?$", ". "), remedy));
  }

  static void requireAll(TableAddress output, long written, long rows) {
    if (written != rows) {
      throw Refusal.failure(
          "Cannot write %s: %s rows were staged where %s were scored. The table is as it was; run again.",
          output.name(), written, rows);
    }
  }
}
