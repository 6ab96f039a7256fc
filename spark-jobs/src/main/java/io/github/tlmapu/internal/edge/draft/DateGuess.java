package io.github.tlmapu.internal.edge.draft;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.data.dates.BookEnd;
import io.github.tlmapu.internal.data.summary.LifeTable;
import io.github.tlmapu.internal.model.labels.LabelState;
import io.github.tlmapu.internal.model.labels.LoanColumns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which of a table's dates open and close its loans.
 *
 * @param closings the first of these that a loan has is the day it closed
 * @param period where a loan has a row for each month, the date of its last
 * @param end the last day that the table speaks of
 */
record DateGuess(
    SampledColumn opened,
    List<SampledColumn> closings,
    Optional<SampledColumn> period,
    double end) {

  private static final int HALF_YEAR = 6;

  /** The likeliest first. */
  private static final List<Pattern> OPENING =
      Stream.of(
              "orig*|disburs*|issue*|fund*|drawdown|payout|auszahlung*|desembolso",
              "open*|start*|book*|grant*|loan date|contract date|begin*",
              "approv*|applica*")
          .map(Words::anyOf)
          .toList();

  private static final Pattern OF_DEFAULT =
      Words.anyOf("default*|charged? off|chg off|writt?en? offs?|ausfall*");
  private static final List<Pattern> CLOSING =
      Stream.of(
              "clos*|repaid|repay*|paid*|payoff|resol*|exit*|terminat*|redeem*|redemption|getilgt|outcome|status",
              "end*|last p*|settle*")
          .map(Words::anyOf)
          .toList();
  private static final Pattern OTHER =
      Words.anyOf(
          "birth*|dob|earliest|first|next|due|matur*|sched*|plan*|expected|pull*|hardship|debt|credit|employ*|report*");

  /**
   * Empty unless the dates fit the outcomes: nearly every loan has opened, and nearly every one
   * with an outcome closed after that.
   */
  static Optional<DateGuess> among(
      List<SampledColumn> columns, LabelGuess label, Optional<SampledColumn> period) {
    byte[] states = label.states();
    List<SampledColumn> dates =
        dates(columns)
            .filter(date -> period.stream().noneMatch(own -> own.name().equals(date.name())))
            .toList();
    SampledColumn opened = opening(dates).orElse(null);
    if (opened == null) {
      return Optional.empty();
    }
    List<SampledColumn> others =
        Stream.concat(
                named(dates, CLOSING)
                    .filter(
                        date ->
                            !date.name().equals(opened.name()) && !date.words().has(OF_DEFAULT)),
                period.stream())
            .toList();
    Function<List<SampledColumn>, DateGuess> closedBy =
        closings -> new DateGuess(opened, closings, period, 0).ended(states);
    if (label.isDate()) {
      // With no status, only a date that running loans lack can say that a loan was repaid.
      Stream<SampledColumn> repaid =
          others.stream()
              .filter(date -> date.words().has(CLOSING.get(0)) && !period.equals(Optional.of(date)))
              .limit(1);
      return Optional.of(closedBy.apply(Stream.concat(Stream.of(label.column()), repaid).toList()));
    }
    Optional<SampledColumn> ofDefault =
        dates.stream().filter(date -> date.words().has(OF_DEFAULT)).findFirst();
    List<DateGuess> guesses = new ArrayList<>();
    for (SampledColumn other : others) {
      ofDefault.ifPresent(first -> guesses.add(closedBy.apply(List.of(first, other))));
      guesses.add(closedBy.apply(List.of(other)));
    }
    boolean noneRepaid = label.having(Standing.REPAID).isEmpty();
    return guesses.stream()
        .filter(guess -> guess.fits(states, LabelState.POSITIVE))
        .filter(guess -> noneRepaid || guess.fits(states, LabelState.NEGATIVE))
        .findFirst();
  }

  /** With its end found as a fit would find it. */
  private DateGuess ended(byte[] states) {
    TreeMap<Integer, Long> events = new TreeMap<>();
    Stream.of(
            Arrays.stream(opened.known()),
            period.stream().flatMapToDouble(date -> Arrays.stream(date.known())),
            IntStream.range(0, states.length)
                .filter(i -> states[i] != LabelState.UNLABELLED)
                .mapToDouble(this::closed))
        .flatMapToDouble(days -> days)
        .filter(day -> day > 0)
        .forEach(day -> events.merge((int) day, 1L, Long::sum));
    return new DateGuess(opened, closings, period, BookEnd.of(events).day());
  }

  /** The column of the loans' term, if its name says so and their lives bear it out in months. */
  Optional<SampledColumn> term(List<SampledColumn> columns) {
    double[] lives = lives();
    return columns.stream()
        .filter(
            column ->
                column.kind() == SampledColumn.Kind.NUMBER
                    && column.unreadable().isEmpty()
                    && Concept.of(column.words())
                        .filter(
                            concept -> concept == Concept.TERM && concept.explains(column.words()))
                        .isPresent())
        .filter(
            column ->
                Arrays.stream(column.known())
                        .allMatch(months -> months >= 3 && months <= LoanColumns.MOST_MONTHS)
                    && Arrays.stream(column.known()).anyMatch(months -> months >= 12))
        .filter(
            column ->
                Vec.where(lives.length, i -> lives[i] > column.values()[i] + HALF_YEAR).length
                    <= lives.length / 100)
        .findFirst();
  }

  /** A date that all running loans have is that of a purchase on credit, and no sale. */
  Optional<SaleGuess> sale(List<SampledColumn> columns, LabelGuess label) {
    byte[] states = states(label);
    int[] running = Vec.where(states.length, i -> states[i] == LabelState.UNLABELLED);
    return dates(columns)
        .filter(
            date ->
                date.words().has(Standing.SALE)
                    && columns().noneMatch(own -> own.name().equals(date.name())))
        .filter(
            date -> {
              int[] sold =
                  Arrays.stream(running).filter(i -> !Double.isNaN(date.values()[i])).toArray();
              return sold.length > 0
                  && sold.length < 0.9 * running.length
                  && Arrays.stream(sold).noneMatch(i -> date.values()[i] < opened.values()[i]);
            })
        .<SaleGuess>map(SaleGuess.Dated::new)
        .findFirst()
        .or(
            () ->
                label.having(Standing.SOLD).isEmpty()
                    ? Optional.empty()
                    : Optional.of(new SaleGuess.ByStatus(label, this)));
  }

  Stream<SampledColumn> columns() {
    return Stream.of(Stream.of(opened), closings.stream(), period.stream()).flatMap(some -> some);
  }

  static Optional<SampledColumn> opening(List<SampledColumn> columns) {
    Stream<SampledColumn> full =
        dates(columns).filter(date -> date.present() >= 0.98 * date.rows());
    return named(full.toList(), OPENING).findFirst();
  }

  private static Stream<SampledColumn> dates(List<SampledColumn> columns) {
    return columns.stream()
        .filter(column -> column.kind() == SampledColumn.Kind.DATE && !column.words().has(OTHER));
  }

  /** The months that each sampled loan ran for, or NaN. */
  double[] lives() {
    return Vec.of(opened.rows(), i -> (closed(i) - opened.values()[i]) / 31);
  }

  /**
   * As the label's, but a loan with neither a date of default nor one of repayment is still
   * running.
   */
  byte[] states(LabelGuess label) {
    byte[] states = label.states();
    return !label.isDate() || closings.size() == 1
        ? states
        : LabelState.each(
            states.length, i -> Double.isNaN(closed(i)) ? LabelState.UNLABELLED : states[i]);
  }

  /**
   * The longest that enough of the loans have reached, in half years once it is as long as one.
   * {@code left} gives the day on which a running loan was sold, or NaN.
   */
  int horizon(byte[] states, IntToDoubleFunction left) {
    double[] last =
        period.map(SampledColumn::values).orElseGet(() -> Vec.filled(opened.rows(), end));
    double[] seen =
        Vec.of(last.length, i -> left.applyAsDouble(i) < last[i] ? left.applyAsDouble(i) : last[i]);
    double[] lives = lives();
    double[] months =
        IntStream.range(0, lives.length)
            .mapToDouble(
                i ->
                    states[i] == LabelState.UNLABELLED || Double.isNaN(lives[i])
                        ? (seen[i] - opened.values()[i]) / 31
                        : lives[i])
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    int reached =
        months.length < LifeTable.FEWEST_AT_RISK
            ? 0
            : (int) months[months.length - LifeTable.FEWEST_AT_RISK];
    return reached < HALF_YEAR
        ? Math.max(1, reached)
        : Math.min(LoanColumns.MOST_MONTHS, reached / HALF_YEAR * HALF_YEAR);
  }

  /**
   * The date-format, if one is needed. A formula cannot wait to see the whole column, so it must be
   * told which of day and month comes first.
   */
  Optional<String> format(boolean inFormulas) {
    if (columns().anyMatch(date -> SampledColumn.areMonthsThenYears(date.cells()))) {
      return Optional.of(SampledColumn.MONTH_THEN_YEAR);
    }
    return inFormulas ? orderOfDayAndMonth() : Optional.empty();
  }

  private Optional<String> orderOfDayAndMonth() {
    Pattern numeric = Pattern.compile("(\\d\\d?)([-/.])(\\d\\d?)\\2\\d{4}");
    List<Matcher> dates =
        columns()
            .flatMap(column -> column.levels(i -> !Double.isNaN(column.values()[i])).stream())
            .map(numeric::matcher)
            .toList();
    if (!dates.stream().allMatch(Matcher::matches)) {
      return Optional.empty();
    }
    for (Matcher date : dates) {
      boolean dayFirst = Integer.parseInt(date.group(1)) > 12;
      if (dayFirst || Integer.parseInt(date.group(3)) > 12) {
        return Optional.of((dayFirst ? "d_M_yyyy" : "M_d_yyyy").replace("_", date.group(2)));
      }
    }
    return Optional.empty();
  }

  double closed(int row) {
    return closings.stream()
        .mapToDouble(date -> date.values()[row])
        .filter(day -> !Double.isNaN(day))
        .findFirst()
        .orElse(Double.NaN);
  }

  private boolean fits(byte[] states, byte state) {
    return IntStream.range(0, states.length)
            .filter(i -> states[i] == state)
            .map(i -> closed(i) >= opened.values()[i] ? 1 : 0)
            .average()
            .orElse(1)
        >= 0.95;
  }

  private static Stream<SampledColumn> named(List<SampledColumn> dates, List<Pattern> patterns) {
    return patterns.stream()
        .flatMap(pattern -> dates.stream().filter(date -> date.words().has(pattern)));
  }
}
