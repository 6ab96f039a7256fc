package io.github.tlmapu.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.tlmapu.internal.base.Hashing;
import io.github.tlmapu.testing.DatedLoans;
import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.LocalSpark;
import io.github.tlmapu.testing.Samples;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StageOutputsTest extends InWorkshop {
  private static final Loans BOOK = DatedLoans.draw(1, 600, 40);
  private static final Loans APPLICANTS =
      DatedLoans.draw(2, 30, 1)
          .without("status")
          .without("opened")
          .without("closed")
          .with("age", i -> 0);

  private Path model() {
    return shop.fit(
        DatedLoans.TOP + "features.options.a.reason = Arrears",
        shop.data(BOOK) + ", " + DatedLoans.SEASONED);
  }

  @Test
  void aSavedPipelineAddsWhatScoreDoes() throws IOException {
    Path model = model();
    String grades = "A,0.1\nB,1\n";
    Path scores =
        shop.score(
            model,
            APPLICANTS.write(shop.fresh(".csv")),
            "--contributions",
            "--reasons",
            2,
            "--points",
            "600,50,20",
            "--grades",
            Samples.write(shop.fresh(".csv"), grades),
            "--next",
            6,
            "--exposure",
            "balance",
            "--lgd",
            0.5,
            "--cost-of-funds",
            0.04);
    TlmaPuModel stage =
        TlmaPuModel.load(model.toString())
            .setProbabilityCol("")
            .setScoreCol("probability")
            .setContributions(true)
            .setReasons(2)
            .setPoints("600,50,20")
            .setGrades(grades)
            .setForecast("next = [6], exposure = balance, lgd = 0.5")
            .setAgeCol("age")
            .setBreakEven("lgd = 0.5, cost-of-funds = 0.04");
    Dataset<Row> loans = APPLICANTS.frame(shop.folder());
    String saved = shop.fresh("").toString();
    new Pipeline().setStages(new PipelineStage[] {stage}).fit(loans).save(saved);
    Dataset<Row> scored = PipelineModel.load(saved).transform(loans);
    assertThat(scored.schema().catalogString())
        .isEqualTo(stage.transformSchema(loans.schema()).catalogString());
    List<Row> rows = scored.collectAsList();
    for (String column : Samples.text(scores).lines().findFirst().orElseThrow().split(",", -1)) {
      for (int i = 0; i < rows.size(); i++) {
        String expected = Samples.column(scores, column).get(i);
        if (rows.get(i).getAs(column) instanceof Double number) {
          assertThat(number).as(column).isCloseTo(Double.parseDouble(expected), within(1e-9));
        } else {
          assertThat(Objects.toString(rows.get(i).getAs(column), ""))
              .as(column)
              .isEqualTo(expected);
        }
      }
    }
  }

  @Test
  void aBadCellEndsDropsOrBlanksItsRow() {
    TlmaPuModel stage = TlmaPuModel.load(model().toString()).setReasons(1);
    Dataset<Row> loans = APPLICANTS.withCell(3, "a", "abc").frame(shop.folder());
    assertThatThrownBy(() -> stage.transform(loans).collectAsList())
        .rootCause()
        .hasMessageContainingAll("'abc'", "handleInvalid");
    assertThat(stage.setHandleInvalid("skip").transform(loans).count()).isEqualTo(29);
    assertThat(
            stage
                .setHandleInvalid("keep")
                .transform(loans)
                .where("probability is null")
                .select("id")
                .collectAsList())
        .extracting(row -> row.getString(0))
        .containsExactly("L2-3");
  }

  @Test
  void aFittedModelKeepsTheSummaryOfItsRun() throws IOException {
    Loans loans = Loans.draw(1, 400);
    Path out =
        shop.run(
            Loans.FEATURES
                + "id = id, target = t, profit { amount = 100, rate = 0.3, lgd = 0.5, cost-of-funds = 0.04 }, domains.t { "
                + shop.data(loans)
                + ", "
                + Loans.BINARY
                + " }");
    String saved = shop.fresh("").toString();
    new TransferEstimator()
        .setNumericCols("a", "b")
        .setCategoricalCols("grade")
        .setIdCol("id")
        .setLabelCol("y")
        .setLabels("binary")
        .setHandleInvalid("skip")
        .setProfit("amount = 100, rate = 0.3, lgd = 0.5, cost-of-funds = 0.04")
        .fit(loans.and(Loans.draw(2, 1)).withCell(400, "a", "abc").frame(shop.folder()))
        .save(saved);
    TlmaPuModel model = TlmaPuModel.load(saved);
    JsonNode summary = new ObjectMapper().readTree(model.summary());
    for (String key : List.of("/gini", "/gini_low", "/best_cut_off/profit", "/rows")) {
      assertThat(summary.at(key).asDouble())
          .isCloseTo(Samples.json(out.resolve("summary.json")).at(key).asDouble(), within(1e-6));
    }
    assertThat(summary.get("model_sha256").asText())
        .isEqualTo(Hashing.sha256(Samples.bytes(Path.of(saved, "model.json"))));
    assertThat(summary.get("warnings").toString()).contains("400 were used and 1 rejected");
    assertThat(model.report()).contains("What was modelled");
  }

  @Test
  void aStreamIsScoredAsATableIs() throws Exception {
    TlmaPuModel stage =
        TlmaPuModel.load(model().toString())
            .setScoreCol("pd")
            .setReasons(1)
            .setHandleInvalid("skip");
    Path inbox = shop.fresh("");
    Loans loans = APPLICANTS.withCell(3, "a", "abc");
    loans.where(i -> i < 10).write(inbox.resolve("first.csv"));
    loans.where(i -> i >= 10).write(inbox.resolve("second.csv"));
    Dataset<Row> table = LocalSpark.session().read().option("header", true).csv(inbox.toString());
    StreamingQuery query =
        stage
            .transform(
                LocalSpark.session()
                    .readStream()
                    .schema(table.schema())
                    .option("header", true)
                    .option("maxFilesPerTrigger", 1)
                    .csv(inbox.toString()))
            .writeStream()
            .format("memory")
            .queryName("streamed")
            .option("checkpointLocation", shop.fresh("").toString())
            .trigger(Trigger.AvailableNow())
            .start();
    query.awaitTermination();
    assertThat(LocalSpark.session().table("streamed").collectAsList())
        .hasSize(29)
        .containsExactlyInAnyOrderElementsOf(stage.transform(table).collectAsList());
  }

  @Test
  void aRowThatIsNoOpenLoanGetsNoForecastAndADoubtfulOneIsBad() {
    Path model =
        shop.fit(
            DatedLoans.TOP + "label.declined = [Declined], seasoning.last-seen = sold",
            shop.data(BOOK.with("sold", i -> "")) + ", " + DatedLoans.SEASONED);
    List<String> kinds =
        List.of(
            "Current,2025-01-15,,",
            "Current,2025-01-15,,2025-11-15",
            "Fully Paid,2025-01-15,2025-11-15,",
            "Current,2025-01-15,,2025-09-30",
            "Charged Off,2025-01-15,2025-09-15,2025-06-30",
            "Declined,,,",
            "Current,2025-10-15,,",
            "Charged-off?,2025-01-15,2025-06-15,",
            ",2025-01-15,2025-06-15,");
    List<String> names = List.of("status", "opened", "closed", "sold");
    Loans loans = DatedLoans.draw(2, kinds.size(), 1);
    for (String name : names) {
      loans = loans.with(name, i -> kinds.get(i).split(",", -1)[names.indexOf(name)]);
    }
    Path scores =
        shop.score(
            model,
            loans.where(i -> i < 7).write(shop.fresh(".csv")),
            "--next",
            6,
            "--as-of",
            "2025-09-30");
    List<Row> rows =
        TlmaPuModel.load(model.toString())
            .setForecast("next = [6], as-of = 2025-09-30")
            .setAgeCol("age")
            .setHandleInvalid("skip")
            .transform(loans.with("age", i -> 8).frame(shop.folder()))
            .select("probability_next_6")
            .collectAsList();
    assertThat(rows)
        .extracting(row -> row.isNullAt(0))
        .containsExactly(false, false, false, true, true, true, true);
    assertThat(
            rows.stream()
                .mapToDouble(row -> row.isNullAt(0) ? Double.NaN : row.getDouble(0))
                .toArray())
        .containsExactly(Samples.numbers(scores, "probability_next_6"), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"2025-12-31,true", "2024-12-31,true", "2026-12-31,false"})
  void aWholeBookIsForecastAsScoreDoes(String day, boolean named) {
    Path model = model();
    List<String> expected =
        Samples.column(
            shop.score(
                model,
                BOOK.write(shop.fresh(".csv")),
                "--next",
                6,
                "--as-of",
                day,
                "--allow-unfamiliar"),
            "probability_next_6");
    Dataset<Row> loans =
        BOOK.frame(shop.folder())
            .selectExpr(
                "*",
                "if(opened <= '%1$s', floor(months_between('%1$s', opened)), null) age"
                    .formatted(day));
    List<Row> found =
        TlmaPuModel.load(model.toString())
            .withForecast(
                loans.where("age is not null"),
                "age",
                "next = [6]" + (named ? ", as-of = " + day : ""))
            .where("probability_next_6 is not null")
            .collectAsList();
    assertThat(found).hasSizeBetween(100, 500);
    assertThat(found.stream().mapToDouble(row -> row.getAs("probability_next_6")).toArray())
        .containsExactly(
            expected.stream()
                .filter(cell -> !cell.isEmpty())
                .mapToDouble(Double::parseDouble)
                .toArray(),
            within(1e-9));
  }
}
