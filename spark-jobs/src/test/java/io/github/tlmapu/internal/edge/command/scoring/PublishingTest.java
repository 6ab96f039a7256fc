package io.github.tlmapu.internal.edge.command.scoring;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.tlmapu.internal.base.Parallel;
import io.github.tlmapu.internal.edge.spark.SparkSessions;
import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.LocalSpark;
import io.github.tlmapu.testing.OnSpark;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.Samples;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@OnSpark
class PublishingTest extends InWorkshop {
  private static final Loans BOOK = Loans.draw(1, 200);
  private static final String PASSWORD = "correct horse";

  private Path model;
  private Path input;

  @BeforeEach
  void fit() {
    input = BOOK.write(shop.folder().resolve("in/book.csv"));
    model = shop.fit(Loans.FEATURES, shop.data(input) + ", " + Loans.BINARY);
  }

  @Test
  void neverReplacesAnInputOrAStrangersFolder() throws IOException {
    shop.tryScore(model, input, input).refused(2, "input");
    shop.tryScore(model, input, Files.createSymbolicLink(shop.fresh(".csv"), input))
        .refused(2, "input");
    shop.tryScore(model, input, input.getParent()).refused(2, "input");
    shop.tryScore(model, input.getParent(), input.resolveSibling("scores.csv")).refused(2, "input");
    shop.tryScore(model, input.resolveSibling("*.csv"), input.resolveSibling("scores.csv"))
        .refused(2, "input");
    shop.tryFit(Loans.FEATURES, shop.data(input) + ", " + Loans.BINARY, input).refused(2, "input");
    Path precious = Samples.write(shop.fresh("").resolve("thesis.txt"), "years of work");
    shop.tryScore(model, input, precious.getParent()).refused(2, "did not write");
    shop.tryScore(model, input, precious.resolve("scores.csv")).refused(2, "is a file");
    assertThat(precious).hasContent("years of work");
    assertThat(input).hasContent(BOOK.csv());
  }

  @Test
  void runsAtOneOutputNeverMixTheirRows() {
    Path output = shop.fresh("");
    shop.tryScore(model, input, output).succeeded();
    List<Path> inputs =
        IntStream.range(2, 6)
            .mapToObj(seed -> Loans.draw(seed, 100 * seed).write(shop.fresh(".csv")))
            .toList();
    Parallel.map(inputs, 4, file -> shop.tryScore(model, file, output, "--id", "id"))
        .forEach(Outcome::succeeded);
    List<String> ids =
        LocalSpark.session()
            .read()
            .parquet(output.toString())
            .select("id")
            .as(Encoders.STRING())
            .collectAsList();
    assertThat(inputs).anyMatch(file -> Samples.column(file, "id").equals(ids));
    assertThat(Samples.json(Path.of(output + ".record.json")).get("rows_scored").asInt())
        .isEqualTo(ids.size());
  }

  @Test
  void aFailingWriteLeavesThePreviousScores() {
    Path output = shop.fresh("");
    shop.tryScore(model, input, output).succeeded();
    List<String> before = Samples.names(output);
    // Spark's text format takes no numbers.
    Outcome failed = shop.tryScore(model, input, output, "--output-format", "text");
    assertThat(failed.status()).isEqualTo(1);
    assertThat(failed.err()).containsIgnoringCase("text datasource");
    assertThat(Samples.names(output)).isEqualTo(before);
    assertThat(Samples.names(shop.folder())).noneMatch(name -> name.startsWith("."));
  }

  @Test
  void aSwapThatWasKilledHalfwayIsUndone() throws IOException {
    Path output = shop.folder().resolve("scores");
    shop.tryScore(model, input, output).succeeded();
    Files.move(output, output.resolveSibling(".tlma-pu-old-scores"));
    shop.tryScore(model, BOOK.where(i -> false).write(shop.fresh(".csv")), output)
        .refused(3, "empty");
    assertThat(LocalSpark.session().read().parquet(output.toString()).count()).isEqualTo(200);
  }

