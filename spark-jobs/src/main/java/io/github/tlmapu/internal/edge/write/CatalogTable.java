package io.github.tlmapu.internal.edge.write;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.apply.score.ScoreOptions;
import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.edge.files.Publication;
import io.github.tlmapu.internal.edge.files.TableAddress;
import io.github.tlmapu.internal.edge.spark.SparkSessions;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.CreateTableWriter;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.DataFrameWriterV2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.StagingTableCatalog;
import org.apache.spark.sql.functions;
import org.apache.spark.util.Utils;

/**
 * Replaces a catalog table: in one commit where the catalog has those, and otherwise by writing a
 * new one beside it and swapping their names.
 */
final class CatalogTable implements Publication.StagedTable {
  private static final Pattern NAME = Pattern.compile("(?:\\w+\\.){0,2}\\w+");
  private static final String OWN_CATALOG = "spark_catalog";
  private static final String RETIRED = "_tlma_pu_old";

  private final SparkSession spark = SparkSessions.sql();
  private final TableAddress output;
  private final String table;
  private final String staged;

  private CatalogTable(TableAddress output) {
    this.output = output;
    table = requireNonNull(output.table());
    staged = table + "_new_" + Long.toHexString(UUID.randomUUID().getLeastSignificantBits());
    if (!NAME.matcher(table).matches()) {
      throw Refusal.usage(
          "Invalid output table: %s. Use letters, digits and underscores, as in catalog.schema.table.",
          Wording.quote(table));
    }
  }

  static void check(TableAddress output, List<TableAddress> read, List<String> columns) {
    CatalogTable target = new CatalogTable(output);
    if (target.catalogClass().isEmpty() && SparkSessions.forgetsTables()) {
      throw Refusal.usage(
          "Cannot write %s: Spark's catalog is in memory, and would forget it when this run ends. "
              + "Pass --conf %s=hive to a Spark that has a metastore, name a catalog that spark.sql.catalog.NAME sets up, or write to a path.",
          output.name(), SparkSessions.CATALOG);
    }
    try {
      target.check(read, columns);
    } catch (Exception e) {
      throw ScoreWriter.failure(output, e, "Check the catalog's settings and your rights in it.");
    }
  }

  static Publication.StagedTable stage(Dataset<Row> scores, TableAddress output, long rows) {
    CatalogTable target = new CatalogTable(output);
    try {
      target.check(List.of(), List.of(scores.columns()));
      if (target.commitsAtomically()) {
        return ScoreWriter.inOneStep(output, () -> target.commit(scores));
      }
      DataFrameWriter<Row> writer = scores.write().options(output.options());
      (output.format() == null ? writer : writer.format(output.format()))
          .saveAsTable(target.staged);
      ScoreWriter.requireAll(output, target.spark.table(target.staged).count(), rows);
      return target;
    } catch (Exception e) {
      target.close();
      throw ScoreWriter.failure(output, e, "The table is as it was.");
    }
  }

  private void check(List<TableAddress> read, List<String> columns) {
    if (!exists(table) && exists(table + RETIRED)) {
      rename(table + RETIRED, table);
    }
    if (!exists(table)) {
      String schema = table.substring(0, Math.max(0, table.lastIndexOf('.')));
      if (!schema.isEmpty()
          && catalogClass().isEmpty()
          && !spark.catalog().databaseExists(schema)) {
        throw Refusal.usage(
            "Cannot write %s: there is no schema %s. Create it, or correct the name.",
            output.name(), Wording.quote(schema));
      }
      return;
    }
    for (TableAddress input : read) {
      if (isReadBy(input)) {
        throw ScoreWriter.replacesInput(output, input);
      }
    }
    List<String> existing = List.of(spark.table(table).columns());
    ScoreWriter.requireScores(output, existing);
    ScoreWriter.refuseLoss(
        output,
        ScoreWriter.unwritten(existing, columns).stream()
            .filter(name -> !ScoreOptions.isOutput(name))
            .toList());
    if (identity(table).isView()) {
      throw Refusal.usage("Cannot write " + output.name() + ": it is a view. Name a table.");
    }
  }

