package io.github.tlmapu.internal.edge.command.scoring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.typesafe.config.ConfigUtil;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.model.score.Scenarios;
import io.github.tlmapu.ml.TlmaPuModel;
import io.github.tlmapu.scoring.LoanScorer;
import io.github.tlmapu.testing.DatedLoans;
import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.Samples;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Monthly rates: what they recover of a seeded book, and that every scorer gives the same losses by
 * them.
 */
class ForecastTest extends InWorkshop {
  private static final LocalDate TODAY = DatedLoans.TODAY;
  private static final String TOP = DatedLoans.TOP + "seasoning.term = term\n";
  private static final Loans BOOK = draw(1, 4000, month -> 1);
  private static final Loans OPEN =
      BOOK.where(i -> BOOK.cell(i, "status").equals("Current") && i < 400);
  private static final String SCENARIOS =
      "scenario;weight;year 1;year 2\nbase;70%;1\n\"=down; far\";0,3;2,5;1,5\n";

  /** A loan's true monthly chance of default. */
  private static double hazard(double a, int month) {
    return 0.006 * Math.min(1, month / 6.0) * Math.exp(0.7 * a);
  }

  /**
   * Opened over six years, for 36 or 60 months. {@code economy} multiplies the default rate, by the
   * months before today.
   */
  private static Loans draw(long seed, int count, IntToDoubleFunction economy) {
    Random random = new Random(seed);
    List<List<String>> rows = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double a = Math.round(random.nextGaussian() * 100) / 100.0;
      int age = random.nextInt(72);
      int term = random.nextBoolean() ? 36 : 60;
      LocalDate opened = TODAY.minusMonths(age).withDayOfMonth(1);
      String status = "Current";
      int month = 0;
      while (status.equals("Current") && month < age) {
        month++;
        double chance = random.nextDouble() - hazard(a, month) * economy.applyAsDouble(age - month);
        status =
            chance < 0 ? "Charged Off" : chance < 0.01 || month == term ? "Fully Paid" : status;
      }
      rows.add(
          List.of(
              "L" + i,
              "" + a,
              "" + random.nextInt(5),
              opened.toString(),
              status.equals("Current") ? "" : opened.plusMonths(month).toString(),
              status,
              "" + term,
              "" + age,
              "" + (1000 + random.nextInt(9000)),
              "" + (5 + random.nextInt(15)) + "%",
              "" + (1 + i % 3)));
    }
    return new Loans(
        List.of(
            "id", "a", "b", "opened", "closed", "status", "term", "age", "balance", "price",
            "stage"),
        rows);
  }

  /** The defaults that the truth expects of a book's open loans. */
  private static double truth(Loans book, int months, double economy) {
    double total = 0;
    for (int i = 0; i < book.rows().size(); i++) {
      double lasting = book.cell(i, "status").equals("Current") ? 1 : 0;
      int age = (int) book.number(i, "age");
      for (int month = age + 1; month <= Math.min(age + months, book.number(i, "term")); month++) {
        total += lasting * economy * hazard(book.number(i, "a"), month);
        lasting *= 0.99 - economy * hazard(book.number(i, "a"), month);
      }
    }
    return total;
  }

  private String domain(Loans book) {
    return shop.data(book) + ", " + DatedLoans.SEASONED;
  }

  private Path score(Path model, Loans loans, Object... more) {
    return shop.score(model, loans.write(shop.fresh(".csv")), more);
  }

  private static JsonNode totals(Path scores) {
    return Samples.json(Path.of(scores + ".record.json")).get("forecast");
  }

  @Test
  void theRatesFollowTheEconomyAndStopAtTheTerm() {
    Loans book = draw(2, 30_000, monthsAgo -> monthsAgo < 24 ? 0.5 : 2);
    Path out = shop.fresh("");
    Outcome run =
        Outcome.of(
                "run",
                shop.job(
                    TOP
                        + "target = t, domains.t { "
                        + domain(book)
                        + " }\nscore { "
                        + shop.data(book)
                        + ", next = 12 }"),
                "--out",
                out)
            .succeeded();
    JsonNode totals = totals(out.resolve("scores.csv"));
    assertThat(totals.get("expected_defaults_next_12").asDouble())
        .isCloseTo(truth(book, 12, 0.5), withinPercentage(12));
    assertThat(totals.get("expected_defaults_lifetime").asDouble())
        .isCloseTo(truth(book, 60, 0.5), withinPercentage(12));
    assertThat(run.out())
        .contains(
            "expected to have "
                + Math.round(totals.get("expected_defaults_next_12").asDouble())
                + " defaults",
            "which is within that range");
    long lastYear =
        IntStream.range(0, 30_000)
            .filter(
                i ->
                    book.cell(i, "status").equals("Charged Off")
                        && book.cell(i, "closed").startsWith("2025")
                        && book.number(i, "age") >= 12)
            .count();
    assertThat(run.out()).contains("There were " + lastYear);
    assertThat(run.err()).doesNotContain("booked late");
    assertThat(Samples.text(out.resolve("report.html")))
        .contains("Default rate by vintage")
        .containsPattern("to 2023-1., with a multiple of [23]\\.")
        .doesNotContain("NaN");
  }

  @Test
  void defaultsThatAreBookedLateAreNamed() {
    assertThat(
            shop.tryFit(TOP, domain(draw(2, 10_000, monthsAgo -> monthsAgo < 2 ? 0.1 : 1)))
                .succeeded()
                .err())
        .contains("booked late");
  }

  @Test
  void aPartnerLendsItsYearsAndItsAges() {
    IntToDoubleFunction economy = monthsAgo -> monthsAgo < 12 ? 2 : 1;
    Loans all = draw(3, 3000, economy);
    Loans young = all.where(i -> all.number(i, "age") < 10);
    Path partner = shop.fit(TOP, domain(draw(4, 20_000, economy)));
    Path model =
        shop.run(
                TOP
                    + "target = t, domains.t { "
                    + domain(young)
                    + " }\ndomains.s.model = "
                    + ConfigUtil.quoteString(partner.toString()))
            .resolve("model.json");
    JsonNode totals = totals(score(model, young, "--next", 12));
    assertThat(totals.get("expected_defaults_next_12").asDouble())
        .isCloseTo(truth(young, 12, 2), withinPercentage(30));
    assertThat(totals.at("/carried_on/from_age").asInt()).isEqualTo(60);
  }

  @Test
  void aBookWithoutItsEarlyClosingsOrItsSoldLoansKeepsItsPriorAndItsSlope() {
    Loans book = DatedLoans.draw(5, 30_000, 60);
    Path whole = shop.fit(DatedLoans.TOP, domain(book));
    Loans bought =
        book.where(
            i ->
                book.cell(i, "closed").isEmpty()
                    || book.cell(i, "closed").compareTo("2024-06-30") > 0);
    IntPredicate sold = DatedLoans.runningOn(book, "2024-06-30").and(i -> i % 2 == 0);
    Loans rest =
        book.with("sold", i -> sold.test(i) ? "2024-06-30" : "")
            .with("status", i -> sold.test(i) ? "Current" : book.cell(i, "status"))
            .with("closed", i -> sold.test(i) ? "" : book.cell(i, "closed"));
    double prior = Samples.json(whole).at("/fit/prior").asDouble();
    assertThat(Samples.json(shop.fit(DatedLoans.TOP, domain(bought))).at("/fit/prior").asDouble())
        .isLessThan(prior - 0.05);
    for (String keys :
        List.of(
            domain(bought) + ", seasoning.first-seen = 2024-06-30",
            domain(bought.with("came", i -> "2024-06-30")) + ", seasoning.first-seen = came",
            domain(rest) + ", seasoning.last-seen = sold")) {
      Path model = shop.fit(DatedLoans.TOP, keys);
      assertThat(Samples.json(model).at("/fit/prior").asDouble()).isCloseTo(prior, within(0.01));
      assertThat(Samples.coefficients(model))
          .containsExactly(Samples.coefficients(whole), within(0.08));
    }
    Path out = shop.fresh("");
    Outcome.of(
            "validate",
            "--model",
            whole,
            "--input",
            bought.write(shop.fresh(".csv")),
            "--label",
            "status",
            "--labels",
            "seasoned",
            "--first-seen",
            "2024-06-30",
            "--out",
            out)
        .succeeded();
    JsonNode metrics = Samples.json(out.resolve("metrics.json"));
    assertThat(metrics.get("actual").asDouble())
        .isCloseTo(metrics.get("predicted").asDouble(), within(0.015));

    Loans seasoned = bought.where(i -> bought.cell(i, "opened").compareTo("2023-11") < 0);
    String pool = domain(seasoned) + ", seasoning.first-seen = 2024-06-30";
    shop.tryFit(DatedLoans.TOP, pool).refused(3, "in view before the age of", "seasoning.timing");
    assertThat(
            Samples.json(
                    shop.fit(
                        DatedLoans.TOP,
                        pool + ", seasoning.timing = " + Samples.json(whole).at("/fit/timing")))
                .at("/fit/prior")
                .asDouble())
        .isCloseTo(prior, within(0.025));
  }

  @ParameterizedTest
  @ValueSource(strings = {"annuity", "straight", "bullet"})
  void lossesAreThoseOfAScheduleWorkedMonthByMonth(String repayment) {
    Path model = shop.fit(TOP, domain(BOOK));
    Path curve =
        score(
            model,
            OPEN,
            "--next",
            IntStream.rangeClosed(1, 60)
                .mapToObj(String::valueOf)
                .collect(Collectors.joining(",")));
    List<double[]> byMonth =
        IntStream.rangeClosed(1, 60)
            .mapToObj(months -> Samples.numbers(curve, "probability_next_" + months))
            .toList();
    Path scores =
        score(
            model,
            OPEN,
            "--next",
            12,
            "--exposure",
            "balance",
            "--lgd",
            "40%",
            "--repayment",
            repayment,
            "--rate",
            "price",
            "--stage",
            "stage",
            "--grades",
            Samples.write(shop.fresh(".csv"), "A,0.1\nB,1\n"));
    double[][] expected = new double[3][OPEN.rows().size()];
    for (int i = 0; i < expected[0].length; i++) {
      double monthly = Double.parseDouble(OPEN.cell(i, "price").replace("%", "")) / 1200;
      int left = (int) (OPEN.number(i, "term") - OPEN.number(i, "age"));
      double balance = OPEN.number(i, "balance");
      double instalment = balance * monthly / (1 - Math.pow(1 + monthly, -left));
      for (int m = 1; m <= left; m++) {
        expected[1][i] +=
            (byMonth.get(m - 1)[i] - (m == 1 ? 0 : byMonth.get(m - 2)[i]))
                * 0.4
                * balance
                / Math.pow(1 + monthly, m);
        expected[0][i] = m <= 12 ? expected[1][i] : expected[0][i];
        balance -=
            repayment.equals("annuity")
                ? instalment - balance * monthly
                : repayment.equals("straight") ? OPEN.number(i, "balance") / left : 0;
      }
      expected[2][i] =
          OPEN.number(i, "stage") == 3
              ? 0.4 * OPEN.number(i, "balance")
              : expected[(int) OPEN.number(i, "stage") - 1][i];
    }
    assertThat(Samples.numbers(scores, "expected_loss_next_12"))
        .containsExactly(expected[0], within(1e-7));
    assertThat(Samples.numbers(scores, "expected_loss_lifetime"))
        .containsExactly(expected[1], within(1e-7));
    assertThat(Samples.numbers(scores, "provision")).containsExactly(expected[2], within(1e-7));
    assertThat(Samples.numbers(scores, "probability_lifetime"))
        .containsExactly(byMonth.get(59), within(1e-12));
    for (String split : List.of("provision_by_stage", "provision_by_grade")) {
      assertThat(totals(scores).get(split).valueStream().mapToDouble(JsonNode::asDouble).sum())
          .isCloseTo(Vec.sum(expected[2]), within(1e-5));
    }
    assertThat(totals(scores).at("/range_80/provision/0").asDouble())
        .isStrictlyBetween(
            totals(scores).at("/provision_by_stage/3").asDouble(), Vec.sum(expected[2]));
  }

  @Test
  void scenariosAreWeighedAlikeByEveryScorer() throws IOException {
    Path model = shop.fit(TOP, domain(BOOK));
    Path scenarios = Samples.write(shop.fresh(".csv"), SCENARIOS);
    Loans later = OPEN.with("age", i -> (int) OPEN.number(i, "age") + 2);
    Function<Path, Path> under =
        file ->
            score(
                model,
                later,
                "--as-of",
                "2026-02-28",
                "--next",
                "1,12",
                "--exposure",
                "balance",
                "--lgd",
                0.4,
                "--repayment",
                "annuity",
                "--rate",
                0.1,
                "--scenarios",
                file);
    Path scores = under.apply(scenarios);
    Path base = under.apply(Samples.write(shop.fresh(".csv"), "base,1,1"));
    Path down = under.apply(Samples.write(shop.fresh(".csv"), "down,1,2.5,1.5,1.5"));
    assertThat(Samples.numbers(down, "probability_next_1")[0])
        .isCloseTo(2.5 * Samples.numbers(base, "probability_next_1")[0], within(1e-12));
    double[] losses = Samples.numbers(scores, "expected_loss_lifetime");
    double[] plain = Samples.numbers(base, "expected_loss_lifetime");
    double[] stressed = Samples.numbers(down, "expected_loss_lifetime");
    assertThat(losses)
        .containsExactly(
            Vec.of(losses.length, i -> 0.7 * plain[i] + 0.3 * stressed[i]), within(1e-8));
    assertThat(totals(scores).at("/scenarios/=down; far/expected_loss_lifetime").asDouble())
        .isCloseTo(Vec.sum(stressed), within(1e-6));

    LoanScorer scorer =
        LoanScorer.load(model).withScenarios(scenarios).asOf(LocalDate.of(2026, 2, 28));
    assertThat(
            Vec.of(
                losses.length,
                i ->
                    scorer
                        .expectedLoss(
                            Map.of(
                                "a",
                                later.cell(i, "a"),
                                "b",
                                later.cell(i, "b"),
                                "term",
                                later.cell(i, "term")),
                            (int) later.number(i, "age"),
                            600,
                            new LoanScorer.Stake(later.number(i, "balance"), 0.4, "annuity", 0.1))
                        .orElseThrow()))
        .containsExactly(losses, within(1e-8));
    assertThat(
            TlmaPuModel.readModelFile(model.toString())
                .withForecast(
                    later.frame(shop.folder()),
                    "age",
                    "as-of = 2026-02-28, exposure = balance, lgd = 0.4, repayment = annuity, rate = 0.1, stage = stage, scenarios = "
                        + ConfigUtil.quoteString(scenarios.toString()))
                .select("expected_loss_lifetime")
                .collectAsList()
                .stream()
                .mapToDouble(row -> row.getDouble(0))
                .toArray())
        .containsExactly(losses, within(1e-8));
  }

  @Test
  void noOpenLoanIsBlankAndADefaultedOneIsProvidedFor() {
    Path model = shop.fit(TOP, domain(BOOK));
    Loans odd =
        OPEN.where(i -> i < 5)
            .with("a", i -> 0)
            .with("b", i -> 1)
            .with("term", i -> i == 2 ? 240 : 36)
            .with(
                "opened",
                i -> List.of("", "2025-12-31", "2018-01-01", "2022-01-01", "2024-01-01").get(i))
            .with("status", i -> i == 4 ? "Charged Off" : "Current")
            .with("closed", i -> i == 4 ? "2025-10-01" : "")
            .with("stage", i -> i == 4 ? "Stage 3" : "2");
    Path scores = shop.fresh(".csv");
    Outcome outcome =
        shop.tryScore(
                model,
                odd.write(shop.fresh(".csv")),
                scores,
                "--next",
                120,
                "--exposure",
                "balance",
                "--lgd",
                0.5,
                "--stage",
                "stage")
            .succeeded();
    double[] next = Samples.numbers(scores, "probability_next_120");
    assertThat(next[0])
        .isPositive()
        .isEqualTo(next[1])
        .isEqualTo(
            Samples.numbers(
                score(
                    model,
                    odd.where(i -> i == 0).without("opened").without("status").without("closed"),
                    "--next",
                    120),
                "probability_next_120")[0]);
    assertThat(List.of(next[2], next[3])).allMatch(chance -> chance > 0);
    assertThat(Samples.numbers(scores, "provision")[4]).isEqualTo(0.5 * odd.number(4, "balance"));
    assertThat(outcome.err()).contains("1 loan with no opening date", "carried on");
  }

  @Test
  void whatIsInDoubtIsRefused() {
    Path model = shop.fit(TOP, domain(BOOK));
    BiFunction<Loans, String, Outcome> score =
        (loans, options) ->
            shop.tryScore(
                model,
                loans.write(shop.fresh(".csv")),
                shop.fresh(".csv"),
                (Object[]) ("--exposure balance --lgd 0.4 " + options).split(" "));
    score.apply(OPEN, "--rate 13.5").refused(2, "rate", "0.135 or 13.5%");
    score.apply(OPEN.with("price", i -> 13.5), "--rate price").refused(3, "'price'", "0.135");
    score.apply(OPEN, "--repayment annuity").refused(2, "Missing rate");
    score.apply(OPEN.withCell(3, "stage", "4"), "--stage stage").refused(3, "'4'", "1, 2 or 3");
    score
        .apply(OPEN.withCell(3, "balance", "-5"), "--id id")
        .refused(3, "'-5'", "'" + OPEN.cell(3, "id") + "'");
    score.apply(OPEN.without("term"), "--next 12").refused(3, "no column 'term'");
    score.apply(OPEN.withCell(3, "term", "0"), "--next 12").refused(3, "'term'", "months");
    shop.tryScore(
            shop.fit(DatedLoans.TOP, domain(BOOK)),
            OPEN.write(shop.fresh(".csv")),
            shop.fresh(".csv"),
            "--exposure",
            "balance",
            "--lgd",
            0.4,
            "--repayment",
            "straight")
        .refused(3, "seasoning.term");
    for (String lines :
        List.of(
            "base,0.5,1/down,0.3,2",
            "base,1",
            "base,0.5,1/Base,0.5,2",
            "base,1,-1",
            "base,1,150",
            "name,year1,weight/base,1,1")) {
      assertThatThrownBy(
              () -> Scenarios.parse("futures.csv", lines.replace('/', '\n').getBytes(UTF_8)))
          .hasMessageContaining("futures.csv");
    }
  }

  @Test
  void theMonitorSetsAForecastBesideWhatCame() {
    Path model = shop.fit(TOP, domain(BOOK));
    Path history = shop.fresh("");
    Stream.of("2025-02-28", "2025-05-31", "2025-10-31")
        .forEach(day -> score(model, BOOK, "--as-of", day, "--next", 6, "--history", history));
    Path out = shop.fresh("");
    assertThat(Outcome.of("monitor", history, "--out", out).succeeded().out())
        .contains("Of 1 forecast");
    long came =
        IntStream.range(0, 4000)
            .filter(
                i ->
                    BOOK.cell(i, "status").equals("Charged Off")
                        && BOOK.cell(i, "opened").compareTo("2025-03") < 0
                        && BOOK.cell(i, "closed").matches("2025-0[3-8].*"))
            .count();
    assertThat(Samples.text(out.resolve("monitor.html")))
        .contains("Forecasts and what came", ">" + came + "<");
    Path partial = shop.fresh("");
    score(model, BOOK, "--as-of", "2025-02-28", "--next", 6, "--history", partial);
    score(
        model,
        BOOK.where(i -> !BOOK.cell(i, "closed").matches("2025-0[3-7].*")),
        "--as-of",
        "2025-08-31",
        "--next",
        6,
        "--history",
        partial);
    assertThat(Outcome.of("monitor", partial, "--out", shop.fresh("")).succeeded().out())
        .contains(
            "No forecast has been judged", "For 1 forecast, no later table has the same loans");
  }

  @Test
  void initDraftsATermThatIsInMonths() {
    Function<Loans, String> draft =
        rows ->
            Outcome.of("init", rows.write(shop.fresh(".csv")), "--label", "status")
                .succeeded()
                .out();
    assertThat(draft.apply(BOOK)).contains("term = term  #");
    assertThat(draft.apply(BOOK.with("term", i -> BOOK.number(i, "term") / 12)))
        .doesNotContain("term = term");
  }

  @Test
  void defaultsAfterTheTermAreNamed() {
    assertThat(shop.tryFit(TOP, domain(BOOK.with("term", i -> 24))).succeeded().err())
        .contains("came after the loan's term");
    assertThat(shop.tryFit(TOP, domain(BOOK)).succeeded().err())
        .doesNotContain("after the loan's term");
  }
}
