package io.github.tlmapu.agreement;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.Thorough;
import io.github.tlmapu.testing.Workshop;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A {@code where} keeps the same loans of a text file and of Parquet, and sees what a formula
 * would.
 */
class FilterTest {
  private static final String CSV =
      """
      id,a,booked,issued,closed,fico,home,stamp,at,month,ended,income
      1,1,07/12/2019,Dec-2019,9999-12-31,700,NA,20191207,2021-03-14 23:00:00,112020,31.12.9999,100000
      2,2,25/01/2020,Jan-2020,2020-05-01,9999,,20200125,2021-03-15 00:00:00,032021,15.03.2021,NA
      3,3,03/02/2020,Feb-2020,2021-05-01,650,?,20200203,2021-03-15 13:05:00,072021,31.12.9999,95
      4,4,31/12/2019,Dec-2019,,,OWN,20191231,2021-03-16 00:00:00,012022,20.03.2022,120000
      """;
  private static final String MODEL =
      """
      {"format": "tlma-pu", "version": 4, "intercept": 0,
       "terms": [{"feature": "a", "type": "numeric", "coefficient": 0.01, "missing": 0}],
       "reading": {"missing": [], "missing_by_column": {"fico": ["9999"], "home": ["?"]},
         "derive": {"date_format": "", "columns": {
           "a": [{"column": "a"}, {"number": 10}, {"apply": "multiply", "to": 2}],
           "seen": [{"column": "closed"}, {"column": "booked"}, {"apply": "coalesce", "to": 2}]}}}}
      """;

  private static Workshop shop;
  private static Path model;
  private static List<Path> tables;

  @BeforeAll
  static void write(@TempDir Path folder) throws SQLException {
    shop = new Workshop(folder);
    model = Samples.write(shop.fresh(".json"), MODEL);
    tables = List.of(Samples.write(shop.fresh(".csv"), CSV), shop.fresh(".parquet"));
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement()) {
      statement.execute(
          "COPY (FROM read_csv('%s', types = {'booked': 'VARCHAR', 'ended': 'VARCHAR'})) TO '%s'"
              .formatted(tables.get(0), tables.get(1)));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          booked >= '2020-01-01' AND stamp > DATE '2020-01-30'     | 3
          issued = 'Dec-2019' AND booked LIKE '31/%'               | 4
          year(issued) = 2020 AND booked < closed AND fico > 0     | 3
          closed IS NULL AND home <> ''                            | 1 4
          closed = '9999-12-31' OR fico = 9999                     | 1 2
          at <= '2021-03-15' AND month > '2020-12-31'              | 2 3
          at = '2021-03-15' AND at > '2021-03-15 12:00:00'         | 3
          ended <> '9999-12-31' AND booked <> '2020-01-25'         | 4
          ended = '9999-12-31' AND income > '90000'                | 1
          a > 15 AND (home IS NULL OR seen < '2020-01-01')         | 2 3 4
          seen BETWEEN '2019-12-01' AND '2019-12-08' OR fico > 700 | 1
          """)
  @Thorough
  void itKeeps(String where, String ids) {
    for (Path table : tables) {
      assertThat(Samples.column(shop.score(model, table, "--id", "id", "--where", where), "id"))
          .as(table.toString())
          .containsExactly(ids.split(" ", -1));
    }
  }

  @Test
  void datesOfNoProvenOrderAreRefused() {
    Path table =
        Samples.write(shop.fresh(".csv"), CSV.replace("25/01", "05/01").replace("31/12", "11/12"));
    shop.tryScore(model, table, shop.fresh(".csv"), "--where", "booked >= '2020-01-01'")
        .refused(3, "where", "'booked'", "date-format");
    assertThat(
            Samples.column(
                shop.score(
                    model,
                    table,
                    "--id",
                    "id",
                    "--where",
                    "booked >= '2020-01-01'",
                    "--date-format",
                    "dd/MM/yyyy"),
                "id"))
        .containsExactly("2", "3");
    shop.tryScore(
            model,
            table,
            shop.fresh(".csv"),
            "--where",
            "issued > booked",
            "--date-format",
            "dd/MM/yyyy")
        .refused(3, "where", "'issued'", "date-format");
  }

  @ParameterizedTest
  @ValueSource(strings = {"month <= '032021'", "month <= 32021", "'01/01/2020' < booked"})
  void aDateMustBeWrittenInIsoForm(String where) {
    shop.tryScore(model, tables.get(0), shop.fresh(".csv"), "--where", where)
        .refused(2, "holds dates", "'2021-03-01'");
  }
}
