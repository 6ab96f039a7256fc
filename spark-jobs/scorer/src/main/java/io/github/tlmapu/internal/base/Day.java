package io.github.tlmapu.internal.base;

import java.time.LocalDate;
import java.time.YearMonth;

/**
 * Dates as whole numbers, in a calendar of 31-day months, so that whole months between two are one
 * division.
 */
public final class Day {
  /** Every day is below this, and above 0. */
  public static final int LIMIT = 1 << 20;

  private Day() {}

  public static int of(LocalDate date) {
    return (date.getYear() * 12 + date.getMonthValue() - 1) * 31 + date.getDayOfMonth() - 1;
  }

  /** Reads yyyy-MM-dd. {@code setting} names it in a refusal. */
  public static LocalDate parse(String setting, String text) {
    try {
      LocalDate date = LocalDate.parse(text);
      if (date.getYear() >= 1800 && date.getYear() < 2200) {
        return date;
      }
    } catch (java.time.format.DateTimeParseException malformed) {
      // Refused below, with one that is out of range.
    }
    throw Refusal.usage(
        "Invalid " + setting + ": " + Wording.quote(text) + ". Use a date such as 2012-01-31.");
  }

  public static LocalDate date(int day) {
    return LocalDate.of(day / 372, day / 31 % 12 + 1, day % 31 + 1);
  }

  public static int monthsBetween(int from, int to) {
    return between(from, to) / 31;
  }

  /** With no rule for months' ends, as the formulas of stored models count them. */
  public static int monthsByDayOfMonth(int from, int to) {
    return (to - from) / 31;
  }

  /** In days, of which whole months lie between any two months' ends. */
  public static int between(int from, int to) {
    return isMonthEnd(from) && isMonthEnd(to) ? (month(to) - month(from)) * 31 : to - from;
  }

  /** Counted from the year 0. */
  public static int month(int day) {
    return day / 31;
  }

  public static YearMonth yearMonth(int month) {
    return YearMonth.from(date(31 * month));
  }

  /**
   * A month's last day as its 31st, so that whole months lie between it and any other month's end.
   */
  public static int stretched(int day) {
    return isMonthEnd(day) ? day / 31 * 31 + 30 : day;
  }

  /** Counted from the year 0. */
  public static int quarter(int day) {
    return day / 93;
  }

  /**
   * As Spark SQL counts them: whole from one month's end to another's, and otherwise in 31sts, to
   * eight decimals.
   */
  public static double fractionalMonths(int from, int to) {
    return Math.floor(between(from, to) / 31.0 * 1e8 + 0.5) / 1e8;
  }

  private static boolean isMonthEnd(int day) {
    return day % 31 >= 27 && day % 31 + 1 >= yearMonth(month(day)).lengthOfMonth();
  }
}
