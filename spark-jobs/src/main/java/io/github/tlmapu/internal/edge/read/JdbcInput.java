package io.github.tlmapu.internal.edge.read;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.edge.files.TableAddress;
import io.github.tlmapu.internal.edge.spark.JdbcConnection;
import io.github.tlmapu.internal.edge.spark.SparkSessions;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/** Reads a database table a few rows at a time, with its values as they are stored. */
final class JdbcInput {
  private JdbcInput() {}

  /** {@code keys} are those of the columns that will be read into batches. */
  static Dataset<Row> load(TableAddress address, Set<String> keys) {
    Map<String, String> options;
    try {
      options = JdbcConnection.withDriver(address);
    } catch (SQLException e) {
      throw Refusal.data("Cannot read " + address.name() + ": " + Wording.cause(e) + ".");
    }
    // With no fetch size, PostgreSQL's driver holds the whole table in memory.
    options.putIfAbsent("fetchsize", "10000");

    Dataset<Row> frame = SparkSessions.sql().read().format("jdbc").options(options).load();
    List<String> stamps =
        Stream.of(frame.schema().fields())
            .filter(
                column ->
                    column.dataType().typeName().startsWith("timestamp")
                        && keys.contains(MatchKeys.name(column.name())))
            .map(StructField::name)
            .toList();
    List<String> zoneless =
        stamps.isEmpty() ? stamps : zoneless(address).stream().filter(stamps::contains).toList();
    if (zoneless.isEmpty() || options.containsKey("customSchema")) {
      return frame;
    }
    // As text, since JDBC would take them through the JVM's zone, which moves them at a change of
    // the clocks.
    options.put(
        "customSchema",
        zoneless.stream()
            .map(name -> "`" + name.replace("`", "``") + "` STRING")
            .collect(Collectors.joining(", ")));
    frame = SparkSessions.sql().read().format("jdbc").options(options).load();
    for (String name : zoneless) {
      frame = frame.withColumn(name, DataFrameTables.column(name).cast(DataTypes.TimestampNTZType));
    }
    return frame;
  }

  /** From the database itself, as Spark 3.5 cannot tell PostgreSQL's two timestamps apart. */
  private static List<String> zoneless(TableAddress address) {
    try (JdbcConnection database = new JdbcConnection(address);
        Statement statement = database.connection.createStatement();
        ResultSet none =
            statement.executeQuery(
                "SELECT * FROM " + JdbcConnection.from(address) + " WHERE 1 = 0")) {
      ResultSetMetaData columns = none.getMetaData();
      List<String> names = new ArrayList<>();
      for (int k = 1; k <= columns.getColumnCount(); k++) {
        if (columns
            .getColumnTypeName(k)
            .matches("(?i)timestamp( without time zone)?|(small)?datetime2?")) {
          names.add(columns.getColumnLabel(k));
        }
      }
      return names;
    } catch (SQLException e) {
      throw Refusal.data(
          "Cannot read %s: %s. Check its options and the role's rights.",
          address.name(), Wording.cause(e));
    }
  }
}
