package io.github.tlmapu.internal.apply.diagnosis;

import io.github.tlmapu.internal.apply.validation.Estimate;
import io.github.tlmapu.internal.base.Day;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.LoanLife;
import io.github.tlmapu.internal.data.table.LoanVariable;
import io.github.tlmapu.internal.data.table.Predictions;
import io.github.tlmapu.internal.learn.book.Book;
import io.github.tlmapu.internal.learn.domain.Sums;
import io.github.tlmapu.internal.learn.rates.RateCells;
import io.github.tlmapu.internal.learn.rates.RateFit;
import io.github.tlmapu.internal.learn.transfer.Forecasting;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.labels.Rates;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;

/**
 * A seasoned target's next twelve months, and how the same forecast did a year ago.
 *
 * @param past empty if the book was then too young to forecast from
 */
public record Backtest(Rates rates, Year coming, Optional<Year> past) {
  public static final int MONTHS = 12;

  /**
   * The loans that were open at a year's start, with the defaults expected of them and their 80%
   * range, and those that came.
   */
  public record Year(double loans, Estimate expected, double actual) {}

  private enum Total {
    LOANS,
    EXPECTED,
    SQUARES,
    ACTUAL
  }

  private record Key(int monthsAgo, Total total) implements Serializable {}

  public static Backtest of(Book book, AdditiveModel model, Forecasting forecasting) {
    Map<Integer, Rates> byStart = new HashMap<>(Map.of(0, forecasting.rates()));
    RateFit fit = forecasting.fit();
    int yearAgo = MONTHS + fit.unsure();
    if (fit.spoke(yearAgo)) {
      byStart.put(yearAgo, fit.rates(yearAgo));
    }
    RateCells.Scored scored = RateCells.Scored.of(book.domain(), model);
    Sums<Key> sums =
        book.sums(
            "Forecast the next year, and the last",
            (total, batch) -> add(total, batch, scored, byStart));
    return new Backtest(
        forecasting.rates(),
        year(sums, 0, forecasting.rates()),
        Optional.ofNullable(byStart.get(yearAgo))
            .map(then -> year(sums, yearAgo, then))
            .filter(year -> year.loans() > 0));
  }

  private static void add(
      Sums<Key> sums, Batch batch, RateCells.Scored book, Map<Integer, Rates> byStart) {
    if (batch.rows() == 0) {
      return;
    }
    double[] eta = Predictions.eta(book.model(), batch);
    double[] weights = book.weights(batch);
    double[] terms = book.terms(batch);
    double[] open = LoanVariable.OPEN.in(batch);
    IntFunction<LoanLife> lives = LoanLife.in(batch);
    byStart.forEach(
        (ago, rates) -> {
          double[][] parts = new double[3][eta.length];
          for (int i = 0; i < eta.length; i++) {
            LoanLife life = lives.apply(i);
            int age = life.vintage() - ago;
            if (ago == 0 ? open[i] == 1 : age + 1 >= life.firstMonth() && age < life.lastMonth()) {
              // A loan that left with no outcome is forecast only for the months in which it was
              // watched.
              int watched = life.lastMonth() - age;
              int months = ago == 0 || life.closed() ? MONTHS : Math.min(MONTHS, watched);
              parts[0][i] = weights[i];
              parts[1][i] =
                  weights[i]
                      * Vec.sum(
                          rates
                              .ahead(eta[i], age, Day.month(life.day()) - ago, terms[i], months)
                              .defaults(m -> 1));
              parts[2][i] = life.ends() && life.defaulted() && watched <= MONTHS ? weights[i] : 0;
            }
          }
          Map.of(
                  Total.LOANS,
                  Vec.sum(parts[0]),
                  Total.EXPECTED,
                  Vec.sum(parts[1]),
                  Total.SQUARES,
                  Vec.dot(parts[1], weights),
                  Total.ACTUAL,
                  Vec.sum(parts[2]))
              .forEach((total, sum) -> sums.of(new Key(ago, total)).add(sum));
        });
  }

  private static Year year(Sums<Key> sums, int ago, Rates rates) {
    ToDoubleFunction<Total> sum = total -> sums.of(new Key(ago, total)).total();
    double expected = sum.applyAsDouble(Total.EXPECTED);
    double reach =
        expected > 0
            ? rates.reach(MONTHS, sum.applyAsDouble(Total.SQUARES) / (expected * expected))
            : 1;
    return new Year(
        sum.applyAsDouble(Total.LOANS),
        new Estimate(expected, expected / reach, expected * reach),
        sum.applyAsDouble(Total.ACTUAL));
  }
}
