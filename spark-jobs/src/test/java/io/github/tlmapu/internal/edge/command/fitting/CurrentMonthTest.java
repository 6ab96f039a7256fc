package io.github.tlmapu.internal.edge.command.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.tlmapu.scoring.LoanScorer;
import io.github.tlmapu.testing.DatedLoans;
import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.Samples;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A young book's prior and level do not depend on how finely its dates are written. */
class CurrentMonthTest extends InWorkshop {
  private static final double TRUE_PRIOR = 0.3;

  /** How a lender writes the day on which a loan opened, and that on which it closed. */
  enum Style {
    DAYS(day -> day, day -> day),
    MONTHS(day -> day.withDayOfMonth(1), day -> day.withDayOfMonth(1)),
    MONTH_ENDS(CurrentMonthTest::monthEnd, CurrentMonthTest::monthEnd),
    CLOSED_AT_MONTH_END(day -> day, CurrentMonthTest::monthEnd),
    CLOSED_ON_LAST_WORKING_DAY(day -> day, CurrentMonthTest::lastWorkingDay);

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<UnaryOperator<LocalDate>> written;

    Style(UnaryOperator<LocalDate> opened, UnaryOperator<LocalDate> closed) {
      written = List.of(opened, closed);
    }
  }

  private LocalDate today = DatedLoans.TODAY;

  private static LocalDate monthEnd(LocalDate day) {
    return day.withDayOfMonth(day.lengthOfMonth());
  }

  /** The first one on or after the day. */
  private static LocalDate lastWorkingDay(LocalDate day) {
    LocalDate end = monthEnd(day);
    LocalDate working = end.minusDays(Math.max(0, end.getDayOfWeek().getValue() - 5));
    return working.isBefore(day) ? lastWorkingDay(end.plusDays(1)) : working;
  }

  private String domain(long seed, int count, int days, Style style) {
    return domain(seed, count, days, style, 30);
  }

