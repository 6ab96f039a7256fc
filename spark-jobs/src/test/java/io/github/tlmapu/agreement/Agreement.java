package io.github.tlmapu.agreement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.tlmapu.internal.base.Day;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.ReadRequest;
import io.github.tlmapu.internal.learn.book.DomainTable;
import io.github.tlmapu.internal.learn.domain.DomainSpec;
import io.github.tlmapu.internal.model.WantedColumn;
import io.github.tlmapu.internal.model.column.LevelColumn;
import io.github.tlmapu.ml.TlmaPuModel;
import io.github.tlmapu.scoring.LoanScorer;
import io.github.tlmapu.testing.Jpmml;
import io.github.tlmapu.testing.LocalSpark;
import io.github.tlmapu.testing.OnThreads;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.Processes;
import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.Workshop;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Holds every format, formula and scorer to one reference: the model of a clean table that DuckDB
 * prepared, whose job has no code and no formula.
 */
public final class Agreement {
  /** Two fits of values that differ in their last bit end this far apart at most. */
  private static final double OF_FITS = 1e-6;

  private static final double OF_SCORERS = 1e-9;

  /** The surfaces to hold to the reference, besides those that need no server. */
  public record Scope(boolean spark, Optional<Connection> postgres) {
    public static final Scope THREADS = new Scope(false, Optional.empty());
    public static final Scope SPARK = new Scope(true, Optional.empty());
  }

  private interface Scorer {
    double[] probabilities() throws Exception;
  }

  private final Case drawn;
  private final Scope scope;
  private final Workshop shop;
  private final Connection duck;
  private String partner = "";
  private String job = "";

  private Agreement(Case drawn, Scope scope, Workshop shop, Connection duck) {
    this.drawn = drawn;
    this.scope = scope;
    this.shop = shop;
    this.duck = duck;
  }

