package io.github.tlmapu.internal.spark;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.files.Address;
import io.github.tlmapu.internal.support.Refusal;
import io.github.tlmapu.internal.support.Words;
import java.util.List;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Replaces a catalog table by writing a new one beside it and swapping their names. */
final class CatalogTable {
  private static final Pattern NAME = Pattern.compile("((?:\\w+\\.){0,2})(\\w+)");

  private CatalogTable() {}

  static void replace(Dataset<Row> scores, Address output, long rows) {
    SparkSession spark = scores.sparkSession();
    String table = requireNonNull(output.table());
    Matcher name = NAME.matcher(table);
    if (!name.matches()) {
      throw Refusal.usage(
          "Invalid output table: "
              + Words.quote(table)
              + ". Use letters, digits and underscores, as in catalog.schema.table.");
    }
    String staged = table + "_new_" + Long.toHexString(UUID.randomUUID().getLeastSignificantBits());
    String retired = table + "_tlma_pu_old";
    if (!spark.catalog().tableExists(table) && spark.catalog().tableExists(retired)) {
      rename(spark, retired, table);
    }
    if (spark.catalog().tableExists(table)) {
      ScoreWriter.requireScores(output, List.of(spark.table(table).columns()));
    }
    try {
      DataFrameWriter<Row> writer = scores.write().options(output.options());
      (output.format() == null ? writer : writer.format(output.format())).saveAsTable(staged);
      ScoreWriter.requireAll(output, spark.table(staged).count(), rows);
      drop(spark, retired);
      if (spark.catalog().tableExists(table)) {
        rename(spark, table, retired);
      }
      rename(spark, staged, table);
      drop(spark, retired);
    } finally {
      drop(spark, staged);
    }
  }

  private static void rename(SparkSession spark, String from, String to) {
    // The new name is within the table's catalog, and must not repeat it.
    String[] parts = to.split("\\.", -1);
    boolean hasCatalog =
        parts.length == 3
            || (parts.length == 2
                && !spark.conf().get("spark.sql.catalog." + parts[0], "").isEmpty());
    spark.sql(
        "ALTER TABLE "
            + quoted(from)
            + " RENAME TO "
            + quoted(hasCatalog ? to.substring(parts[0].length() + 1) : to));
  }

  private static void drop(SparkSession spark, String table) {
    spark.sql("DROP TABLE IF EXISTS " + quoted(table));
  }

  private static String quoted(String table) {
    return "`" + table.replace(".", "`.`") + "`";
  }
}