  /** A table's full name, as its catalog gives it. */
  private record Identity(String name, boolean isView) {}

  private Identity identity(String name) {
    try {
      org.apache.spark.sql.catalog.Table found = spark.catalog().getTable(name);
      return new Identity(
          MatchKeys.name(found.catalog() + Arrays.toString(found.namespace()) + found.name()),
          found.isTemporary() || "VIEW".equals(found.tableType()));
    } catch (AnalysisException e) {
      throw ScoreWriter.failure(output, e, "Check the name.");
    }
  }

  /** By name, or through a view or a path that has the same files. */
  private boolean isReadBy(TableAddress input) {
    List<String> files =
        Stream.of(spark.table(table).inputFiles())
            .map(file -> new Path(URI.create(file)).toString())
            .toList();
    if (input.path() != null) {
      return files.stream().anyMatch(file -> (file + "/").startsWith(input.path() + "/"));
    }
    return input.table() != null
        && exists(input.table())
        && (identity(input.table()).equals(identity(table))
            || Stream.of(spark.table(input.table()).inputFiles())
                .anyMatch(file -> files.contains(new Path(URI.create(file)).toString())));
  }

  @Override
  public void swap() {
    try {
      drop(table + RETIRED);
      if (exists(table)) {
        rename(table, table + RETIRED);
      }
      try {
        rename(staged, table);
      } finally {
        if (!exists(table) && exists(table + RETIRED)) {
          rename(table + RETIRED, table);
        }
      }
      drop(table + RETIRED);
    } catch (Exception e) {
      throw ScoreWriter.failure(output, e, "Another run may be replacing it; run again.");
    }
  }

  @Override
  public void close() {
    try {
      drop(staged);
    } catch (Exception e) {
      // The run's own outcome matters more than a leftover table.
    }
  }

  /** With the same columns, the table keeps its partitions and properties. */
  private void commit(Dataset<Row> scores) {
    DataFrameWriterV2<Row> writer = scores.writeTo(table).options(output.options());
    if (exists(table)
        && spark
            .table(table)
            .schema()
            .catalogString()
            .equalsIgnoreCase(scores.schema().catalogString())) {
      try {
        writer.overwrite(functions.lit(true));
      } catch (AnalysisException e) {
        throw ScoreWriter.failure(output, e, "Run again.");
      }
    } else {
      // Only the interface's method has one signature in both lines of Spark.
      CreateTableWriter<Row> creator = writer;
      (output.format() == null ? creator : creator.using(output.format())).createOrReplace();
    }
  }

  private boolean commitsAtomically() {
    return !catalog().equals(OWN_CATALOG)
        && StagingTableCatalog.class.isAssignableFrom(
            Utils.classForName(catalogClass(), true, false));
  }

  private String catalog() {
    return namesCatalog()
        ? table.substring(0, table.indexOf('.'))
        : spark.catalog().currentCatalog();
  }

  private boolean namesCatalog() {
    String[] parts = table.split("\\.", -1);
    return parts.length == 3
        || (parts.length == 2 && !spark.conf().get("spark.sql.catalog." + parts[0], "").isEmpty());
  }

  /** Empty for Spark's own, even under an extension, which keeps its tables where Spark would. */
  private String catalogClass() {
    return catalog().equals(OWN_CATALOG)
        ? ""
        : spark.conf().get("spark.sql.catalog." + catalog(), "");
  }

  private boolean exists(String name) {
    return spark.catalog().tableExists(name);
  }

  private void rename(String from, String to) {
    // The new name is within the table's catalog, and must not repeat it.
    spark.sql(
        "ALTER TABLE "
            + quoted(from)
            + " RENAME TO "
            + quoted(namesCatalog() ? to.substring(to.indexOf('.') + 1) : to));
  }

  private void drop(String name) {
    spark.sql("DROP TABLE IF EXISTS " + quoted(name));
  }

  private static String quoted(String table) {
    return "`" + table.replace(".", "`.`") + "`";
  }
}
