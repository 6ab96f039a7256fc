package io.github.tlmapu.internal.edge.read;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.base.shard.Iterators;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.text.CellType;
import io.github.tlmapu.internal.data.text.SelectedRow;
import io.github.tlmapu.internal.edge.spark.SparkSessions;
import io.github.tlmapu.internal.edge.spark.SparkShards;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The user's {@code where}, which Spark SQL evaluates. */
record SqlFilter(String table, String condition) {
  private static final Pattern NAME =
      Pattern.compile("'(?:\\\\.|[^'\\\\])*'|`((?:``|[^`])+)`|([\\p{L}\\p{N}_]+)");
  private static final String ROW = "tlma_pu_row";
  private static final String FAULT = "tlma_pu_fault";

  /** The words of the condition that could be columns. */
  Set<String> words() {
    return NAME.matcher(condition)
        .results()
        .map(SqlFilter::name)
        .filter(name -> !name.isEmpty())
        .collect(Collectors.toSet());
  }

  Dataset<Row> apply(Dataset<Row> frame) {
    return filter(frame, functions.lit(false));
  }

  /** A row that could not be split into cells passes, so that it is refused and not lost. */
  Shards<SelectedRow> apply(Shards<SelectedRow> selections, Map<String, CellType> types) {
    StructType schema =
        new StructType().add(ROW, DataTypes.BinaryType).add(FAULT, DataTypes.BooleanType);
    for (Map.Entry<String, CellType> column : types.entrySet()) {
      schema =
          schema.add(
              column.getKey(),
              switch (column.getValue()) {
                case BOOLEAN -> DataTypes.BooleanType;
                case WHOLE, LONG -> DataTypes.LongType;
                case HUGE -> DataTypes.createDecimalType(38, 0);
                case NUMBER -> DataTypes.DoubleType;
                case EMPTY, TEXT -> DataTypes.StringType;
              });
    }
    JavaRDD<Row> rows =
        SparkShards.toRdd(selections, selected -> List.of(row(selected)).iterator());
    Dataset<Row> kept =
        filter(SparkSessions.sql().createDataFrame(rows, schema), functions.col(FAULT)).select(ROW);
    return SparkShards.from(
        kept.javaRDD(), found -> Iterators.map(found, row -> SelectedRow.of(row.<byte[]>getAs(0))));
  }

  private static Row row(SelectedRow selected) {
    List<@Nullable Object> cells =
        new ArrayList<>(List.of(selected.bytes(), !selected.fault().isEmpty()));
    cells.addAll(selected.filtered());
    return RowFactory.create(cells.toArray());
  }

  /**
   * Spark compares text with a decimal as two doubles, so a long number is rewritten to the type of
   * the column before it.
   */
  private String exact(StructType schema) {
    Map<String, DataType> types = new HashMap<>();
    Stream.of(schema.fields())
        .forEach(column -> types.put(MatchKeys.name(column.name()), column.dataType()));
    List<MatchResult> tokens = NAME.matcher(condition).results().toList();
    DataType compared =
        tokens.stream()
            .flatMap(token -> Stream.ofNullable(types.get(name(token))))
            .findFirst()
            .orElse(DataTypes.NullType);
    StringBuilder exact = new StringBuilder();
    int copied = 0;
    for (MatchResult token : tokens) {
      compared = types.getOrDefault(name(token), compared);
      String text = token.group();
      boolean unquote = compared instanceof DecimalType && text.matches("'-?[0-9]{1,38}'");
      boolean quote =
          compared instanceof StringType
              && text.matches("[0-9]{16,}")
              && condition.charAt(Math.max(0, token.start() - 1)) != '.'
              && condition
                  .substring(0, token.start())
                  .matches("(?is).*(?:[^<>]=|<>|\\bin\\s*\\([\\d\\s,']*)\\s*");
      exact
          .append(condition, copied, token.start())
          .append(unquote ? text.replace("'", "") : quote ? "'" + text + "'" : text);
      copied = token.end();
    }
    return exact.append(condition.substring(copied)).toString();
  }

  private static String name(MatchResult token) {
    return MatchKeys.name(
        token.group(1) == null
            ? Objects.toString(token.group(2), "")
            : token.group(1).replace("``", "`"));
  }

  private Dataset<Row> filter(Dataset<Row> frame, Column always) {
    // A filter must mean the same on every Spark, and never turn a bad cast into a null.
    frame.sparkSession().conf().set("spark.sql.ansi.enabled", true);
    try {
      return frame.filter(always.or(functions.expr(exact(frame.schema()))));
    } catch (Exception e) {
      if (!(e instanceof AnalysisException)) {
        throw e;
      }
      String reason =
          String.valueOf(e.getMessage())
              .strip()
              .lines()
              .findFirst()
              .orElse("")
              .split(" Did you mean| SQLSTATE", 2)[0];
      throw Refusal.usage(
          "Invalid where for %s: %s. %s Write a SQL condition on the table's columns.",
          table, Wording.quote(condition), Wording.printable(reason));
    }
  }
}
