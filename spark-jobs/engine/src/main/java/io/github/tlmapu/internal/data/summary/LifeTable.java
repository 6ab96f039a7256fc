package io.github.tlmapu.internal.data.summary;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.LoanLife;
import io.github.tlmapu.internal.data.table.LoanVariable;
import io.github.tlmapu.internal.model.labels.RowLabels;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/**
 * Seasoned loans by the month in which they closed or were last seen, and the Aalen-Johansen
 * estimator on those counts.
 */
public final class LifeTable implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A month speaks for the book only if this many loans reached it. */
  public static final int FEWEST_AT_RISK = 30;

  private final MonthCounts all = new MonthCounts();

  /** Without any loan's current month, whatever became of the loan in it. */
  private final MonthCounts whole = new MonthCounts();

  private final ClosingDays days = new ClosingDays();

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

  /** The defaults of loans' current months, and those that whole months would have had. */
  private record CurrentDefaults(double shown, double expected) {}

  public void add(Batch batch, IntPredicate counted) {
    double[] months = LoanVariable.MONTHS.in(batch);
    double[] closed = LoanVariable.CLOSED.in(batch);
    RowLabels rows = batch.labels();
    IntFunction<LoanLife> lives = LoanLife.in(batch);
    for (int i = 0; i < months.length; i++) {
      if (counted.test(i)) {
        int month = Math.min(MonthCounts.MONTHS - 1, (int) months[i]);
        int positive = rows.states()[i] & 1;
        double weight = rows.weight(i);
        double share = batch.shareOfLoan(i);
        LoanLife life = lives.apply(i);
        boolean past = month < life.vintage();
        all.atRisk(rows.entry(i), month, weight, share);
        whole.atRisk(rows.entry(i), past ? month : month - 1, weight, share);
        if (closed[i] == 1) {
          all.closed(month, positive, weight, share);
          if (past) {
            whole.closed(month, positive, weight, share);
          }
        }
        if (life.closed() && past) {
          days.add(life, positive, share);
        } else if (month > rows.entry(i)) {
          double toCome = life.monthToCome();
          all.unseen(month, toCome, weight, share);
          if (past) {
            whole.unseen(month, toCome, weight, share);
          }
        }
      }
    }
  }

  public void merge(LifeTable other) {
    all.merge(other.all);
    whole.merge(other.whole);
    days.merge(other.days);
  }

  /**
   * As {@link Timing#monthSeen}: from the days on which loans closed, or where those are bunched,
   * from the defaults of current months against what whole ones would have had.
   */
  public double monthSeen() {
    if (!countsWholeMonths()) {
      return days.monthSeen();
    }
    CurrentDefaults current = currentDefaults();
    double shown = current.shown() + ClosingDays.LENT_DEFAULTS * days.monthSeen();
    return Math.max(0, Math.min(1, shown / (current.expected() + ClosingDays.LENT_DEFAULTS)));
  }

  /**
   * Whether defaults are dated by their month alone, and the last month may be cut short. A book
   * that is seen on the very day of its dates may have taken it from them, so there its defaults
   * decide.
   */
  public boolean endsInPartOfMonth() {
    int day = days.dayOfMonth();
    if (day > 0 && day < 30) {
      return days.datesAllOn(0);
    }
    CurrentDefaults current = currentDefaults();
    return days.datesAllOn(day) && fallsShort(current.shown(), current.expected());
  }

  /** Whether so few defaults are beyond both chance and an ordinary swing in the rate. */
  public static boolean fallsShort(double seen, double expected) {
    return seen < 0.7 * expected && expected - seen > 3 * Math.sqrt(expected);
  }

  private boolean countsWholeMonths() {
    return days.hidesBunches() || endsInPartOfMonth();
  }

  private CurrentDefaults currentDefaults() {
    double[] reached = all.reached();
    double[] completed = whole.reached();
    int[] months = Vec.where(MonthCounts.MONTHS, s -> completed[s] >= FEWEST_AT_RISK);
    return new CurrentDefaults(
        Arrays.stream(months).mapToDouble(s -> all.defaultsIn(s) - whole.defaultsIn(s)).sum(),
        Arrays.stream(months)
            .mapToDouble(s -> (reached[s] - completed[s]) * whole.defaultsIn(s) / completed[s])
            .sum());
  }

  /** As {@link Timing#seenAtMonthEnd}. */
  public double seenAtMonthEnd() {
    return days.seenAtMonthEnd();
  }

  public long defaultsIn(int month) {
    return Math.round(all.defaultsIn(month));
  }

  public Incidence incidence(int horizon) {
    MonthRates byDays = all.rates(horizon, days.hiddenByDays());
    if (!countsWholeMonths()) {
      return byDays.incidence();
    }
    MonthRates known = whole.rates(horizon, 1);
    boolean inLastMonth = byDays.supported() == horizon && known.supported() == horizon - 1;
    return (inLastMonth && horizon > 0 ? known.carried() : known).incidence();
  }
}
