package io.github.tlmapu.internal.data.summary;

import io.github.tlmapu.internal.base.Day;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.data.table.LoanLife;
import java.io.Serializable;

/** Where in their months a book's loans closed, which says what a month that is under way shows. */
final class ClosingDays implements Serializable {
  private static final long serialVersionUID = 1L;

  /** All closings speak for the days on which defaults fall as so many defaults would. */
  static final int LENT_DEFAULTS = 5;

  private static final int DAYS = 31;

  /** Two defaults share a day so many times as often as by chance, where dates are bunched. */
  private static final int BUNCHED = 3;

  /** Closings in whole months, repayments first: all, and those that a current month would show. */
  private final double[] closings = new double[2];

  private final double[] shownNow = new double[2];
  private final double[] shownAtMonthEnd = new double[2];

  /** For those same loans, the sum of {@link LoanLife#monthToCome}. */
  private final double[] monthsToCome = new double[2];

  private final double[] defaultsByCalendarDay = new double[DAYS];
  private final double[] defaultsByDayOfLife = new double[DAYS];
  private int day;

  /** For a loan that closed before its current month. */
  void add(LoanLife life, int positive, double share) {
    day = life.day();
    closings[positive] += share;
    shownNow[positive] += life.closedEarlyInMonth() ? share : 0;
    shownAtMonthEnd[positive] += life.closedBeforeMonthEnd() ? share : 0;
    monthsToCome[positive] += life.monthToCome() * share;
    defaultsByCalendarDay[Day.stretched(life.last()) % DAYS] += positive * share;
    defaultsByDayOfLife[Day.between(life.opened(), life.last()) % DAYS] += positive * share;
  }

  void merge(ClosingDays other) {
    day = Math.max(day, other.day);
    Vec.add(closings, 1, other.closings);
    Vec.add(shownNow, 1, other.shownNow);
    Vec.add(shownAtMonthEnd, 1, other.shownAtMonthEnd);
    Vec.add(monthsToCome, 1, other.monthsToCome);
    Vec.add(defaultsByCalendarDay, 1, other.defaultsByCalendarDay);
    Vec.add(defaultsByDayOfLife, 1, other.defaultsByDayOfLife);
  }

  double monthSeen() {
    return Vec.sum(closings) > 0 ? meanOverDefaults(shownNow) : 1;
  }

  double seenAtMonthEnd() {
    return Vec.sum(closings) > 0 ? meanOverDefaults(shownAtMonthEnd) : 1;
  }

  /**
   * The share of a month's defaults that a whole month of days to come hides: about 1 where loans
   * close on any day, and 0 where they close by the month. The oldest loans are seldom as far into
   * theirs as the average one.
   */
  double hiddenByDays() {
    return Vec.sum(monthsToCome) > 0 ? (1 - monthSeen()) / meanOverDefaults(monthsToCome) : 0;
  }

  /**
   * Whether defaults are booked on a few days of the month, such as its last working day, which a
   * current month may or may not have reached. Its days then say nothing of what it has shown.
   */
  boolean hidesBunches() {
    boolean hides = Vec.sum(shownNow) < Vec.sum(closings) * (1 - 1e-9);
    return hides && (isBunched(defaultsByCalendarDay) || isBunched(defaultsByDayOfLife));
  }

  /**
   * Whether defaults are dated on this {@link #dayOfMonth}, as they are on the first or the last
   * where only their month is known.
   */
  boolean datesAllOn(int dayOfMonth) {
    return defaultsByCalendarDay[dayOfMonth]
        >= Math.max(LENT_DEFAULTS, 0.9 * Vec.sum(defaultsByCalendarDay));
  }

  /** The day of its month on which the book is seen, from 0, and 30 for any month's last. */
  int dayOfMonth() {
    return Day.stretched(day) % DAYS;
  }

  private static boolean isBunched(double[] byDay) {
    double all = Vec.sum(byDay);
    return Vec.dot(byDay, byDay) - all > Math.max(1, BUNCHED * all * (all - 1) / DAYS);
  }

  private double meanOverDefaults(double[] sums) {
    return (sums[1] + LENT_DEFAULTS * (Vec.sum(sums) / Vec.sum(closings)))
        / (closings[1] + LENT_DEFAULTS);
  }
}
