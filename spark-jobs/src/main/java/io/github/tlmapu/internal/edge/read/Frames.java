package io.github.tlmapu.internal.edge.read;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.Keys;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Words;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.table.BadRows;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.Field;
import io.github.tlmapu.internal.data.table.Intake;
import io.github.tlmapu.internal.data.table.Screen;
import io.github.tlmapu.internal.data.table.Table;
import io.github.tlmapu.internal.data.table.Wanted;
import io.github.tlmapu.internal.data.text.TextOptions;
import io.github.tlmapu.internal.edge.spark.SparkShards;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.InputAdapter;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.WholeStageCodegenExec;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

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
    Packer.Recipe recipe =
        new Packer.Recipe(name, selected.schema(), new Screen(wanted, options.missing()), options);
    Optional<SparkPlan> scan = columnarScan(selected);
    Shards<Batch> batches =
        scan.isPresent()
            ? SparkShards.from(
                scan.get().executeColumnar().toJavaRDD(),
                chunks -> badRows.limit(new Packer(recipe).fromColumns(chunks)))
            : SparkShards.from(
                selected.queryExecution().toRdd().toJavaRDD(),
                rows -> badRows.limit(new Packer(recipe).fromRows(rows)));
    return new Table(name, batches, List.copyOf(resolved.keySet()), badRows, Intake.NONE);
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
}