  @Test
  void aRunReplacesAllItsFilesOrNone() {
    Path out = shop.fresh("");
    String target =
        Loans.FEATURES + "target = t, domains.t { " + shop.data(input) + ", " + Loans.PU + " }\n";
    Outcome.of(
            "run",
            shop.job(target + "domains.gone { " + shop.data(input) + ", " + Loans.BINARY + " }"),
            "--out",
            out)
        .succeeded();
    String before = Samples.text(out.resolve("model.json"));
    Outcome.of(
            "run",
            shop.job(target + "score { " + shop.data(BOOK.without("a")) + " }"),
            "--out",
            out)
        .refused(3, "'a'");
    assertThat(out.resolve("model.json")).hasContent(before);
    Outcome.of("run", shop.job(target), "--out", out).succeeded();
    assertThat(Samples.names(out.resolve("domains"))).containsExactly("t.json");
  }

  @Test
  void catalogTablesInAndOut() {
    SparkSession spark = LocalSpark.session();
    BOOK.frame(shop.folder()).write().saveAsTable("book");
    for (int night = 0; night < 2; night++) {
      assertThat(
              Outcome.of(
                      "score",
                      "--model",
                      model,
                      "--input-table",
                      "book",
                      "--output-table",
                      "default.scores",
                      "--id",
                      "id")
                  .succeeded()
                  .out())
          .contains("\"rows_scored\": 200");
    }
    assertThat(spark.table("scores").count()).isEqualTo(200);
    Outcome.of("score", "--model", model, "--input-table", "book", "--output-table", "default.book")
        .refused(2, "input");
    Outcome.of("score", "--model", model, "--input", input, "--output-table", "book")
        .refused(2, "does not hold scores");
    Outcome.of(
            "score", "--model", model, "--input-table", "nowhere", "--output", shop.fresh(".csv"))
        .refused(3, "nowhere");
  }

  @Test
  void aDatabaseInAndOutWithoutLeakingItsPassword() throws SQLException {
    String url = "jdbc:h2:mem:" + UUID.randomUUID();
    try (Connection connection = DriverManager.getConnection(url, "lender", PASSWORD);
        Statement statement = connection.createStatement()) {
      Map<String, String> options = Map.of("url", url, "user", "lender", "password", PASSWORD);
      BOOK.frame(shop.folder())
          .write()
          .format("jdbc")
          .options(options)
          .option("dbtable", "book")
          .save();
      Path job =
          shop.job(
              Loans.FEATURES
                  + "target = t, id = id, db { url = \""
                  + url
                  + "\", user = lender, password = ${secret} }\ndomains.t { format = jdbc, options = ${db} { dbtable = book }, "
                  + Loans.PU
                  + " }\nscore { format = jdbc, options = ${db} { dbtable = book }, output-format = jdbc, output-options = ${db} { dbtable = scores } }");
      Path out = shop.fresh("");
      Supplier<Dataset<Row>> scores =
          () ->
              LocalSpark.session()
                  .read()
                  .format("jdbc")
                  .options(options)
                  .option("dbtable", "scores")
                  .load();
      for (int night = 0; night < 2; night++) {
        assertThat(
                Outcome.of("run", job, "--out", out, "--set", "secret=" + PASSWORD)
                    .succeeded()
                    .toString())
            .doesNotContain(PASSWORD);
      }
      assertThat(
              scores.get().select("probability").as(Encoders.DOUBLE()).collectAsList().stream()
                  .mapToDouble(p -> p)
                  .toArray())
          .containsExactly(shop.probabilities(out.resolve("model.json"), BOOK));
      Stream.of("model.json", "domains/t.json", "report.html", "scores.record.json")
          .forEach(
              name ->
                  assertThat(Samples.text(out.resolve(name))).doesNotContain(PASSWORD, "jdbc:"));

      statement.execute("ALTER TABLE scores ADD CHECK (\"probability\" > 0 AND \"id\" LIKE 'L%')");
      statement.execute("UPDATE book SET \"id\" = 'X' WHERE \"id\" = 'L1-150'");
      Path fresh = shop.fresh("");
      Outcome.of("run", job, "--out", fresh, "--set", "secret=" + PASSWORD).refused(1, "as it was");
      assertThat(Samples.names(fresh)).contains("model.json").doesNotContain("scores.record.json");
      assertThat(scores.get().count()).isEqualTo(200);
      Outcome.of(
              "run",
              job,
              "--out",
              out,
              "--set",
              "secret=" + PASSWORD,
              "--set",
              "score.output-options.dbtable=BOOK")
          .refused(2, "input");
    }
    Outcome broken =
        Outcome.of(
            "score",
            "--model",
            model,
            "--input-format",
            "jdbc",
            "--input-option",
            "url=jdbc:h2:nowhere;PASSWORD=tr0ub4dor;x",
            "--input-option",
            "dbtable=t",
            "--output",
            shop.fresh(".csv"));
    broken.refused(3, "jdbc table t");
    assertThat(broken.err()).doesNotContain("tr0ub4dor");
  }

