package io.github.tlmapu.internal.apply.score;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.tlmapu.internal.base.Day;
import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.data.table.LoanLife;
import io.github.tlmapu.internal.model.file.Json;
import io.github.tlmapu.internal.model.score.Forecast;
import io.github.tlmapu.internal.model.score.Forecaster;
import io.github.tlmapu.internal.model.score.Losses;
import io.github.tlmapu.internal.model.score.Scenarios;
import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sums over a portfolio of its forecasts, and of the defaults that it has seen. */
public final class ForecastTotals implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A record looks back so many months, for the monitor to judge earlier forecasts by. */
  private static final int MONTHS_BACK = 24;

  /** Loans of which the user is told. */
  private enum Oddity {
    UNEXPOSED,
    OWING_NOTHING,
    TERMLESS,
    APPLICANT,
    CARRIED_ON,
    UNPROVIDED
  }

  private final TreeMap<String, ForecastSum> sums = new TreeMap<>();
  private final TreeMap<Integer, Double> byStage = new TreeMap<>();
  private final TreeMap<String, Double> byGrade = new TreeMap<>();
  private final TreeMap<Integer, Long> openByAge = new TreeMap<>();
  private final EnumMap<Oddity, Long> oddities = new EnumMap<>(Oddity.class);

  /** By the whole months since each defaulted, and then since it opened. */
  private final TreeMap<Integer, long[]> defaults = new TreeMap<>();

  /** By months back, the loans that were open then, and that the table follows to the day. */
  private final long[] followed = new long[MONTHS_BACK + 1];

  private double exposure;
  private int day;

  void add(LoanLife life, boolean open) {
    day = life.day();
    count(Oddity.APPLICANT, open && life.opened() == 0);
    int since = Day.monthsBetween(life.last(), Day.stretched(day));
    int age = Math.min(MONTHS_BACK, Day.monthsBetween(life.opened(), Day.stretched(day)));
    if (life.defaulted() && since < MONTHS_BACK) {
      defaults.computeIfAbsent(since, absent -> new long[MONTHS_BACK + 1])[age]++;
    }
    if (life.opened() > 0 && (open || life.closed())) {
      for (int back = since + 1; back <= age; back++) {
        followed[back]++;
      }
    }
  }

  /** {@code grade} is empty if loans have none. */
  void add(
      Forecast forecast,
      List<Forecast.Column> columns,
      Forecaster.Loan loan,
      Forecaster.Result result,
      String grade) {
    boolean open = loan.standing() == Forecaster.Standing.OPEN;
    for (int k = 0; k < columns.size(); k++) {
      Forecaster.Figure figure = result.figures().get(k);
      sums.computeIfAbsent(
              columns.get(k).name(), absent -> new ForecastSum(figure.byScenario().length))
          .add(figure);
      if (columns.get(k).span() == Forecast.Span.BY_STAGE && !Double.isNaN(figure.value())) {
        byStage.merge(result.stage(), figure.value(), Double::sum);
        byGrade.merge(grade, figure.value(), Double::sum);
      }
    }
    Losses losses = forecast.losses();
    boolean unexposed =
        losses.exposure().isGiven()
            && (open || result.stage() == 3)
            && losses.lacks(loan.cells(), open);
    count(Oddity.UNEXPOSED, unexposed);
    double owed =
        open && losses.exposure().isGiven()
            ? losses.exposure().in(loan.cells()::number)
            : Double.NaN;
    count(Oddity.OWING_NOTHING, owed == 0);
    count(
        Oddity.TERMLESS,
        open
            && forecast.term().isGiven()
            && Double.isNaN(forecast.term().in(loan.cells()::number)));
    count(Oddity.CARRIED_ON, result.carriedOn());
    count(Oddity.UNPROVIDED, !open && (result.stage() == 1 || result.stage() == 2));
    if (open) {
      openByAge.merge(loan.age(), 1L, Long::sum);
      exposure += unexposed || !losses.exposure().isGiven() ? 0 : owed;
    }
  }

  private void count(Oddity oddity, boolean holds) {
    if (holds) {
      oddities.merge(oddity, 1L, Long::sum);
    }
  }

  void merge(ForecastTotals other) {
    // The other's belong to a cached batch, and must not be changed later.
    other.sums.forEach((name, sum) -> sums.computeIfAbsent(name, absent -> sum.empty()).merge(sum));
    other.defaults.forEach(
        (since, counts) ->
            Vec.add(defaults.computeIfAbsent(since, absent -> new long[counts.length]), counts));
    other.byStage.forEach((stage, sum) -> byStage.merge(stage, sum, Double::sum));
    other.byGrade.forEach((grade, sum) -> byGrade.merge(grade, sum, Double::sum));
    other.openByAge.forEach((age, loans) -> openByAge.merge(age, loans, Long::sum));
    other.oddities.forEach((oddity, loans) -> oddities.merge(oddity, loans, Long::sum));
    Vec.add(followed, other.followed);
    exposure += other.exposure;
    day = Math.max(day, other.day);
  }

  void tell(BatchScorer scorer, Progress progress) {
    int horizon = scorer.horizon();
    if (horizon > 0 && openByAge.isEmpty() && !scorer.options().forecast().isEmpty()) {
      progress.warn(
          "No loan is open on the day, so nothing is forecast. Check as-of%s.",
          scorer
              .wanted()
              .loans()
              .watch()
              .lastColumn()
              .map(
                  column ->
                      ", and that "
                          + Wording.quote(column)
                          + " is empty for the loans that are still in the book")
              .orElse(""));
    }
    spans(scorer)
        .forEach(
            (column, months) -> {
              long loans = beyond(scorer, column, months);
              if (loans > 0) {
                progress.warn(
                    scorer.file().rates().isPresent()
                        ? "For %s, %s is 0, as it counts only defaults within the model's horizon of %s months. Use --next for the months to come."
                            .formatted(Wording.count(loans, "open loan"), column, horizon)
                        : "For %s, %s is empty and left out of the totals, as it lies past the model's horizon of %s months. A horizon of %s would cover them all."
                            .formatted(
                                Wording.count(loans, "open loan"),
                                column,
                                horizon,
                                openByAge.lastKey() + months));
              }
            });
    oddities.forEach(
        (oddity, count) ->
            progress.warn(
                "For %s%s",
                Wording.count(count, "loan"),
                switch (oddity) {
                  case UNEXPOSED ->
                      " with no exposure or no lgd"
                          + (scorer.options().forecast().losses().rate().isGiven()
                              ? " or no rate"
                              : "")
                          + ", the expected loss is empty and left out of the totals.";
                  case OWING_NOTHING ->
                      " with an exposure of 0 while open, no loss is expected. Check that the exposures are those of the as-of day.";
                  case TERMLESS ->
                      " with no term, whatever needs one is empty and left out of the totals.";
                  case APPLICANT ->
                      " with no opening date in "
                          + Wording.quote(
                              requireNonNull(requireNonNull(scorer.file().fit()).dates().opened()))
                          + ", the forecast is that of an applicant, at an age of 0.";
                  case CARRIED_ON ->
                      ", the forecast runs past an age of "
                          + scorer.file().rates().orElseThrow().oldest()
                          + " months, the oldest that any book has seen. The last rate is carried on from there.";
                  case UNPROVIDED ->
                      " in stage 1 or 2 whose label says that they have defaulted, the provision is empty and left out of the totals. Put them in stage 3.";
                }));
  }

  List<String> lines(BatchScorer scorer) {
    Forecast forecast = scorer.options().forecast();
    Stream<String> totals =
        forecast.columns().stream()
            .map(
                column ->
                    key(column)
                        + " "
                        + shown(sum(forecast, column).total())
                        + scorer
                            .file()
                            .rates()
                            .map(rates -> sum(forecast, column).range(rates, column))
                            .map(
                                range ->
                                    " (80% range "
                                        + shown(range[0])
                                        + " to "
                                        + shown(range[1])
                                        + ")")
                            .orElse(""));
    return Stream.of(
            totals,
            Stream.of(forecast.losses())
                .filter(losses -> losses.exposure().isGiven())
                .map(Losses::basis),
            Stream.ofNullable(scorer.file().fit())
                .filter(fit -> fit.counts().weighted() != null)
                .map(
                    fit ->
                        "Each loan counts once in these totals, whatever its weight in the fit."))
        .flatMap(lines -> lines)
        .toList();
  }

  void write(ObjectNode totals, BatchScorer scorer, boolean hasOutcomes) {
    Forecast forecast = scorer.options().forecast();
    totals.put("open_loans", openByAge.values().stream().mapToLong(loans -> loans).sum());
    for (Forecast.Column column : forecast.columns()) {
      ForecastSum sum = sum(forecast, column);
      totals.put(key(column), sum.total());
      scorer
          .file()
          .rates()
          .ifPresent(
              rates ->
                  Json.putNumbers(
                      totals.withObjectProperty("range_80"),
                      key(column),
                      sum.range(rates, column)));
      for (int k = 0;
          forecast.scenarios().areNamed() && k < forecast.scenarios().each().size();
          k++) {
        Scenarios.Scenario scenario = forecast.scenarios().each().get(k);
        totals
            .withObjectProperty("scenarios")
            .withObjectProperty(scenario.name())
            .put("weight", scenario.weight())
            .put(key(column), sum.under(k));
      }
    }
    if (forecast.losses().exposure().isGiven()) {
      totals
          .put("exposure", exposure)
          .put("without_exposure", oddities.getOrDefault(Oddity.UNEXPOSED, 0L))
          .put("basis", forecast.losses().basis());
    }
    if (!forecast.losses().stage().isEmpty()) {
      IntStream.rangeClosed(1, 3)
          .forEach(
              stage ->
                  totals
                      .withObjectProperty("provision_by_stage")
                      .put("" + stage, byStage.getOrDefault(stage, 0.0)));
      scorer
          .options()
          .grades()
          .names()
          .forEach(
              grade ->
                  totals
                      .withObjectProperty("provision_by_grade")
                      .put(grade, byGrade.getOrDefault(grade, 0.0)));
    }
    spans(scorer)
        .forEach(
            (column, months) ->
                totals
                    .withObjectProperty("beyond_horizon")
                    .putObject(column)
                    .put("loans", beyond(scorer, column, months))
                    .put(
                        "horizon_needed",
                        (openByAge.isEmpty() ? 0 : openByAge.lastKey()) + months));
    scorer
        .file()
        .rates()
        .ifPresent(
            rates ->
                totals
                    .putObject("carried_on")
                    .put("loans", oddities.getOrDefault(Oddity.CARRIED_ON, 0L))
                    .put("from_age", rates.oldest()));
    if (day > 0) {
      totals.put("as_of", Day.date(day).toString());
    }
    for (int back = 1; hasOutcomes && day > 0 && back <= MONTHS_BACK; back++) {
      totals.withArrayProperty("defaults_seen").add(seenSince(back));
      totals.withArrayProperty("loans_followed").add(followed[back]);
    }
  }

  /**
   * Of the loans that were open so many months ago, how many had defaulted after each month since.
   * It is one text, which a list would spread over hundreds of lines.
   */
  private String seenSince(int back) {
    return IntStream.rangeClosed(1, back)
        .mapToObj(
            months ->
                ""
                    + defaults.subMap(back - months, back).values().stream()
                        .flatMapToLong(byAge -> Arrays.stream(byAge).skip(back))
                        .sum())
        .collect(Collectors.joining(" "));
  }

  private ForecastSum sum(Forecast forecast, Forecast.Column column) {
    return sums.getOrDefault(column.name(), new ForecastSum(forecast.scenarios().each().size()));
  }

  /** The months that each column needs to be left before the horizon. */
  private static Map<String, Integer> spans(BatchScorer scorer) {
    Forecast forecast = scorer.options().forecast();
    Map<String, Integer> spans = new LinkedHashMap<>();
    forecast.months().forEach(months -> spans.put("probability_next_" + months, months));
    spans.putAll(
        !forecast.losses().exposure().isGiven() || scorer.horizon() == 0
            ? Map.of()
            : Map.of("expected_loss", 1));
    return spans;
  }

  /** With rates, no window runs past the horizon. */
  private long beyond(BatchScorer scorer, String column, int months) {
    return scorer.file().rates().isPresent() && column.startsWith("probability")
        ? 0
        : openByAge.tailMap(scorer.horizon() - months, false).values().stream()
            .mapToLong(loans -> loans)
            .sum();
  }

  private static String key(Forecast.Column column) {
    return column.name().replace("probability", "expected_defaults");
  }

  private static String shown(double total) {
    return total < 10 ? Wording.fixed(total, 1) : Wording.count(Math.round(total));
  }
}
