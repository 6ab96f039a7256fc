package io.github.tlmapu.internal.spark;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.kernel.RowWork;
import io.github.tlmapu.internal.shard.Iterators;
import io.github.tlmapu.internal.shard.Shards;
import io.github.tlmapu.internal.support.Keys;
import io.github.tlmapu.internal.support.Refusal;
import io.github.tlmapu.internal.support.Words;
import io.github.tlmapu.internal.table.BadRows;
import io.github.tlmapu.internal.table.Batch;
import io.github.tlmapu.internal.table.Field;
import io.github.tlmapu.internal.table.Screen;
import io.github.tlmapu.internal.table.Table;
import io.github.tlmapu.internal.table.Values;
import io.github.tlmapu.internal.table.Wanted;
import io.github.tlmapu.internal.text.TextOptions;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.rdd.InputFileBlockHolder;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.InputAdapter;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.WholeStageCodegenExec;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/**
 * Reads a DataFrame into batches, with no casts, so that Spark's ANSI mode cannot change a value.
 */
public final class Frames {
  private Frames() {}

  /** A column by its exact name, which may hold dots and backticks. */
  public static Column column(String name) {
    return functions.col("`" + name.replace("`", "``") + "`");
  }

  /** Finds each field in the schema, and refuses one of the wrong type. */
  public static Map<Field, StructField> resolve(String name, StructType schema, Wanted wanted) {
    List<Field> fields = wanted.among(name, List.of(schema.fieldNames()));
    Map<String, StructField> byKey = new HashMap<>();
    Stream.of(schema.fields()).forEach(column -> byKey.put(Keys.name(column.name()), column));
    Map<Field, StructField> resolved = new LinkedHashMap<>();
    for (Field field : fields) {
      StructField column = requireNonNull(byKey.get(field.key()));
      if (!Extractor.accepts(field.form(), column.dataType())) {
        String remedy =
            Extractor.isVector(column.dataType())
                ? "List it as a vector feature"
                : field.form() == Field.Form.VECTOR
                    ? "List it as numeric or categorical"
                    : "Convert it to a number or to text";
        throw Refusal.data(
            "Cannot read "
                + name
                + ": column "
                + Words.quote(column.name())
                + " is of type "
                + column.dataType().simpleString()
                + ", where a "
                + Words.spelling(field.form())
                + " is wanted. "
                + remedy
                + ".");
      }
      resolved.put(field, column);
    }
    return resolved;
  }

  public static Table table(
      String name, Dataset<?> frame, Wanted wanted, TextOptions options, BadRows badRows) {
    Map<Field, StructField> resolved = resolve(name, frame.schema(), wanted);
    // In the table's own order, so that Spark's plan is a bare scan.
    Set<StructField> used = new HashSet<>(resolved.values());
    Dataset<Row> selected =
        frame.select(
            Stream.of(frame.schema().fields())
                .filter(used::contains)
                .map(column -> column(column.name()))
                .toArray(Column[]::new));
    Recipe recipe =
        new Recipe(name, selected.schema(), new Screen(wanted, options.missing()), options);
    Optional<SparkPlan> scan = columnarScan(selected);
    Shards<Batch> batches =
        scan.isPresent()
            ? SparkShards.from(
                scan.get().executeColumnar().toJavaRDD(),
                chunks -> badRows.limit(new Packer(recipe).fromColumns(chunks)))
            : SparkShards.from(
                selected.queryExecution().toRdd().toJavaRDD(),
                rows -> badRows.limit(new Packer(recipe).fromRows(rows)));
    return new Table(name, batches, List.copyOf(resolved.keySet()), badRows, List.of());
  }

  /**
   * Parquet and ORC are read by column, as batches are stored; going through rows would transpose
   * twice.
   */
  private static Optional<SparkPlan> columnarScan(Dataset<Row> frame) {
    SparkPlan plan = frame.queryExecution().executedPlan();
    if (plan instanceof WholeStageCodegenExec stage) {
      plan = stage.child();
    }
    if (!(plan instanceof ColumnarToRowExec conversion)) {
      return Optional.empty();
    }
    return Optional.of(
        conversion.child() instanceof InputAdapter adapter ? adapter.child() : conversion.child());
  }

  /** How to turn rows of this schema into batches. */
  public record Recipe(String name, StructType schema, Screen screen, TextOptions options)
      implements Serializable {}

  /** Fills batches from one partition. */
  static final class Packer {
    private final Recipe recipe;
    private final List<Extractor> extractors = new ArrayList<>();
    private final String[] files = new String[RowWork.MOST_ROWS];
    private final Map<Integer, Screen.Flaw> flaws = new HashMap<>();

    Packer(Recipe recipe) {
      this.recipe = recipe;
      resolve(recipe.name(), recipe.schema(), recipe.screen().wanted())
          .forEach(
              (field, column) ->
                  extractors.add(
                      Extractor.of(
                          field,
                          recipe.schema().fieldIndex(column.name()),
                          column.dataType(),
                          recipe.options())));
    }

    Iterator<Batch> fromRows(Iterator<InternalRow> rows) {
      return Iterators.generate(
          () -> {
            int count = 0;
            for (; count < RowWork.MOST_ROWS && rows.hasNext(); count++) {
              InternalRow row = rows.next();
              int known = flaws.size();
              for (Extractor extractor : extractors) {
                extractor.read(row, count, flaws);
              }
              files[count] = flaws.size() > known ? currentFile() : recipe.name();
            }
            return count == 0 ? Optional.empty() : Optional.of(finish(count));
          });
    }

    Iterator<Batch> fromColumns(Iterator<ColumnarBatch> chunks) {
      return Iterators.flatMap(
          chunks,
          chunk -> {
            List<Batch> batches = new ArrayList<>();
            Arrays.fill(files, currentFile());
            for (int from = 0; from < chunk.numRows(); from += RowWork.MOST_ROWS) {
              int count = Math.min(RowWork.MOST_ROWS, chunk.numRows() - from);
              for (Extractor extractor : extractors) {
                extractor.read(chunk, from, count, flaws);
              }
              batches.add(finish(count));
            }
            return batches.iterator();
          });
    }

    private String currentFile() {
      String path = InputFileBlockHolder.getInputFilePath().toString();
      String part = path.substring(path.lastIndexOf('/') + 1);
      return part.isEmpty() || recipe.name().endsWith(part)
          ? recipe.name()
          : recipe.name() + " (" + part + ")";
    }

    private Batch finish(int rows) {
      Map<Field, Values> columns = new HashMap<>();
      extractors.forEach(extractor -> columns.put(extractor.field, extractor.finish(rows)));
      Batch batch =
          recipe.screen().apply(rows, columns, flaws, row -> new Screen.Origin(files[row], 0, ""));
      flaws.clear();
      return batch;
    }
  }
}