  @Test
  void aReplacedOutputKeepsItsMode() throws IOException {
    for (Path output : List.of(shop.fresh(".csv"), shop.fresh(""))) {
      String mode = output.toString().endsWith(".csv") ? "rw-------" : "rwxr-x---";
      shop.tryScore(model, input, output).succeeded();
      Files.setPosixFilePermissions(output, PosixFilePermissions.fromString(mode));
      shop.tryScore(model, input, output).succeeded();
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(output)))
          .isEqualTo(mode);
    }
  }

  @Test
  void aNameMayHoldAColon() throws IOException {
    Path folder = shop.folder().resolve("night 02:30");
    Path scores = folder.resolve("scores-2026-12-23T02:30.csv");
    for (int night = 0; night < 2; night++) {
      shop.tryScore(model, input, scores, "--keep", "a,b,grade", "--bad-rows", "quarantine")
          .succeeded();
      shop.tryScore(
              model,
              folder.resolve("*30.csv"),
              folder.resolve("parts-02:30"),
              "--keep",
              "a,b,grade")
          .succeeded();
    }
    Path part =
        folder
            .resolve("parts-02:30")
            .resolve(
                Samples.names(folder.resolve("parts-02:30")).stream()
                    .filter(name -> name.endsWith(".parquet"))
                    .findFirst()
                    .orElseThrow());
    for (Path parquet :
        List.of(part.getParent(), Files.copy(part, folder.resolve("book-02:30.parquet")))) {
      assertThat(Samples.numbers(shop.score(model, parquet), "probability"))
          .containsExactly(Samples.numbers(scores, "probability"));
    }
  }

  @Test
  void carriedValuesSayAllThatTheyHeld() {
    Path parquet = shop.fresh("");
    BOOK.frame(shop.folder())
        .limit(2)
        .selectExpr(
            "a",
            "b",
            "grade",
            "cast(10 as decimal(38, 18)) n",
            "cast(10.5 as decimal(5, 2)) money",
            "unhex('00ff') bytes",
            "timestamp_seconds(1729989000 + 3600 * cast(right(id, 1) as int)) at",
            "timestamp_ntz'2024-03-31 02:30:00' plain")
        .write()
        .parquet(parquet.toString());
    assertThat(Samples.text(shop.score(model, parquet, "--keep", "n,money,bytes,at,plain")))
        .contains(
            "10,10.50,00ff,2024-10-27T00:30:00Z,2024-03-31T02:30:00,",
            "10,10.50,00ff,2024-10-27T01:30:00Z,");
  }

  /** A store on which no rename replaces a file, and the staged scores cannot be renamed at all. */
  public static final class Stubborn extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("stubborn:///");
    }

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      return !from.getName().startsWith(".tlma-pu-new") && !exists(to) && super.rename(from, to);
    }
  }

  @Test
  void whereARenameFailsTheOldFileRemains() {
    Path scores = Samples.write(shop.fresh(".csv"), "last night's");
    LocalSpark.session()
        .sparkContext()
        .hadoopConfiguration()
        .set("fs.stubborn.impl", Stubborn.class.getName());
    Outcome.of("score", "--model", model, "--input", input, "--output", "stubborn://" + scores)
        .refused(1, "refused to rename");
    assertThat(scores).hasContent("last night's");
  }

  @Test
  void aSlipInAJobsOutputsOrTruthCostsNoFit() {
    // The book cannot be fitted, so any other refusal came first.
    String job =
        "target = t, "
            + Loans.FEATURES
            + "domains.t { "
            + shop.data(BOOK.withCell(0, "a", "oops"))
            + ", "
            + Loans.BINARY
            + " }\nscore { "
            + shop.data(input)
            + " }\n";
    shop.tryRun(job).refused(3, "oops");
    shop.tryRun(job + "propose-grades = true, score.output = grades.csv")
        .refused(2, "two outputs have that path");
    shop.tryRun(job + "score.output = report.html").refused(2, "report.html");
    shop.tryRun(job + "score.truth.column = outcome").refused(3, "no column 'outcome'");
    Path scores = shop.fresh(".csv");
    shop.tryScore(model, input, scores, "--record", scores).refused(2, "two outputs");
  }

  @Test
  void aFolderOfScoresIsPartitionedByKeptColumnsAndReplacedWhole() {
    Loans loans = Loans.draw(1, 300);
    Path out = shop.fresh("");
    BiFunction<Integer, String, Outcome> score =
        (states, column) ->
            shop.tryScore(
                model,
                loans.with("state", i -> "s/" + i % states).write(shop.fresh(".csv")),
                out,
                "--id",
                "id",
                "--keep",
                "state",
                "--partition-by",
                column);
    score.apply(3, "state").succeeded();
    score.apply(2, "state").succeeded();
    assertThat(Samples.names(out)).filteredOn(name -> name.startsWith("state=")).hasSize(2);
    assertThat(
            SparkSessions.sql()
                .read()
                .parquet(out.toString())
                .where("state = 's/1' and probability > 0")
                .count())
        .isEqualTo(150);
    shop.tryScore(
            model,
            loans
                .with("state", i -> List.of("", "__HIVE_DEFAULT_PARTITION__", "s").get(i % 3))
                .write(shop.fresh(".csv")),
            out,
            "--keep",
            "state",
            "--partition-by",
            "state")
        .succeeded();
    assertThat(SparkSessions.sql().read().parquet(out.toString()).where("state is null").count())
        .isEqualTo(200);
    score.apply(2, "id").refused(2, "Invalid partition-by: 'id'");
    score.apply(2, "_day").refused(2, "'_day'", "Other tools skip");
    shop.tryScore(
            model,
            loans.write(shop.fresh(".csv")),
            shop.fresh(".csv"),
            "--keep",
            "a",
            "--partition-by",
            "a")
        .refused(2, "is not a folder");
  }

  @Test
  void aTableOfPercentilesIsReplacedOnTheSecondNight() {
    Path ranker =
        shop.fit(
            Loans.FEATURES,
            shop.data(input)
                + ", labels = pu, sampling = single-sample, prior = unknown, label.column = y");
    for (int night = 0; night < 2; night++) {
      Outcome.of("score", "--model", ranker, "--input", input, "--output-table", "default.ranks")
          .succeeded();
    }
    assertThat(LocalSpark.session().table("ranks").where("percentile >= 0").count()).isEqualTo(200);
  }
}
