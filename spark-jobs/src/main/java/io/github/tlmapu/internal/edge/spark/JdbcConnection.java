package io.github.tlmapu.internal.edge.spark;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.edge.files.TableAddress;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.sql.execution.datasources.jdbc.DriverRegistry;
import org.apache.spark.util.Utils;

/** A connection of the driver's own, with the options that Spark is given. */
public final class JdbcConnection implements AutoCloseable {
  private static final Set<String> SPARK_OPTIONS =
      Set.of(
          "url",
          "dbtable",
          "query",
          "driver",
          "batchsize",
          "fetchsize",
          "numpartitions",
          "isolationlevel",
          "querytimeout",
          "createtableoptions",
          "createtablecolumntypes",
          "partitioncolumn",
          "lowerbound",
          "upperbound",
          "customschema",
          "sessioninitstatement",
          "prefertimestampntz",
          "truncate");

  /** Reads one row of a result. */
  public interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  public final Connection connection;

  public JdbcConnection(TableAddress address) throws SQLException {
    Map<String, String> options = withDriver(address);
    Properties properties = new Properties();
    options.forEach(
        (key, value) -> {
          if (!SPARK_OPTIONS.contains(key.toLowerCase(Locale.ROOT))) {
            properties.setProperty(key, value);
          }
        });
    String driver = requireNonNull(options.get("driver"));
    DriverRegistry.register(driver);
    Connection opened = DriverRegistry.get(driver).connect(options.get("url"), properties);
    if (opened == null) {
      throw new SQLException("the driver " + driver + " does not accept the url");
    }
    connection = opened;
  }

  /**
   * The options, with the driver's class. One that came with --jars is found too, which
   * DriverManager would miss.
   */
  public static Map<String, String> withDriver(TableAddress address) throws SQLException {
    Map<String, String> options = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    options.putAll(address.options());
    String url = options.get("url");
    if (url == null) {
      throw Refusal.usage(
          "Missing option 'url' for " + address.name() + ". Give the database's JDBC URL.");
    }
    for (Iterator<Driver> drivers = ServiceLoader.load(Driver.class).iterator();
        !options.containsKey("driver") && drivers.hasNext(); ) {
      try {
        Driver driver = drivers.next();
        if (driver.acceptsURL(url)) {
          options.put("driver", driver.getClass().getName());
        }
      } catch (ServiceConfigurationError broken) {
        // Another database's driver, which lacks a class of its own.
      }
    }
    if (!options.containsKey("driver") || !Utils.classIsLoadable(options.get("driver"))) {
      throw new SQLException(
          "there is no JDBC driver for "
              + Wording.quote(
                  options.getOrDefault("driver", url.replaceFirst("(?s)^(jdbc:\\w+).*", "$1")))
              + ". Put its jar before the command, with --jars");
    }
    return options;
  }

  /** What an input reads, as a FROM clause. */
  public static String from(TableAddress input) {
    return input.options().getOrDefault("dbtable", "(" + input.options().get("query") + ") q");
  }

  public boolean isPostgres() throws SQLException {
    return connection.getMetaData().getDatabaseProductName().equals("PostgreSQL");
  }

  public void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  public <T> List<T> query(String sql, RowReader<T> reader) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return all(statement.executeQuery(sql), reader);
    }
  }

  public long count(String from) throws SQLException {
    return query("SELECT COUNT(*) FROM " + from, row -> row.getLong(1)).get(0);
  }

  public static <T> List<T> all(ResultSet result, RowReader<T> reader) throws SQLException {
    try (result) {
      List<T> rows = new ArrayList<>();
      while (result.next()) {
        rows.add(reader.read(result));
      }
      return rows;
    }
  }

  public String quote(String name) throws SQLException {
    String mark = connection.getMetaData().getIdentifierQuoteString().strip();
    return mark + name.replace(mark, mark + mark) + mark;
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
