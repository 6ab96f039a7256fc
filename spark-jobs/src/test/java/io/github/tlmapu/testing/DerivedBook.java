package io.github.tlmapu.testing;

import io.github.tlmapu.internal.base.Wording;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A raw export and a job that derives all its features from it, with every operation that a formula
 * has.
 */
public final class DerivedBook {
  public static final String DERIVE =
      """
      rate = "rate * 100"
      ratio = "debt / pay"
      spare = "ln(abs(pay - debt)) + least(rate, debt, 12) - greatest(ratio, -pay)"
      home = "CASE WHEN kind IN ('Mieter', 'RENT') THEN 'rent' WHEN kind = 'it''s' OR NOT pay > 0 THEN NULL ELSE coalesce(kind, `other kind`, 'none') END"
      band = "CASE WHEN ratio BETWEEN 0.2 AND 0.6 AND home <> 'own' THEN 1 WHEN debt IS NULL THEN 2.5 ELSE 3 END"
      tenure = "months_between(opened, least(since, DATE '2021-06-15'))"
      late = "CASE `other kind` WHEN '36' THEN 1 ELSE 0 END + (opened >= '2023-01-01') + (since IS NOT NULL) + (debt NOT IN (0, pay))"
      """;
  public static final String FEATURES =
      "features { curve = [rate, ratio, tenure], numeric = [spare, late], categorical = [home, band] }\n";
  public static final String TOP = FEATURES + "missing = [-999, NA], derive { " + DERIVE + "}\n";
  public static final List<String> COLUMNS =
      List.of("rate", "debt", "pay", "kind", "other kind", "opened", "since");

  private DerivedBook() {}

  public static Loans draw(long seed, int count) {
    Loans dated = DatedLoans.draw(seed, count, 60);
    Random random = new Random(~seed);
    Function<List<String>, String> one = choices -> choices.get(random.nextInt(choices.size()));
    return dated
        .with(
            "rate", i -> i % 19 == 0 ? "NA" : Wording.fixed(0.12 + 0.03 * dated.number(i, "a"), 4))
        .with("debt", i -> i % 11 == 0 ? "" : i % 13 == 0 ? -999 : 100 * random.nextInt(20))
        .with("pay", i -> i % 17 == 0 ? "" : 100 * random.nextInt(30))
        .with(
            "kind", i -> one.apply(List.of("Mieter", "rent ", "OWN", "own", "it's", "family", "")))
        .with("other kind", i -> one.apply(List.of("36", "36.0", "Own", "")))
        .with(
            "since",
            i ->
                i % 7 == 0
                    ? one.apply(List.of("", "NA", "9999-12-31"))
                    : LocalDate.of(2015, 1, 1).plusDays(random.nextInt(3500)));
  }

  /** Runs an exported query on the loans as a table of text. */
  public static double[] inDatabase(Connection database, String query, Loans loans)
      throws SQLException {
    try (Statement statement = database.createStatement()) {
      statement.execute(
          "CREATE TABLE loans (n INTEGER, "
              + COLUMNS.stream()
                  .map(column -> '"' + column + "\" TEXT")
                  .collect(Collectors.joining(", "))
              + ")");
      statement.execute("INSERT INTO loans VALUES " + values(loans, "''"));
      try (ResultSet rows =
          statement.executeQuery("SELECT probability FROM (" + query + ") AS scored ORDER BY n")) {
        DoubleStream.Builder probabilities = DoubleStream.builder();
        while (rows.next()) {
          probabilities.add(rows.getDouble(1));
        }
        return probabilities.build().toArray();
      }
    }
  }

  public static String values(Loans loans, String apostrophe) {
    return IntStream.range(0, loans.rows().size())
        .mapToObj(
            i ->
                COLUMNS.stream()
                    .map(column -> "'" + loans.cell(i, column).replace("'", apostrophe) + "'")
                    .collect(Collectors.joining(", ", "(" + i + ", ", ")")))
        .collect(Collectors.joining(", "));
  }
}
