package io.github.tlmapu.internal.data.summary;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.LoanLife;
import io.github.tlmapu.internal.data.table.LoanVariable;
import io.github.tlmapu.internal.model.labels.LoanColumns;
import io.github.tlmapu.internal.model.labels.RowLabels;
import java.io.Serializable;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Seasoned loans by the month in which they closed or were last seen, and the Aalen-Johansen
 * estimator on those counts.
 */
public final class LifeTable implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A month speaks for the book only if this many loans reached it. */
  public static final int FEWEST_AT_RISK = 30;

  /** Under first-seen, an age is unwatched if fewer loans were in view at it. */
  private static final int FEWEST_IN_VIEW = 10;

  /** A month that has barely begun counts as so many loans, or one default would fill it. */
  private static final int FEWEST_WATCHED = FEWEST_AT_RISK / 2;

  /** A month that should have had more defaults than this, and has none, is believed. */
  private static final int FEW_DEFAULTS = 5;

  /** All closings speak for the days on which defaults fall as so many defaults would. */
  private static final int LENT_DEFAULTS = 5;

  private static final int MONTHS = LoanColumns.MOST_MONTHS + 2;

  private final double[] leaving = new double[MONTHS];
  private final double[] defaults = new double[MONTHS];
  private final double[] repayments = new double[MONTHS];
  private final double[] loans = new double[MONTHS];
  private final double[] defaultedLoans = new double[MONTHS];

  /**
   * Of the loans that are part of the way through the month, the weight and the number still to
   * come.
   */
  private final double[] partWeight = new double[MONTHS];

  private final double[] partLoans = new double[MONTHS];

  /** Closings in whole months, repayments first: all, and those that a current month would show. */
  private final double[] closings = new double[2];

  private final double[] earlyClosings = new double[2];

  /** For those same loans, the sum of {@link LoanLife#monthToCome}. */
  private final double[] monthsToCome = new double[2];

  /**
   * The share of all loans that have defaulted, and that have been repaid, by each month up to the
   * horizon. Both stand still after {@code supported}.
   *
   * @param first the month from which the loans were watched; the shares are of those that lasted
   *     to it
   * @param error the standard error of the last share that has defaulted, for loans that each count
   *     once
   */
  public record Incidence(
      double[] defaulted, double[] repaid, int first, int supported, double error) {}

  public void add(Batch batch, IntPredicate counted) {
    double[] months = LoanVariable.MONTHS.in(batch);
    double[] closed = LoanVariable.CLOSED.in(batch);
    RowLabels rows = batch.labels();
    IntFunction<LoanLife> lives = LoanLife.in(batch);
    for (int i = 0; i < months.length; i++) {
      if (counted.test(i)) {
        int month = Math.min(MONTHS - 1, (int) months[i]);
        int positive = rows.states()[i] & 1;
        loans[month] += batch.shareOfLoan(i);
        defaultedLoans[month] += positive * batch.shareOfLoan(i);
        leaving[month] += rows.weight(i);
        defaults[month] += positive * rows.weight(i);
        repayments[month] += (closed[i] - positive) * rows.weight(i);
        LoanLife life = lives.apply(i);
        if (life.closed() && month < life.vintage()) {
          closings[positive] += batch.shareOfLoan(i);
          earlyClosings[positive] += life.closedEarlyInMonth() ? batch.shareOfLoan(i) : 0;
          monthsToCome[positive] += life.monthToCome() * batch.shareOfLoan(i);
        } else if (month > rows.entry(i)) {
          partWeight[month] += life.monthToCome() * rows.weight(i);
          partLoans[month] += life.monthToCome() * batch.shareOfLoan(i);
        }
        if (rows.entry(i) >= 0) {
          // It is at risk only in the months after that.
          loans[Math.min(month, rows.entry(i))] -= batch.shareOfLoan(i);
          leaving[Math.min(month, rows.entry(i))] -= rows.weight(i);
        }
      }
    }
  }

  public void merge(LifeTable other) {
    Vec.add(leaving, 1, other.leaving);
    Vec.add(defaults, 1, other.defaults);
    Vec.add(repayments, 1, other.repayments);
    Vec.add(loans, 1, other.loans);
    Vec.add(defaultedLoans, 1, other.defaultedLoans);
    Vec.add(partWeight, 1, other.partWeight);
    Vec.add(partLoans, 1, other.partLoans);
    Vec.add(closings, 1, other.closings);
    Vec.add(earlyClosings, 1, other.earlyClosings);
    Vec.add(monthsToCome, 1, other.monthsToCome);
  }

  /** As {@link Timing#monthSeen}, from the days on which the book's loans closed. */
  public double monthSeen() {
    return Vec.sum(closings) > 0 ? meanOverDefaults(earlyClosings) : 1;
  }

  private double meanOverDefaults(double[] sums) {
    return (sums[1] + LENT_DEFAULTS * (Vec.sum(sums) / Vec.sum(closings)))
        / (closings[1] + LENT_DEFAULTS);
  }

  /**
   * The share of a month's defaults that a whole month of days to come hides: about 1 where loans
   * close on any day, and 0 where they close by the month. The oldest loans are seldom as far into
   * theirs as the average one.
   */
  private double hiddenByDays() {
    return Vec.sum(monthsToCome) > 0 ? (1 - monthSeen()) / meanOverDefaults(monthsToCome) : 0;
  }

  public long defaultsIn(int month) {
    return Math.round(defaultedLoans[month]);
  }

  public Incidence incidence(int horizon) {
    double[] atRisk = new double[MONTHS + 1];
    double[] reached = new double[MONTHS + 1];
    for (int s = MONTHS - 1; s >= 0; s--) {
      atRisk[s] = atRisk[s + 1] + leaving[s];
      reached[s] = reached[s + 1] + loans[s];
    }
    double[] watched = new double[horizon + 1];
    double hidden = hiddenByDays();
    for (int s = 0; s <= horizon; s++) {
      double unseen = hidden * partLoans[s];
      watched[s] = Math.max(reached[s] - unseen, Math.min(reached[s], FEWEST_WATCHED));
      double less = unseen > 0 ? partWeight[s] * (reached[s] - watched[s]) / partLoans[s] : 0;
      // No month has more closings than loans at risk.
      atRisk[s] = Math.max(atRisk[s] - less, defaults[s] + repayments[s]);
    }
    int supported =
        IntStream.rangeClosed(0, horizon)
            .filter(s -> Math.round(reached[s]) >= FEWEST_AT_RISK && atRisk[s] > 0)
            .max()
            .orElse(-1);
    int first =
        IntStream.range(0, supported)
                .filter(s -> Math.round(reached[s]) < FEWEST_IN_VIEW)
                .max()
                .orElse(-1)
            + 1;
    double[] defaulted = new double[horizon + 1];
    double[] repaid = new double[horizon + 1];
    double[] surviving = Vec.filled(horizon + 2, 1);
    for (int s = 0; s <= horizon; s++) {
      double toDefault = s >= first && s <= supported ? defaults[s] / atRisk[s] : 0;
      double toRepay = s >= first && s <= supported && s < horizon ? repayments[s] / atRisk[s] : 0;
      defaulted[s] = (s == 0 ? 0 : defaulted[s - 1]) + surviving[s] * toDefault;
      repaid[s] = (s == 0 ? 0 : repaid[s - 1]) + surviving[s] * toRepay;
      surviving[s + 1] = surviving[s] * (1 - toDefault - toRepay);
    }
    double variance = 0;
    for (int s = first; s <= supported; s++) {
      // A thin month with no default is not certain to have none, so it takes the rate so far.
      double soFar = defaulted[s] / (s - first + 1);
      double toDefault =
          defaults[s] > 0 || soFar * watched[s] > FEW_DEFAULTS ? defaults[s] / atRisk[s] : soFar;
      // The delta method, on the month's three outcomes.
      double toStay = surviving[s] > 0 ? surviving[s + 1] / surviving[s] : 0;
      double ifStaying = toStay > 0 ? (defaulted[horizon] - defaulted[s]) / toStay : 0;
      double mean = toDefault * surviving[s] + toStay * ifStaying;
      variance +=
          (toDefault * surviving[s] * surviving[s] + toStay * ifStaying * ifStaying - mean * mean)
              / watched[s];
    }
    return new Incidence(defaulted, repaid, first, supported, Math.sqrt(Math.max(0, variance)));
  }
}
