package io.github.tlmapu.internal.spark;

import io.github.tlmapu.internal.files.Address;
import io.github.tlmapu.internal.support.Refusal;
import io.github.tlmapu.internal.support.Words;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.execution.datasources.jdbc.DriverRegistry;
import org.apache.spark.sql.jdbc.JdbcDialect;
import org.apache.spark.sql.jdbc.JdbcDialects;

/**
 * Replaces the rows of a database table. Executors fill a staging table; one transaction then swaps
 * its rows in, so the table keeps its grants and readers see the old rows or the new.
 */
final class JdbcTable {
  private static final Pattern NAME =
      Pattern.compile("((?:(?:\\w+|\"[\\w -]+\")\\.){0,2})(?:\\w+|\"[\\w -]+\")");
  private static final Set<String> SPARK_OPTIONS =
      Set.of(
          "url",
          "dbtable",
          "driver",
          "batchsize",
          "numpartitions",
          "isolationlevel",
          "querytimeout",
          "createtableoptions",
          "createtablecolumntypes");

  private JdbcTable() {}

  static void replace(Dataset<Row> scores, Address output, long rows) {
    String table = output.options().getOrDefault("dbtable", "");
    String url = output.options().get("url");
    Matcher name = NAME.matcher(table);
    if (url == null || !name.matches()) {
      throw Refusal.usage(
          "Invalid JDBC output: it needs the options url and dbtable, and "
              + Words.quote(table)
              + " must be a plain table name.");
    }
    JdbcDialect dialect = JdbcDialects.get(url);
    String quoteMark = dialect.quoteIdentifier("").substring(0, 1);
    for (String column : scores.columns()) {
      if (column.contains(quoteMark) || column.contains("\\")) {
        throw Refusal.usage(
            "Cannot write column "
                + Words.quote(column)
                + " to a database: its name holds a quote or a backslash. Rename it, or leave it out.");
      }
    }
    String staged =
        name.group(1) + "tlma_pu_" + Long.toHexString(UUID.randomUUID().getLeastSignificantBits());
    String columns =
        Stream.of(scores.columns()).map(dialect::quoteIdentifier).collect(Collectors.joining(", "));
    try (Connection connection = connect(url, output.options());
        Statement statement = connection.createStatement()) {
      Optional<List<String>> existing = columns(statement, table);
      existing.ifPresent(found -> ScoreWriter.requireScores(output, found));
      try {
        writer(scores, output).option("dbtable", staged).save();
        // A task that is retried after it committed writes its rows twice.
        ScoreWriter.requireAll(output, count(statement, staged), rows);
        if (existing.isEmpty()) {
          writer(scores.limit(0), output).mode(SaveMode.Ignore).save();
        }
        String targets =
            Stream.of(scores.columns())
                .map(column -> spelling(column, existing.orElse(List.of())))
                .map(dialect::quoteIdentifier)
                .collect(Collectors.joining(", "));
        swap(
            connection,
            table,
            "INSERT INTO " + table + " (" + targets + ") SELECT " + columns + " FROM " + staged,
            output,
            rows);
      } finally {
        if (columns(statement, staged).isPresent()) {
          statement.executeUpdate("DROP TABLE " + staged);
        }
      }
    } catch (SQLException e) {
      throw new IllegalStateException("Cannot write " + output.name() + ": " + Words.cause(e), e);
    }
  }

  private static void swap(
      Connection connection, String table, String insert, Address output, long rows)
      throws SQLException {
    connection.setAutoCommit(false);
    try (Statement statement = connection.createStatement()) {
      if (connection
          .getMetaData()
          .supportsTransactionIsolationLevel(Connection.TRANSACTION_SERIALIZABLE)) {
        connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
      }
      statement.executeUpdate("DELETE FROM " + table);
      statement.executeUpdate(insert);
      ScoreWriter.requireAll(output, count(statement, table), rows);
      connection.commit();
    } finally {
      connection.rollback();
      connection.setAutoCommit(true);
    }
  }

  private static long count(Statement statement, String table) throws SQLException {
    try (ResultSet count = statement.executeQuery("SELECT COUNT(*) FROM " + table)) {
      return count.next() ? count.getLong(1) : 0;
    }
  }

  /** As the table has it, since a quoted name must match in case. */
  private static String spelling(String column, List<String> existing) {
    return existing.stream().filter(column::equalsIgnoreCase).findFirst().orElse(column);
  }

  private static DataFrameWriter<Row> writer(Dataset<Row> frame, Address output) {
    return frame.write().format("jdbc").options(output.options());
  }

  private static Connection connect(String url, Map<String, String> options) throws SQLException {
    Properties properties = new Properties();
    options.forEach(
        (key, value) -> {
          if (!SPARK_OPTIONS.contains(key.toLowerCase(Locale.ROOT))) {
            properties.setProperty(key, value);
          }
        });
    // Spark's registry can see a driver that came with --jars, which DriverManager cannot.
    String driver =
        options.containsKey("driver")
            ? options.get("driver")
            : DriverManager.getDriver(url).getClass().getCanonicalName();
    DriverRegistry.register(driver);
    Connection connection = DriverRegistry.get(driver).connect(url, properties);
    if (connection == null) {
      throw new SQLException("the driver " + driver + " does not accept the url");
    }
    return connection;
  }

  /** Empty if there is no such table. */
  private static Optional<List<String>> columns(Statement statement, String table) {
    try (ResultSet none = statement.executeQuery("SELECT * FROM " + table + " WHERE 1 = 0")) {
      List<String> names = new ArrayList<>();
      for (int k = 1; k <= none.getMetaData().getColumnCount(); k++) {
        names.add(none.getMetaData().getColumnName(k));
      }
      return Optional.of(names);
    } catch (SQLException absent) {
      return Optional.empty();
    }
  }
}
