package io.github.tlmapu.internal.edge.command.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.typesafe.config.ConfigUtil;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.NumberTerm;
import io.github.tlmapu.ml.DomainEstimator;
import io.github.tlmapu.ml.TlmaPuModel;
import io.github.tlmapu.scoring.LoanScorer;
import io.github.tlmapu.testing.DatedLoans;
import io.github.tlmapu.testing.DerivedBook;
import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Jpmml;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.LocalSpark;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.Processes;
import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.Thorough;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeriveTest extends InWorkshop {
  private static final Loans BOOK = DerivedBook.draw(1, 600);

  /** A formula's values, as the score of a model that is that column alone. */
  private double[] values(String formula, Loans loans) {
    Path model =
        shop.fit(
            "features.numeric = [x], derive.x = "
                + ConfigUtil.quoteString("coalesce(" + formula + ", -77)")
                + ", l2 = 1",
            shop.data(loans) + ", " + Loans.BINARY);
    AdditiveModel line = Samples.model(model).model();
    return Arrays.stream(shop.probabilities(model, loans))
        .map(
            p ->
                (Vec.logit(p) - line.intercept())
                    / ((NumberTerm) line.terms().get(0)).coefficient())
        .toArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      a / b                                    | 3.5 -77 -77 1
      1 + a * 2 - -b                           | 17 2401 -77 -8
      ln(a) + abs(b)                           | 3.94591 7.09008 -77 -77
      least(a, b, 5)                           | 2 0 4 -3
      a IS NULL OR b = 0                       | 0 1 1 0
      a > 0 AND b > 3                          | 0 0 -77 0
      t IN ('rent', '36') AND b >= 0 OR a = -3 | 1 1 -77 1
      CASE WHEN t = 'RENT' THEN a END          | 7 -77 -77 -77
      months_between(d, DATE '2020-01-31')       | 1 12 -77 -1.03226
          whole_months_between(d, DATE '2020-01-31') | 0 12 -77 -1
      """)
  void aFormulaMeansWhatSqlDoes(String formula, String expected) {
    Loans loans =
        new Loans(
            List.of("a", "b", "t", "d", "y"),
            Stream.of(
                    "7;2;Rent;2020-02-29;1",
                    "\"$1,200\";0;36.0;31JAN2021;0",
                    "NA;4;own;;0",
                    "(3);-3;;12/30/2019;0")
                .map(row -> List.of(row.split(";", -1)))
                .toList());
    assertThat(values(formula, loans))
        .containsExactly(
            Stream.of(expected.split(" ", -1)).mapToDouble(Double::parseDouble).toArray(),
            within(1e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      a + exp(b)               | at character 5
      a + (SELECT 1)           | at character 5
      a % 2                    | at character 3
      a; DROP TABLE loans      | at character 2
      a + 1 -- b               | at character 7
      a +                      | at character 3
      abs(DISTINCT a)          | at character 1
      grade LIKE 'A%'          | at character 7
      CAST(a AS INT)           | at character 1
      a + 'one'                | 'one' stands where a number
      grade < 'B'              | text can only be compared
      z                        | made from itself
      """)
  void anythingElseIsRefusedBeforeARowIsRead(String formula, String message) {
    shop.tryFit(
            "features.numeric = [x], derive { z = x, x = " + ConfigUtil.quoteString(formula) + " }",
            "data = nowhere.csv, " + Loans.BINARY)
        .refused(2, "derive.", message);
  }

  @Test
  void aDerivedColumnServesWhereverAColumnDoes() {
    Loans prepared =
        DatedLoans.draw(1, 900, 48)
            .with("w", i -> 1 + i % 3)
            .with("region", i -> i % 2 == 0 ? "north" : "south");
    Loans raw =
        prepared
            .with(
                "written_off",
                i ->
                    prepared.cell(i, "status").equals("Charged Off")
                        ? prepared.cell(i, "closed")
                        : "")
            .with(
                "repaid",
                i ->
                    prepared.cell(i, "status").equals("Fully Paid")
                        ? prepared.cell(i, "closed")
                        : "NULL")
            .with("a", i -> prepared.number(i, "a") * 4)
            .with("tens", i -> 10 * prepared.number(i, "w"))
            .with("branch", i -> i % 2 * 100 + i % 7)
            .without("status")
            .without("closed")
            .without("w")
            .without("region");
    String derive =
        """
        derive {
          a = "a / 4", w = "tens / 10", closed = "coalesce(written_off, repaid)"
          status = "CASE WHEN written_off IS NOT NULL THEN 'Charged Off' WHEN repaid IS NULL THEN 'Current' ELSE 'Fully Paid' END"
          region = "CASE WHEN branch < 100 THEN 'north' ELSE 'south' END"
        }
        """;
    BiFunction<Loans, String, Path> run =
        (loans, keys) ->
            shop.run(
                DatedLoans.TOP
                    + keys
                    + "target = north, weight = w, domains.all { "
                    + shop.data(loans)
                    + ", labels = seasoned, split-by = region }, score { "
                    + shop.data(loans)
                    + ", hidden = true }");
    Path expected = run.apply(prepared, "");
    Path derived = run.apply(raw, derive);
    for (String column : List.of("probability", "hidden_probability")) {
      assertThat(
              Arrays.stream(Samples.numbers(derived.resolve("scores.csv"), column))
                  .filter(Double::isFinite)
                  .toArray())
          .containsExactly(
              Arrays.stream(Samples.numbers(expected.resolve("scores.csv"), column))
                  .filter(Double::isFinite)
                  .toArray(),
              within(1e-9));
    }
    Path model = derived.resolve("model.json");
    assertThat(Samples.json(model).at("/reading/derive/columns").fieldNames())
        .toIterable()
        .containsExactly("a", "closed", "region", "status", "w");
    assertThat(Outcome.of("inspect", model).out())
        .contains("a / 4", "coalesce(written_off, repaid)");
    assertThat(
            Outcome.of(
                    "validate",
                    "--model",
                    model,
                    "--against",
                    expected.resolve("model.json"),
                    "--input",
                    raw.write(shop.fresh(".csv")),
                    "--label",
                    "status",
                    "--labels",
                    "seasoned",
                    "--out",
                    shop.fresh(""))
                .succeeded()
                .out())
        .contains("Gini");
  }

  @Test
  @Thorough
  void everyScorerTakesTheRawTable() throws Exception {
    Path model = shop.fit(DerivedBook.TOP, shop.data(BOOK) + ", " + Loans.BINARY);
    assertThat(Samples.json(model).get("version").asInt()).isEqualTo(4);
    double[] expected = shop.probabilities(model, BOOK);
    Function<ToDoubleFunction<Map<String, String>>, double[]> each =
        scorer ->
            IntStream.range(0, expected.length)
                .mapToDouble(
                    i ->
                        scorer.applyAsDouble(
                            DerivedBook.COLUMNS.stream()
                                .collect(
                                    Collectors.toMap(
                                        column -> column, column -> BOOK.cell(i, column)))))
                .toArray();
    BiFunction<String, List<String>, Path> export =
        (to, more) -> {
          Path out = shop.fresh("");
          Outcome.of(
                  Processes.words("export", "--model", model, "--to", to, "--out", out, more)
                      .toArray())
              .succeeded();
          return out;
        };
    LoanScorer scorer = LoanScorer.load(model);
    assertThat(scorer.features()).containsExactlyInAnyOrderElementsOf(DerivedBook.COLUMNS);
    assertThat(each.apply(scorer::probability)).containsExactly(expected, within(1e-9));
    assertThat(each.apply(Jpmml.load(export.apply("pmml", List.of()))::probability))
        .containsExactly(expected, within(1e-9));
    for (String url : List.of("jdbc:duckdb:", "jdbc:sqlite::memory:")) {
      try (Connection database = DriverManager.getConnection(url)) {
        assertThat(
                DerivedBook.inDatabase(
                    database,
                    Samples.text(export.apply("sql", List.of("--dialect", url.split(":", -1)[1]))),
                    BOOK))
            .as(url)
            .containsExactly(expected, within(1e-9));
      }
    }
    Dataset<Row> rows =
        LocalSpark.session()
            .read()
            .option("header", true)
            .option("inferSchema", true)
            .csv(BOOK.write(shop.fresh(".csv")).toString());
    rows.createOrReplaceTempView("raw_loans");
    assertThat(
            LocalSpark.session()
                .sql(Samples.text(export.apply("sql", List.of("--table", "raw_loans"))))
                .collectAsList()
                .stream()
                .mapToDouble(row -> row.<Double>getAs("probability"))
                .toArray())
        .containsExactly(expected, within(1e-9));
    TlmaPuModel stage =
        new DomainEstimator()
            .setDerive(DerivedBook.DERIVE)
            .setMissingValues("-999")
            .setCurveCols("rate", "ratio", "tenure")
            .setNumericCols("spare", "late")
            .setCategoricalCols("home", "band")
            .setLabelCol("y")
            .setLabels("binary")
            .fit(rows);
    assertThat(
            stage.transform(rows).collectAsList().stream()
                .mapToDouble(row -> row.<Vector>getAs("probability").apply(1))
                .toArray())
        .containsExactly(expected, within(1e-9));
  }

  @Test
  void aSourceIsMatchedByNameAndItsRecipeIsNotApplied() {
    Loans theirs = Loans.draw(2, 600);
    Function<Path, double[]> run =
        source ->
            Samples.coefficients(
                shop.run(
                        Loans.FEATURES
                            + "target = t, domains.t { "
                            + shop.data(Loans.draw(1, 300))
                            + ", "
                            + Loans.PU
                            + " }, domains.s.model = "
                            + ConfigUtil.quoteString(source.toString()))
                    .resolve("model.json"));
    assertThat(
            run.apply(
                shop.fit(
                    Loans.FEATURES + "derive.a = \"a / 8\"",
                    shop.data(theirs.with("a", i -> 8 * theirs.number(i, "a")))
                        + ", "
                        + Loans.BINARY)))
        .containsExactly(
            run.apply(shop.fit(Loans.FEATURES, shop.data(theirs) + ", " + Loans.BINARY)),
            within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      "apply": "divide" | "apply": "exec"      | 'exec'
      "to": 2           | "to": 1              | arguments
      "number": 100.0   | "text": "a hundred"  | does not suit
      "number": 100.0   | "sql": "DROP TABLE"  | a column, number
      """)
  void aDamagedFormulaInAModelFileIsRefused(String from, String to, String message) {
    Path model = shop.fit(DerivedBook.TOP, shop.data(BOOK) + ", " + Loans.BINARY);
    Outcome.of("inspect", Samples.write(model, Samples.text(model).replace(from, to)))
        .refused(3, message.replace("'", ""));
  }

  @Test
  void aFeatureThatL1DroppedIsNotDemanded() throws IOException {
    Random random = new Random(1);
    Loans loans =
        Loans.draw(1, 600)
            .with("noise", i -> random.nextInt(50))
            .with("kind", i -> random.nextInt(3));
    Path model =
        shop.run(
                "features { curve = [a, noise], categorical = [kind] }, l1 = 0.05, target = t, domains.t { "
                    + shop.data(loans)
                    + ", "
                    + Loans.BINARY
                    + " }")
            .resolve("model.json");
    assertThat(shop.probabilities(model, loans.without("noise").without("kind")))
        .containsExactly(shop.probabilities(model, loans));
    assertThat(LoanScorer.load(model).features()).containsExactly("a");
    assertThat(Samples.text(shop.score(model, loans.write(shop.fresh(".csv")), "--contributions")))
        .contains("contribution_noise");
  }
}
