package io.github.tlmapu.internal.data.table;

import io.github.tlmapu.internal.base.Day;
import io.github.tlmapu.internal.model.labels.RowLabels;
import java.util.function.IntFunction;

/**
 * A seasoned loan's life up to a {@link Day}. Its nth month ends n months after it opened, and
 * includes that day.
 *
 * @param last the day on which it closed or was last seen, or else {@code day}
 * @param entry as {@link LoanVariable#ENTRY}
 */
public record LoanLife(
    int opened, int last, int day, int entry, boolean closed, boolean defaulted) {
  public static IntFunction<LoanLife> in(Batch batch) {
    double[] opened = LoanVariable.OPENED_ON.in(batch);
    double[] last = LoanVariable.LAST_DAY.in(batch);
    double[] day = LoanVariable.DAY.in(batch);
    double[] closed = LoanVariable.CLOSED.in(batch);
    double[] defaulted = LoanVariable.DEFAULTED.in(batch);
    RowLabels rows = batch.labels();
    return i ->
        new LoanLife(
            (int) opened[i],
            (int) last[i],
            (int) day[i],
            rows.entry(i),
            closed[i] == 1,
            defaulted[i] == 1);
  }

  /** Its whole months by the day, whether or not it lasted. */
  public int vintage() {
    return Day.monthsBetween(opened, day);
  }

  /** The first month that was watched from its start. */
  public int firstMonth() {
    return entry + 2;
  }

  /** The last month in which it was at risk, and which was watched to its end. */
  public int lastMonth() {
    return closed ? Math.min(closingMonth(), vintage()) : Day.monthsBetween(opened, last);
  }

  /**
   * Whether it closed in its {@link #lastMonth}. A part of a month, counted as one, would drag the
   * latest rate down.
   */
  public boolean ends() {
    return closed && closingMonth() <= vintage();
  }

  /**
   * Whether, had it closed on the same day of its current month of life, that would show by now.
   */
  public boolean closedEarlyInMonth() {
    return closedAfter() <= intoMonth(day);
  }

  /** The same, at the end of a calendar month. */
  public boolean closedBeforeMonthEnd() {
    return closedAfter() <= 30 - opened % 31;
  }

  /** Days into a month of life. The end of a short month stands for the days that it lacks. */
  private int closedAfter() {
    return Math.min(daysIn(last), daysIn(Day.stretched(last)));
  }

  /** The share of its current month of life that lies past the day, or past its leaving. */
  public double monthToCome() {
    return (30 - intoMonth(closed ? day : last)) / 31.0;
  }

  private int intoMonth(int on) {
    return Math.max(daysIn(on), daysIn(Day.stretched(on)));
  }

  private int daysIn(int on) {
    return Day.between(opened, on) % 31;
  }

  private int closingMonth() {
    return Math.max(1, (Day.between(opened, last) + 30) / 31);
  }
}