  /** A failure gives the seed and the job. */
  public static void check(long seed, Scope scope, Path folder) throws SQLException {
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:")) {
      Agreement agreement =
          new Agreement(
              Case.draw(seed, scope.spark() && seed % 3 > 0), scope, new Workshop(folder), duck);
      try {
        agreement.check();
      } catch (Exception | AssertionError failure) {
        throw new AssertionError(
            "Seed %s: %s\n%s\n%s"
                .formatted(seed, failure.getMessage(), agreement.job, agreement.drawn.writing()),
            failure);
      }
    }
  }

  private void check() throws Exception {
    execute("SET threads = 1; SET TimeZone = 'America/New_York'; " + Formulas.MACROS);
    partner = drawn.method().isEmpty() ? "" : shop.data(prepared(drawn.partner(), false));
    Path reference = scores(fit(prepared(drawn.book(), true), ""), prepared(drawn.book(), false));

    Writing writing = drawn.writing();
    Map<String, Path> forms = new LinkedHashMap<>();
    forms.put("CSV", Samples.write(shop.fresh(".csv"), writing.csv(drawn.book())));
    forms.put("a workbook", Samples.write(shop.fresh(".xlsx"), writing.workbook(drawn.book())));
    forms.put("JSON Lines", Samples.write(shop.fresh(".jsonl"), writing.jsonLines(drawn.book())));
    if (scope.spark()) {
      forms.put("Parquet", parquet(writing));
    }
    Path model = fit(forms.get("CSV"), drawn.reading());
    Path scores = scores(model, forms.get("CSV"));
    assertSameScores("the raw CSV file against the prepared one", scores, reference, OF_FITS);
    for (String form : forms.keySet().stream().skip(1).toList()) {
      assertSameScores("the scores of " + form, scores(model, forms.get(form)), scores, OF_SCORERS);
      // A filter starts Spark SQL, and one typed format is enough for that.
      if (drawn.where().isEmpty() || form.equals("Parquet")) {
        assertSameScores(
            "the model of " + form,
            scores(fit(forms.get(form), drawn.reading()), forms.get("CSV")),
            scores,
            OF_FITS);
      }
    }
    assertReadAlikeRowByRow(forms);
    if (drawn.where().isEmpty()) {
      assertSameScores(
          "the model of a table with rows that are no loans",
          scores(fitAmongOtherRows(), forms.get("CSV")),
          scores,
          OF_FITS);
    }
    double[] expected = Samples.numbers(scores, drawn.scoreColumn());
    if (drawn.keys().contains("seasoned")) {
      assertSameForecasts(model, scores, forms);
    }
    for (Map.Entry<String, Scorer> scorer : scorers(model, forms).entrySet()) {
      double[] found;
      try {
        found = scorer.getValue().probabilities();
      } catch (Exception | AssertionError refusal) {
        if (!mayRefuse(scorer.getKey())) {
          throw new AssertionError(scorer.getKey() + " refused: " + refusal.getMessage(), refusal);
        }
        continue;
      }
      assertClose(scorer.getKey(), found, expected, OF_SCORERS);
    }
  }

  private void assertSameForecasts(Path model, Path scores, Map<String, Path> forms)
      throws IOException {
    double[] expected = Samples.numbers(scores, "probability_lifetime");
    LoanScorer scorer = LoanScorer.load(model);
    Iterator<Object> opened = drawn.book().columns().get("opened").iterator();
    double[] found =
        eachLoan(
            drawn.writing()::javaValue,
            loan ->
                scorer
                    .probabilityNext(
                        loan,
                        Day.monthsBetween(Day.of((LocalDate) opened.next()), Day.of(Values.AS_OF)),
                        600)
                    .orElseThrow());
    int[] open = Vec.where(expected.length, i -> !Double.isNaN(expected[i]));
    assertThat(open).isNotEmpty();
    assertClose(
        "LoanScorer's forecast", Vec.pick(found, open), Vec.pick(expected, open), OF_SCORERS);
    if (scope.spark()) {
      Object[] ages =
          drawn.book().columns().get("opened").stream()
              .map(day -> Day.monthsBetween(Day.of((LocalDate) day), Day.of(Values.AS_OF)))
              .toArray();
      Dataset<Row> loans =
          frame(forms.get("Parquet"))
              .selectExpr(
                  "*",
                  "array(%s)[int(substr(id, 2))] age"
                      .formatted(
                          Stream.of(ages).map(String::valueOf).collect(Collectors.joining(","))));
      assertThat(
              TlmaPuModel.readModelFile(model.toString())
                  .withForecast(loans, "age", "next = [1], as-of = " + Values.AS_OF)
                  .select("probability_lifetime")
                  .collectAsList()
                  .stream()
                  .mapToDouble(row -> row.isNullAt(0) ? Double.NaN : row.getDouble(0))
                  .toArray())
          .as("the stage's forecast")
          .containsExactly(expected, within(OF_SCORERS));
    }
  }

  /**
   * Declined applicants join any book, and a seasoned one becomes a tape, unless a feature is made
   * from what only its last row knows.
   */
  private Path fitAmongOtherRows() {
    boolean seasoned =
        drawn.keys().contains("seasoned")
            && Stream.of("x", "z", "kind")
                .noneMatch(
                    name ->
                        drawn
                            .derived()
                            .get(name)
                            .ours()
                            .matches(".*(written_off|repaid|status).*"));
    Values rows = (seasoned ? drawn.book().asTape() : drawn.book()).withDeclined();
    return fit(
        Samples.write(shop.fresh(".csv"), drawn.writing().csv(rows)),
        drawn.reading()
            + "label.declined = [Declined], derive.outcome = \"CASE WHEN status = 'Declined' THEN status ELSE %s END\"\n"
                .formatted(drawn.derived().get("outcome").ours())
            + (seasoned ? "seasoning.period = reported\n" : ""));
  }

  /**
   * A private fit has a reader of its own, and noise. So the loans that it reads are compared, and
   * not its model.
   */
  private void assertReadAlikeRowByRow(Map<String, Path> forms) throws SQLException {
    List<double[]> expected =
        loansRead(prepared(drawn.book(), false), "", UnaryOperator.identity());
    for (Map.Entry<String, Path> form : forms.entrySet()) {
      String mark =
          form.getKey().equals("CSV") && drawn.writing().commas() ? "decimal = comma\n" : "";
      String reading = drawn.reading().replaceAll("(?m)^where = .*", "") + mark;
      List<double[]> found = loansRead(form.getValue(), reading, ReadRequest::rowByRow);
      assertThat(found).hasSameSizeAs(expected);
      for (int k = 0; k < found.size(); k++) {
        assertThat(found.get(k))
            .as("feature %s of %s, row by row", k, form.getKey())
            .usingComparatorWithPrecision(OF_FITS)
            .containsExactly(expected.get(k));
      }
    }
  }

  private List<double[]> loansRead(Path file, String reading, UnaryOperator<ReadRequest> how) {
    job = drawn.job(shop.data(file) + "\n" + reading, partner);
    DomainTable table =
        OnThreads.of(shop.job(job), Map.of()).tables().stream()
            .filter(one -> one.spec().name().equals("book"))
            .findFirst()
            .orElseThrow();
    DomainSpec spec = table.spec();
    List<WantedColumn> fields =
        spec.features().stream()
            .filter(feature -> feature.isNumber() || feature.isCategorical())
            .map(WantedColumn::of)
            .toList();
    ReadRequest wanted =
        ReadRequest.of(spec.name(), fields, null, spec.reading())
            .under(spec.rules(), Set.of())
            .with(spec.loans());
    List<Batch> batches = table.opener().apply(how.apply(wanted)).batches().collect("");
    return fields.stream()
        .map(
            field ->
                batches.stream()
                    .flatMapToDouble(
                        batch ->
                            IntStream.range(0, batch.rows())
                                .mapToDouble(
                                    i ->
                                        batch.column(field) instanceof LevelColumn levels
                                            ? levels.key(i).hashCode()
                                            : batch.values(field)[i]))
                    .map(value -> Double.isNaN(value) ? Double.MAX_VALUE : value)
                    .toArray())
        .toList();
  }

  /** A new scorer joins the test here. */
  private Map<String, Scorer> scorers(Path model, Map<String, Path> forms) {
    Writing iso = drawn.writing().withIsoDates();
    Map<String, Scorer> scorers = new LinkedHashMap<>();
    scorers.put(
        "LoanScorer",
        () ->
            eachLoan(
                drawn.writing()::javaValue,
                drawn.ranks()
                    ? LoanScorer.load(model)::percentile
                    : LoanScorer.load(model)::probability));
    // CI gives an interpreter that has NumPy and pandas.
    Optional.ofNullable(System.getProperty("agreement.python"))
        .ifPresent(
            python ->
                scorers.put(
                    "Python",
                    () ->
                        Processes.output(
                                Processes.words(
                                    python,
                                    Samples.ROOT.resolve("spark-jobs/src/test/python/agreement.py"),
                                    model,
                                    forms.get("JSON Lines"),
                                    new ObjectMapper().writeValueAsString(drawn.writing().types())),
                                Map.of(
                                    "PYTHONPATH",
                                    Samples.ROOT.resolve("spark-jobs/python").toString(),
                                    "PYTHONDONTWRITEBYTECODE",
                                    "1"))
                            .lines()
                            .mapToDouble(Double::parseDouble)
                            .toArray()));
    scorers.put("SQL in DuckDB", () -> inDatabase(duck, "duckdb", model, iso.types()::get));
    scorers.put(
        "SQL in SQLite",
        () -> {
          try (Connection sqlite = DriverManager.getConnection("jdbc:sqlite::memory:")) {
            return inDatabase(
                sqlite,
                "sqlite",
                model,
                column ->
                    iso.types().get(column).matches(".*(INT|DOUBLE|REAL|DECIMAL).*")
                        ? "NUMERIC"
                        : "TEXT");
          }
        });
    scope
        .postgres()
        .ifPresent(
            postgres ->
                scorers.put(
                    "SQL in PostgreSQL",
                    () ->
                        inDatabase(
                            postgres,
                            "postgresql",
                            model,
                            column ->
                                iso.types()
                                    .get(column)
                                    .replace("TINYINT", "SMALLINT")
                                    .replace("DOUBLE[]", "TEXT"))));
    scorers.put(
        "PMML",
        () -> eachLoan(this::forPmml, Jpmml.load(export(model, "--to", "pmml"))::probability));
    if (scope.spark()) {
      scorers.put(
          "score on Spark",
          () ->
              Samples.numbers(
                  LocalSpark.with(() -> scores(model, forms.get("CSV"))), drawn.scoreColumn()));
      scorers.put(
          "the stage",
          () ->
              TlmaPuModel.readModelFile(model.toString())
                  .transform(frame(forms.get("Parquet")))
                  .select(drawn.scoreColumn())
                  .collectAsList()
                  .stream()
                  .mapToDouble(
                      row -> drawn.ranks() ? row.getDouble(0) : row.<Vector>getAs(0).apply(1))
                  .toArray());
      scorers.put(
          "SQL in Spark",
          () -> {
            Dataset<Row> loans = frame(parquet(iso));
            loans.createOrReplaceTempView("loans");
            return loans
                .sparkSession()
                .sql(Samples.text(export(model, "--to", "sql")))
                .select(drawn.scoreColumn())
                .collectAsList()
                .stream()
                .mapToDouble(row -> row.getDouble(0))
                .toArray();
          });
    }
    return scorers;
  }

  /** The limits that docs/export-import.md states. Any other refusal is a failure. */
  private boolean mayRefuse(String scorer) {
    boolean pmml = scorer.equals("PMML");
    return (pmml || scorer.startsWith("SQL"))
        && drawn.traits().stream()
            .anyMatch(
                trait -> pmml || trait == Case.Trait.VECTOR || trait == Case.Trait.COMPARES_WORDS);
  }

  /** An engine reads a number itself, so only a level has a decimal comma. */
  private Object forPmml(String column, Object value) {
    boolean level = Values.kind(column) == Values.Kind.CODE;
    String text = (level ? drawn.writing() : Writing.PLAIN).text(column, value);
    return value instanceof Boolean flag ? (flag ? "1" : "0") : text;
  }

  private double[] eachLoan(
      BiFunction<String, Object, Object> cell, ToDoubleFunction<Map<String, Object>> scorer) {
    double[] probabilities = new double[drawn.book().rows()];
    for (int i = 0; i < probabilities.length; i++) {
      Map<String, Object> loan = new HashMap<>();
      for (String column : drawn.book().columns().keySet()) {
        loan.put(column, cell.apply(column, drawn.book().at(column, i)));
      }
      probabilities[i] = scorer.applyAsDouble(loan);
    }
    return probabilities;
  }

  private double[] inDatabase(
      Connection database, String dialect, Path model, Function<String, String> type)
      throws SQLException {
    Writing iso = drawn.writing().withIsoDates();
    // SQLite has no type for a time, and takes its text as a level as it stands.
    drawn
        .book()
        .load(
            database,
            "loans",
            type,
            (column, value) ->
                dialect.equals("sqlite") && value instanceof LocalDate
                    ? value.toString()
                    : iso.literal(column, value));
    String query = Samples.text(export(model, "--to", "sql", "--dialect", dialect));
    return Values.of(
            database,
            "SELECT " + drawn.scoreColumn() + " FROM (" + query + ") AS scored ORDER BY n")
        .columns()
        .get(drawn.scoreColumn())
        .stream()
        .mapToDouble(value -> ((BigDecimal) value).doubleValue())
        .toArray();
  }

  private static Dataset<Row> frame(Path parquet) {
    SparkSession spark = LocalSpark.session().newSession();
    spark.conf().set("spark.sql.session.timeZone", "America/New_York");
    return spark.read().parquet(parquet.toString());
  }

  private Path parquet(Writing writing) throws SQLException {
    Path file = shop.fresh(".parquet");
    drawn.book().load(duck, "typed", writing.types()::get, writing::literal);
    execute("COPY (SELECT * EXCLUDE (n) FROM typed ORDER BY n) TO '" + file + "'");
    return file;
  }

  private Path prepared(Values raw, boolean filtered) throws SQLException {
    raw.cleaned()
        .load(
            duck,
            "clean",
            column ->
                switch (Values.kind(column)) {
                  case NUMBER, WHOLE, SHARE, CODE -> "DOUBLE";
                  case DATE, DAY -> "DATE";
                  case FLAG -> "BOOLEAN";
                  case WORD, VECTOR -> "VARCHAR";
                },
            (column, value) -> Objects.toString(value, null));
    return Samples.write(
        shop.fresh(".csv"),
        Writing.PLAIN.csv(Values.of(duck, drawn.preparation("clean", filtered))));
  }

  private void execute(String statements) throws SQLException {
    try (Statement statement = duck.createStatement()) {
      statement.execute(statements);
    }
  }

  private Path fit(Path table, String reading) {
    job = drawn.job(shop.data(table) + "\n" + reading, partner);
    if (!drawn.method().isEmpty()) {
      return shop.run(job).resolve("model.json");
    }
    Path model = shop.fresh(".json");
    Outcome.of("fit", shop.job(job), "--domain", "book", "--out", model).succeeded();
    return model;
  }

  private Path scores(Path model, Path table) {
    return drawn.ranks()
        ? shop.score(model, table, "--allow-unfamiliar")
        : shop.score(
            model,
            table,
            "--exposure",
            "cents",
            "--lgd",
            "lgd",
            "--cost-of-funds",
            0.04,
            "--allow-unfamiliar");
  }

  private Path export(Path model, Object... options) {
    Path out = shop.fresh("");
    Outcome.of(
            Stream.concat(Stream.of("export", "--model", model, "--out", out), Stream.of(options))
                .toArray())
        .succeeded();
    return out;
  }

  private void assertSameScores(String what, Path found, Path expected, double tolerance) {
    // A percentile is far steeper in the log odds than a probability.
    assertClose(
        what,
        Samples.numbers(found, drawn.scoreColumn()),
        Samples.numbers(expected, drawn.scoreColumn()),
        drawn.ranks() ? 100 * tolerance : tolerance);
    if (drawn.ranks()) {
      return;
    }
    assertClose(
        what + ", in expected_loss",
        Samples.numbers(found, "expected_loss"),
        Samples.numbers(expected, "expected_loss"),
        30_000 * tolerance);
    assertClose(
        what + ", in break_even_rate",
        Arrays.stream(Samples.numbers(found, "break_even_rate")).map(Math::log).toArray(),
        Arrays.stream(Samples.numbers(expected, "break_even_rate")).map(Math::log).toArray(),
        1000 * tolerance);
    if (Samples.text(expected).contains("probability_lifetime")) {
      assertClose(
          what + ", in probability_lifetime",
          Samples.numbers(found, "probability_lifetime"),
          Samples.numbers(expected, "probability_lifetime"),
          tolerance);
    }
  }

  private static void assertClose(
      String what, double[] found, double[] expected, double tolerance) {
    assertThat(found).as(what).hasSameSizeAs(expected);
    for (int i = 0; i < expected.length; i++) {
      assertThat(found[i]).as("%s, at row %s", what, i).isCloseTo(expected[i], within(tolerance));
    }
  }
}
