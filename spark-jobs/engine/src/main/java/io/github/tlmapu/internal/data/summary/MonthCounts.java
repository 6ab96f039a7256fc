package io.github.tlmapu.internal.data.summary;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.model.labels.LoanColumns;
import java.io.Serializable;
import java.util.stream.IntStream;

/** Loans by the month of life in which they closed or were last seen, as weights and as counts. */
final class MonthCounts implements Serializable {
  private static final long serialVersionUID = 1L;

  static final int MONTHS = LoanColumns.MOST_MONTHS + 2;

  /** Under first-seen, an age is unwatched if fewer loans were in view at it. */
  private static final int FEWEST_IN_VIEW = 10;

  /** A month that has barely begun counts as so many loans, or one default would fill it. */
  private static final int FEWEST_WATCHED = LifeTable.FEWEST_AT_RISK / 2;

  private final double[] leaving = new double[MONTHS];
  private final double[] defaults = new double[MONTHS];
  private final double[] repayments = new double[MONTHS];
  private final double[] loans = new double[MONTHS];
  private final double[] defaultedLoans = new double[MONTHS];

  /** Of loans that are part of the way through the month, the weight and number still to come. */
  private final double[] partWeight = new double[MONTHS];

  private final double[] partLoans = new double[MONTHS];

  /** A loan that was at risk in the months after {@code entry}, up to {@code month}. */
  void atRisk(int entry, int month, double weight, double share) {
    if (month > entry) {
      leaving[month] += weight;
      loans[month] += share;
      if (entry >= 0) {
        leaving[entry] -= weight;
        loans[entry] -= share;
      }
    }
  }

  void closed(int month, int positive, double weight, double share) {
    (positive == 1 ? defaults : repayments)[month] += weight;
    defaultedLoans[month] += positive * share;
  }

  void unseen(int month, double part, double weight, double share) {
    partWeight[month] += part * weight;
    partLoans[month] += part * share;
  }

  void merge(MonthCounts other) {
    Vec.add(leaving, 1, other.leaving);
    Vec.add(defaults, 1, other.defaults);
    Vec.add(repayments, 1, other.repayments);
    Vec.add(loans, 1, other.loans);
    Vec.add(defaultedLoans, 1, other.defaultedLoans);
    Vec.add(partWeight, 1, other.partWeight);
    Vec.add(partLoans, 1, other.partLoans);
  }

  double defaultsIn(int month) {
    return defaultedLoans[month];
  }

  double[] reached() {
    return fromEachMonthOn(loans);
  }

  /** {@code hidden} is as {@link ClosingDays#hiddenByDays}. */
  MonthRates rates(int horizon, double hidden) {
    double[] atRisk = fromEachMonthOn(leaving);
    double[] reached = reached();
    double[] watched = new double[horizon + 1];
    for (int s = 0; s <= horizon; s++) {
      double unseen = hidden * partLoans[s];
      watched[s] = Math.max(reached[s] - unseen, Math.min(reached[s], FEWEST_WATCHED));
      double less = unseen > 0 ? partWeight[s] * (reached[s] - watched[s]) / partLoans[s] : 0;
      // No month has more closings than loans at risk.
      atRisk[s] = Math.max(atRisk[s] - less, defaults[s] + repayments[s]);
    }
    int supported =
        IntStream.rangeClosed(0, horizon)
            .filter(s -> Math.round(reached[s]) >= LifeTable.FEWEST_AT_RISK && atRisk[s] > 0)
            .max()
            .orElse(-1);
    int first =
        IntStream.range(0, supported)
                .filter(s -> Math.round(reached[s]) < FEWEST_IN_VIEW)
                .max()
                .orElse(-1)
            + 1;
    return new MonthRates(
        Vec.of(horizon + 1, s -> s >= first && s <= supported ? defaults[s] / atRisk[s] : 0),
        Vec.of(horizon + 1, s -> s >= first && s <= supported ? repayments[s] / atRisk[s] : 0),
        watched,
        first,
        supported);
  }

  private static double[] fromEachMonthOn(double[] byMonth) {
    double[] sums = new double[MONTHS + 1];
    for (int s = MONTHS - 1; s >= 0; s--) {
      sums[s] = sums[s + 1] + byMonth[s];
    }
    return sums;
  }
}