  /** Defaults come evenly over 300 days, from a loan's {@code first} day. */
  private String domain(long seed, int count, int days, Style style, int first) {
    Random random = new Random(seed);
    List<List<String>> rows = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      LocalDate opened = today.minusDays(random.nextInt(days));
      boolean defaults = random.nextDouble() < TRUE_PRIOR;
      LocalDate ended = opened.plusDays(first + random.nextInt(defaults ? 300 : 2000));
      LocalDate closed = style.written.get(1).apply(ended);
      boolean open = ended.isAfter(today) || (closed.isAfter(today) && style != Style.MONTH_ENDS);
      rows.add(
          List.of(
              "L" + i,
              "" + random.nextInt(2),
              "" + random.nextInt(2),
              style.written.get(0).apply(opened).toString(),
              open ? "" : closed.toString(),
              open ? "Current" : defaults ? "Charged Off" : "Fully Paid"));
    }
    return shop.data(new Loans(List.of("id", "a", "b", "opened", "closed", "status"), rows))
        + ", "
        + DatedLoans.SEASONED;
  }

  @ParameterizedTest
  @CsvSource({"DAYS, DAYS", "DAYS, MONTHS", "MONTHS, DAYS", "CLOSED_AT_MONTH_END, DAYS"})
  void aYoungBookHasItsTruePrior(Style own, Style partners) throws IOException {
    Path out =
        shop.run(
            DatedLoans.TOP
                + "target = young, domains.young { "
                + domain(1, 100_000, 184, own)
                + " }\ndomains.old { "
                + domain(2, 30_000, 1400, partners)
                + " }");
    Path model = out.resolve("domains/young.json");
    assertThat(Samples.json(model).at("/fit/prior").asDouble()).isCloseTo(TRUE_PRIOR, within(0.02));
    assertThat(LoanScorer.load(model).probability(Map.of("a", 0.5, "b", 0.5)))
        .isCloseTo(Samples.json(model).at("/fit/prior").asDouble(), within(0.004));
  }

  /** Whether the current month has shown its defaults depends on the day, and not on its length. */
  @ParameterizedTest
  @CsvSource({
    "CLOSED_ON_LAST_WORKING_DAY, 2025-11-28, 1",
    "CLOSED_AT_MONTH_END, 2025-12-30, 0.03",
    "CLOSED_AT_MONTH_END, 2025-12-10, 0.68"
  })
  void defaultsBookedOnOneDayOfTheMonthGiveTheTruePrior(Style own, LocalDate day, double seen)
      throws IOException {
    today = day;
    Path out =
        shop.run(
            DatedLoans.TOP
                + "seasoning.as-of = \"%s\"\ntarget = young, domains.young { %s }\ndomains.old { %s }"
                    .formatted(
                        day, domain(1, 60_000, 205, own), domain(2, 20_000, 1400, Style.DAYS)));
    JsonNode fit = Samples.json(out.resolve("domains/young.json")).at("/fit");

    assertThat(fit.at("/prior").asDouble()).isCloseTo(TRUE_PRIOR, within(0.02));
    assertThat(fit.at("/seasoning/month_seen").asDouble(1)).isCloseTo(seen, within(0.1));
  }

  /** Six whole months and a half hold the defaults of days 0 to 197, as they are booked. */
  @ParameterizedTest
  @CsvSource({"CLOSED_ON_LAST_WORKING_DAY, 2025-11-28", "CLOSED_AT_MONTH_END, 2025-12-10"})
  void aHorizonThatOnlyCurrentMonthsReachTakesTheRateBeforeIt(Style own, LocalDate day)
      throws IOException {
    today = day;
    Path model =
        shop.fit(
            DatedLoans.TOP + "seasoning { horizon = 6, as-of = \"" + day + "\" }",
            domain(3, 60_000, 192, own, 0));

    assertThat(Samples.json(model).at("/fit/prior").asDouble())
        .isCloseTo(TRUE_PRIOR * 197 / 300, within(0.01));
  }

  /** The export was cut on the 10th, which the job may or may not say. */
  @ParameterizedTest
  @ValueSource(strings = {"\"2025-12-10\"", "\"2025-12-01\""})
  void aMonthThatIsCutShortDoesNotLowerTheRates(String asOf) throws IOException {
    String top = DatedLoans.TOP + "seasoning.horizon = 4, seasoning.as-of = ";
    today = LocalDate.of(2025, 12, 10);
    String book = domain(4, 20_000, 240, Style.MONTHS);
    Path cut = shop.fit(top + asOf, book);
    Path complete = shop.fit(top + "\"2025-11-30\"", book);
    assertThat(Samples.json(cut).at("/fit/prior").asDouble())
        .isCloseTo(Samples.json(complete).at("/fit/prior").asDouble(), within(1e-9));
    assertThat(Samples.json(cut).at("/fit/seasoning/month_seen").asDouble())
        .isCloseTo(1 / 3.0, within(0.1));
    Path applicant =
        DatedLoans.draw(1, 1, 1).with("opened", i -> "2025-11-01").write(shop.fresh(".csv"));
    ToDoubleFunction<Path> forecast =
        model ->
            Samples.numbers(
                shop.score(model, applicant, "--next", 6, "--as-of", "2025-12-31"),
                "probability_next_6")[0];
    assertThat(forecast.applyAsDouble(cut))
        .isCloseTo(forecast.applyAsDouble(complete), within(0.004));
  }

  /** The last months have 31, 30 and 28 days, and then one is cut short. */
  @ParameterizedTest
  @ValueSource(strings = {"2025-12-31", "2025-11-30", "2025-02-28", "2025-11-10"})
  void aMonthIsTheSameByItsFirstDayAndByItsLast(LocalDate cut) {
    today = cut;
    Function<Style, Path> model =
        style -> shop.fit(DatedLoans.TOP + "seasoning.as-of = null", domain(4, 20_000, 900, style));
    JsonNode byFirst = Samples.json(model.apply(Style.MONTHS)).get("fit");
    JsonNode byLast = Samples.json(model.apply(Style.MONTH_ENDS)).get("fit");
    assertThat(byLast.get("prior").asDouble())
        .isCloseTo(byFirst.get("prior").asDouble(), within(1e-9));
    assertThat(byLast.findValue("rates")).isNotNull().isEqualTo(byFirst.findValue("rates"));
  }

  @Test
  void aMonthThatIsCutShortIsNoPartOfLastYearsTest() {
    today = LocalDate.of(2025, 12, 10);
    String job =
        DatedLoans.TOP
            + "target = t, domains.t { %s }\nseasoning.as-of = "
                .formatted(domain(4, 20_000, 1000, Style.MONTHS));
    Function<String, String> lastYear =
        asOf ->
            Pattern.compile("of its [0-9,]+ open loans\\. There were [0-9,]*[0-9]")
                .matcher(shop.tryRun(job + asOf).succeeded().out())
                .results()
                .findFirst()
                .orElseThrow()
                .group();
    assertThat(lastYear.apply("\"2025-12-10\"")).isEqualTo(lastYear.apply("\"2025-11-30\""));
  }

  @ParameterizedTest
  @CsvSource({"MONTHS, true", "DAYS, false"})
  void aPriorThatRestsOnHowDatesAreReadIsSaidTo(Style own, boolean warns) {
    String job =
        "target = young, domains.young { %s }\ndomains.old { %s }"
            .formatted(domain(1, 5000, 184, own), domain(2, 5000, 1400, Style.DAYS));
    assertThat(
            shop.tryRun(DatedLoans.TOP + job)
                .succeeded()
                .err()
                .contains("dates its loans in another way"))
        .isEqualTo(warns);
  }

  /** Just 30 loans are in their twelfth month, and each has seen only a part of it. */
  @ParameterizedTest
  @CsvSource({"15, 0", "1, 1"})
  void thirtyLoansInTheirCurrentMonthReachTheHorizon(int daysSeen, int defaults) {
    LocalDate opened = DatedLoans.TODAY.minusMonths(12).minusDays(daysSeen - 1);
    Loans book =
        DatedLoans.draw(3, 330, 1)
            .with("opened", i -> opened)
            .with(
                "closed",
                i -> i < 300 ? opened.plusDays(40 + i) : i < 300 + defaults ? DatedLoans.TODAY : "")
            .with(
                "status",
                i -> i >= 300 + defaults ? "Current" : i % 5 == 0 ? "Charged Off" : "Fully Paid");
    Path model =
        shop.fit(
            DatedLoans.TOP + "seasoning.horizon = 12",
            shop.data(book) + ", " + DatedLoans.SEASONED);
    // The last month counts as 15 loans, so a default in it stands for two.
    assertThat(Samples.json(model).at("/fit/prior").asDouble())
        .isCloseTo((60 + 2.0 * defaults) / 330, within(1e-9));
  }

  /**
   * The oldest loans are a few days into the horizon's month, and the average loan half of the way.
   */
  @Test
  void eachLoanCountsByItsOwnDaysInTheMonth() {
    Path model =
        shop.fit(DatedLoans.TOP + "seasoning.horizon = 2", domain(5, 200_000, 75, Style.DAYS, 0));
    assertThat(Samples.json(model).at("/fit/prior").asDouble())
        .isCloseTo(TRUE_PRIOR * 92 / 300, within(0.006));
  }
}
