package io.github.tlmapu.internal.edge.command.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.github.tlmapu.testing.DatedLoans;
import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.RawExport;
import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.SmallBook;
import io.github.tlmapu.testing.Thorough;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InitTest extends InWorkshop {
  @Test
  void theDraftRanksAndWithAPriorGivesProbabilities() {
    Loans drawn = Loans.draw(1, 600);
    Path data =
        drawn
            .with("Annual ${income}", i -> Math.round(5e4 * Math.exp(drawn.number(i, "b"))))
            .with("branch", i -> "north")
            .with("recovered", i -> drawn.number(i, "flag") * (i + 1))
            .write(shop.fresh(".csv"));
    Outcome outcome = Outcome.of("init", data, "--label", "flag").succeeded();
    assertThat(outcome.out())
        .contains(
            "id = id",
            "\"Annual ${income}\"",
            "categorical = [grade]",
            "'branch': it is constant",
            "Left out 'recovered'")
        .doesNotContain("Left out 'a'");
    assertThat(shop.tryRun(outcome.out()).succeeded().out()).contains("mean percentile");
    Path model =
        shop.run(outcome.out().replace("prior = unknown", "prior = 0.33")).resolve("model.json");
    assertThat(Outcome.of("inspect", model).succeeded().out())
        .contains(
            "Averaged model for",
            "prior 0.33",
            "Annual ${income}",
            "categorical",
            "profile",
            "Made by tlma-pu");
    Outcome.of("init", data, "--label", "flg").refused(3, "nearest is 'flag'");
  }

  private static Config parsed(Outcome draft) {
    return ConfigFactory.parseString(draft.succeeded().out());
  }

  private static List<String> features(Config job) {
    return Stream.of("features.curve", "features.categorical")
        .filter(job::hasPath)
        .flatMap(key -> job.getStringList(key).stream())
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"loan_status,70", "ChargeOffDate,0"})
  @Thorough
  void aRawExportIsDraftedWithoutItsLeaksAndRunsAsItStands(String label, int noise) {
    Outcome draft =
        Outcome.of(
            "init", RawExport.draw(3, 3000, noise).write(shop.fresh(".csv")), "--label", label);
    Config job = parsed(draft);
    assertThat(features(job))
        .as(draft.out())
        .containsAll(RawExport.HONEST)
        .doesNotContainAnyElementsOf(RawExport.LATER)
        .doesNotContain("Gender", "household", "loan_status", "LoanNumber");
    assertThat(job.getStringList("features.categorical")).contains("branch_id");
    assertThat(job.getString("id")).isEqualTo("LoanNumber");
    assertThat(draft.out())
        .contains(
            "labels = seasoned",
            "nearly a duplicate of 'loan_amnt'",
            "no signal",
            "how a lender may use age",
            "options.annual_inc.missing = [undisclosed]")
        .doesNotContain("quarantine");
    Path out = shop.fresh("");
    Outcome run = Outcome.of("run", shop.job(draft.out()), "--out", out).succeeded();
    assertThat(run.err()).doesNotContain("leak");
    assertThat(Samples.json(out.resolve("model.json")).at("/fit/prior").asDouble())
        .isBetween(0.16, 0.22);
  }

  @ParameterizedTest
  @CsvSource({
    "Chargedoff,positive",
    "WRITTEN_OFF,positive",
    "Does not meet the credit policy. Status:Charged Off,positive",
    "Non-Performing,positive",
    "P I F,negative",
    "Fully paid,negative",
    "No default,negative",
    "Repaid,negative",
    "FinalPaymentInProgress,open",
    "Past Due (31-60 days),open",
    "Closed,open",
    "Not fully paid,open",
    "Partially paid,open",
    "Xyzzy,open"
  })
  void aStatusIsGoodOnlyIfItsWordsSaySo(String value, String list) {
    Loans drawn = Loans.draw(1, 200);
    Path data =
        drawn
            .with(
                "status",
                i -> i % 5 == 0 ? value : drawn.number(i, "y") == 1 ? "Defaulted" : "Completed")
            .without("y")
            .without("flag")
            .write(shop.fresh(".csv"));
    assertThat(parsed(Outcome.of("init", data, "--label", "status")).getStringList("label." + list))
        .contains(value);
  }

  @Test
  void repaidIsNeverTheDefault() {
    Config job =
        parsed(
            Outcome.of(
                "init",
                new SmallBook(shop, "init-takes-repaid-for-default").file("book.csv"),
                "--label",
                "Status"));
    assertThat(job.getStringList("label.positive")).containsExactly("Late");
    assertThat(job.getStringList("label.negative")).containsExactly("Repaid");
    Loans drawn = Loans.draw(1, 200);
    Path named =
        drawn.with("repaid", i -> drawn.cell(i, "y")).without("y").write(shop.fresh(".csv"));
    assertThat(
            parsed(Outcome.of("init", named, "--label", "repaid")).getStringList("label.positive"))
        .containsExactly("0");
  }

  @Test
  void aPanelHasAnIdAndABranchIsACode() {
    Outcome draft =
        Outcome.of(
            "init",
            new SmallBook(shop, "init-id-as-curve").file("loans.csv"),
            "--label",
            "default");
    assertThat(draft.succeeded().out())
        .contains("id = id", "curve = [ltv]", "categorical = [branch_id]");
    shop.tryRun(draft.out()).succeeded();
  }

  @Test
  void runNamesThePairThatGivesTheOutcomeAway() {
    Path job = new SmallBook(shop, "leak-no-warning").file("job.conf");
    assertThat(Outcome.of("run", job, "--out", shop.fresh("")).succeeded().err())
        .contains("too good to believe", "'principal_repaid', 'amount'");
  }

  @Test
  void likeBringsATableToAPartnersFeatures() {
    BiFunction<Loans, Integer, String> home =
        (loans, i) -> loans.cell(i, "grade").equals("A") ? "own" : "rent";
    Loans theirs = Loans.draw(1, 2000);
    Loans ours = Loans.draw(2, 900);
    Path partner =
        shop.fit(
            "features { curve = [rate, income, term, utilisation], categorical = [home] }",
            shop.data(
                    theirs
                        .with("rate", i -> 12 + 3 * theirs.number(i, "a"))
                        .with(
                            "income", i -> Math.round(48_000 * Math.exp(theirs.number(i, "b") / 2)))
                        .with("term", i -> 36 + 24 * (i % 2))
                        .with("utilisation", i -> i % 100)
                        .with("home", i -> home.apply(theirs, i)))
                + ", "
                + Loans.BINARY);
    Loans raw =
        ours.with("BorrowerRate", i -> 0.125 + 0.03 * ours.number(i, "a"))
            .with("net.monthly.income", i -> Math.round(4100 * Math.exp(ours.number(i, "b") / 2)))
            .with("Tenor", i -> (36 + 24 * (i % 2)) + " months")
            .with("housing", i -> home.apply(ours, i).equals("own") ? "Owner" : "Mieter")
            .with("staff", i -> i % 7)
            .without("a")
            .without("b")
            .without("grade")
            .without("flag")
            .without("y");
    String draft =
        Outcome.of("init", raw.write(shop.fresh(".csv")), "--like", partner).succeeded().out();
    assertThat(draft)
        .contains(
            "rate = \"BorrowerRate * 100\"  # CHECK",
            "income = \"`net.monthly.income` * 12\"",
            "WHEN housing = 'Mieter' THEN 'rent'",
            "WHEN Tenor = '60 months' THEN 60",
            "No column was found for the partner's 'utilisation'");

    double[] scores =
        shop.probabilities(
            shop.run(draft.replace("prior = unknown", "prior = 0.33")).resolve("model.json"), raw);
    assertThat(
            Samples.auc(
                scores, IntStream.range(0, 900).mapToDouble(i -> ours.number(i, "y")).toArray()))
        .isGreaterThan(0.77);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void soldLoansLeaveTheBookByTheirOwnDateOrTheirStatus(boolean dated) {
    Loans all = DatedLoans.draw(4, 3000, 48).without("y");
    String day = "2024-06-15";
    IntPredicate sold = DatedLoans.runningOn(all, day).and(i -> i % 2 == 0);
    Loans book =
        all.with("status", i -> !sold.test(i) ? all.cell(i, "status") : dated ? "Current" : "Sold")
            .with("closed", i -> !sold.test(i) ? all.cell(i, "closed") : dated ? "" : day)
            .with("sold_on", i -> sold.test(i) && dated ? day : "");
    Loans cleared =
        book.with(
            "owed",
            i -> sold.test(i) || !book.cell(i, "closed").isEmpty() ? 0 : book.cell(i, "balance"));
    assertThat(
            Outcome.of("init", cleared.write(shop.fresh(".csv")), "--label", "status")
                .succeeded()
                .out())
        .containsPattern("owed.*tells running loans from closed ones");
    assertThat(draftedPrior(book, 24)).isCloseTo(draftedPrior(all, 24), within(0.015));
  }

  @Test
  void aBookOfAFewMonthsKeepsItsDates() {
    Config job =
        parsed(
            Outcome.of(
                "init",
                DatedLoans.draw(4, 3000, 5).without("y").write(shop.fresh(".csv")),
                "--label",
                "status"));
    assertThat(job.getString("domains.book.labels")).isEqualTo("seasoned");
    assertThat(job.getInt("seasoning.horizon")).isEqualTo(4);
  }

  private double draftedPrior(Loans book, int horizon) {
    String job =
        Outcome.of("init", book.write(shop.fresh(".csv")), "--label", "status").succeeded().out();
    return Samples.json(shop.run(job + "seasoning.horizon = " + horizon).resolve("model.json"))
        .at("/fit/prior")
        .asDouble();
  }
}
