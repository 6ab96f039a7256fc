package io.github.tlmapu.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model with every kind of term that can be exported, and a table of all the cells that could
 * trip an engine.
 */
public record AwkwardBook(Workshop shop, Path model, List<List<String>> rows) {
  public static final List<String> COLUMNS =
      List.of("id", "months", "o'dd \"\\ name`", "income", "région", "term");

  private static final String MODEL =
      """
      {"format": "tlma-pu", "version": 2, "intercept": -1.25,
       "reading": {"missing": ["-999", "none"], "missing_by_column": {"région": ["unknown", "9"]}},
       "terms": [
        {"feature": "months", "type": "curve", "knots": [-2.5, 0, 6, 24.1, 72], "values": [0.3, 0.9, 0.5, 0.1, -0.2], "missing": 0.35, "special": {"-7": -1.1, "12": 0.77, "0": 1}},
        {"feature": "months", "type": "numeric", "coefficient": 0.001, "missing": 0.02},
        {"feature": "o'dd \\"\\\\ name`", "type": "numeric", "coefficient": -0.12345678901234566, "missing": 0.4},
        {"feature": "income", "type": "log", "coefficient": -0.05, "missing": -0.5},
        {"feature": "région", "type": "categorical", "other": 0.06, "levels": {"": 0.21, "O'Neil \\\\ ${env:HOME} <&>": 0.3, "New  York": -0.4, "Zürich": 0.5, "ΟΔΟΣ": 0.6, "北京": 0.7, "İzmir": 0.8, "Straße": 0.9, "Москва": -0.9, "NA": 1.1, "v1": 1.2}},
        {"feature": "term", "type": "categorical", "other": -0.07, "levels": {"36": 0.1, "0.5": 0.2, "007": 0.3, "1": 0.4, "0": 0.45, "100000": 0.5, "9007199254740993": 0.6, "-2.25": 0.7}}]}
      """;

  private static final List<List<String>> CELLS =
      List.of(
          List.of(
              "",
              "-1000000",
              "-7",
              "-7.0",
              "-2.5",
              "-1",
              "0",
              "-0.0",
              "3",
              "12",
              "12.000001",
              "24.1",
              "72",
              "1e6",
              "-999",
              "-999.0",
              "NA",
              "none",
              "NaN"),
          List.of("0", "1.5", "-3", "", "1e-7"),
          List.of("0", "52000", "-40", "", "-999", "0.001", "1e12"),
          List.of(
              "",
              " ",
              "o'neil \\ ${env:home} <&>",
              "NEW YORK",
              " new \u00a0 york\t",
              "ZÜRICH",
              "Zu\u0308rich",
              "zurich",
              "οδος",
              "ΟΔΟΣ",
              "北京",
              "IZMIR",
              "İZMİR",
              "ızmır",
              "STRASSE",
              "Straße",
              "МОСКВА",
              "na",
              "ＮＡ",
              "v1.0",
              "Unknown",
              "9.0",
              "'); DROP TABLE loans; --"),
          List.of(
              "36",
              "36.0",
              "+36.00",
              " 36. ",
              "036",
              "360",
              "３６",
              ".5",
              "0.50",
              "007",
              "7",
              "TRUE",
              "false",
              "1e+05",
              "1E5",
              "9007199254740993",
              "9007199254740992",
              "-2.250",
              "",
              "3.6e+01",
              "36 months",
              "-0",
              "1.2.3",
              "-",
              "."));

  public static AwkwardBook in(Workshop shop) {
    Random random = new Random(1);
    return new AwkwardBook(
        shop,
        Samples.write(shop.fresh(".json"), MODEL),
        IntStream.range(0, 400)
            .mapToObj(
                i ->
                    Stream.concat(
                            Stream.of("L" + i),
                            CELLS.stream()
                                .map(
                                    cells ->
                                        cells.get(
                                            i < 30
                                                ? i % cells.size()
                                                : random.nextInt(cells.size()))))
                        .toList())
            .toList());
  }

  /** As {@code score} gives them for any model file. */
  public double[] probabilities(Path file) {
    String csv =
        Stream.concat(Stream.of(COLUMNS), rows.stream())
            .map(
                row ->
                    row.stream()
                        .map(cell -> '"' + cell.replace("\"", "\"\"") + '"')
                        .collect(Collectors.joining(",", "", "\n")))
            .collect(Collectors.joining());
    return Samples.numbers(
        shop.score(file, Samples.write(shop.fresh(".csv"), csv), "--id", "id"), "probability");
  }

  public Path export(String to, Object... more) {
    Path out = shop.fresh("");
    Outcome.of(
            Stream.concat(
                    Stream.of("export", "--model", model, "--to", to, "--out", out),
                    Stream.of(more))
                .toArray())
        .succeeded();
    return out;
  }

  /** With {@code typed}, a number is a double or null. */
  public Object cell(int row, int column, boolean typed) {
    String text = rows.get(row).get(column);
    boolean number = typed && column >= 1 && column <= 3;
    return text.isEmpty() || (number && text.matches("NA|none"))
        ? null
        : number ? (Object) Double.valueOf(text) : text;
  }

  /** Loads the table as text and as numbers, and holds the export to {@code score} on both. */
  public void check(String dialect, Connection database) throws SQLException {
    double[] expected = probabilities(model);
    for (boolean typed : List.of(false, true)) {
      String table = "a \"book\" " + typed;
      String quoted = '"' + table.replace("\"", "\"\"") + '"';
      try (Statement statement = database.createStatement()) {
        statement.execute(
            IntStream.range(0, COLUMNS.size())
                .mapToObj(
                    k ->
                        '"'
                            + COLUMNS.get(k).replace("\"", "\"\"")
                            + (typed && k >= 1 && k <= 3 ? "\" DOUBLE PRECISION" : "\" TEXT"))
                .collect(Collectors.joining(", ", "CREATE TABLE " + quoted + " (", ")")));
        try (PreparedStatement insert =
            database.prepareStatement("INSERT INTO " + quoted + " VALUES (?, ?, ?, ?, ?, ?)")) {
          for (int i = 0; i < rows.size(); i++) {
            for (int k = 0; k < COLUMNS.size(); k++) {
              insert.setObject(k + 1, cell(i, k, typed));
            }
            insert.execute();
          }
        }
        String query = Samples.text(export("sql", "--dialect", dialect, "--table", table));
        double[] found = new double[rows.size()];
        try (ResultSet scored = statement.executeQuery(query)) {
          assertThat(scored.getMetaData().getColumnCount()).isEqualTo(COLUMNS.size() + 1);
          while (scored.next()) {
            found[Integer.parseInt(scored.getString("id").substring(1))] =
                scored.getDouble("probability");
          }
        }
        assertAgrees(found, expected);
      }
    }
    String query = Samples.text(export("sql", "--dialect", dialect, "--table", "a \"book\" false"));
    try (Statement statement = database.createStatement()) {
      statement.execute("UPDATE \"a \"\"book\"\" false\" SET income = '1,200 dollars'");
      assertThatThrownBy(() -> statement.executeQuery(query).next())
          .hasMessageContaining("1,200 dollars");
    }
  }

  public void assertAgrees(double[] found, double[] expected) {
    assertThat(
            IntStream.range(0, expected.length)
                .filter(i -> !(Math.abs(found[i] - expected[i]) < 1e-12))
                .limit(8)
                .mapToObj(rows::get))
        .isEmpty();
  }
}
