package io.github.tlmapu.internal.data.table;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.model.MissingWords;
import io.github.tlmapu.internal.model.labels.Day;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads dates from text. Until the whole column has been seen, 01/02/2011 could be either of two
 * days, so a value holds both readings: the day-first {@link Day} times {@link Day#LIMIT}, plus the
 * month-first one, with 0 for one that is impossible.
 */
public final class DateCells {
  private static final String TIME = "(?:[T :]\\d{1,2}:\\d\\d.*)?";
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(\\d{4})[-/.](\\d\\d?)(?:[-/.](\\d\\d?)" + TIME + ")?");
  private static final Pattern DIGITS = Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)?(?:\\.0)?");
  private static final Pattern YEAR_LAST =
      Pattern.compile("(\\d\\d?)[-/.](?:(\\d\\d?)[-/.])?(\\d{4})" + TIME);
  private static final Pattern NAMED =
      Pattern.compile(
          "(?:(\\d\\d?)[-/. ]*)?([A-Za-z]{3,9})[-/. ]*(?:(\\d\\d?),? )?(\\d{4})" + TIME);
  private static final List<String> MONTHS =
      List.of(
          "january",
          "february",
          "march",
          "april",
          "may",
          "june",
          "july",
          "august",
          "september",
          "october",
          "november",
          "december");
  private static final int MOST_REMEMBERED = 100_000;

  private final String column;
  private final MissingWords missing;
  private final @Nullable DateTimeFormatter format;
  private final Map<String, Double> known = new HashMap<>();

  public DateCells(String column, MissingWords missing, @Nullable String pattern) {
    this.column = column;
    this.missing = missing;
    format = pattern == null ? null : format(pattern);
  }

  /** The pattern, or a refusal if it is not one. */
  public static String checked(String pattern) {
    requireNonNull(format(pattern));
    return pattern;
  }

  private static DateTimeFormatter format(String pattern) {
    try {
      return new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern(pattern.replace('y', 'u'))
          .parseDefaulting(ChronoField.DAY_OF_MONTH, 1)
          .toFormatter(Locale.ENGLISH)
          .withResolverStyle(java.time.format.ResolverStyle.STRICT);
    } catch (IllegalArgumentException e) {
      throw Refusal.usage(
          "Invalid date-format: "
              + Wording.quote(pattern)
              + ". Use a pattern such as dd/MM/yyyy or MMM-yy.");
    }
  }

  /** A date in the far future, such as 9999-12-31, is how some systems leave one empty. */
  public static double value(LocalDate date) {
    return date.getYear() >= 2200 ? Double.NaN : both(day(date), day(date));
  }

  /** NaN for an empty cell, and for a bad one, which is added to the flaws. */
  public double read(String cell, int row, Map<Integer, RowChecks.Flaw> flaws) {
    if (known.size() > MOST_REMEMBERED) {
      known.clear();
    }
    double value =
        known.computeIfAbsent(
            cell,
            text ->
                missing.contains(text)
                        || text.startsWith("9999")
                        || (text.endsWith("9999") && text.length() <= 10)
                    ? Double.NaN
                    : parse(MatchKeys.trim(text)));
    if (value == 0) {
      flaws.putIfAbsent(
          row,
          new RowChecks.Flaw(
              column,
              cell,
              format == null
                  ? "is not a date with a four-digit year. Correct it, or set date-format"
                  : "is not a date in the date-format given. Correct one or the other"));
    }
    return value == 0 ? Double.NaN : value;
  }

  private double parse(String text) {
    try {
      if (format != null) {
        TemporalAccessor parsed = format.parse(text);
        return value(LocalDate.from(parsed));
      }
    } catch (DateTimeException malformed) {
      return 0;
    }
    Matcher parts = YEAR_FIRST.matcher(text);
    if (parts.matches() || parts.usePattern(DIGITS).matches()) {
      int day = day(parts.group(1), Integer.parseInt(parts.group(2)), parts.group(3));
      return both(day, day);
    }
    if (parts.usePattern(YEAR_LAST).matches()) {
      int monthFirst = day(parts.group(3), Integer.parseInt(parts.group(1)), parts.group(2));
      return both(
          parts.group(2) == null
              ? monthFirst
              : day(parts.group(3), Integer.parseInt(parts.group(2)), parts.group(1)),
          monthFirst);
    }
    if (parts.usePattern(NAMED).matches()) {
      String name = parts.group(2).toLowerCase(Locale.ROOT);
      int day =
          day(
              parts.group(4),
              1
                  + IntStream.range(0, 12)
                      .filter(m -> MONTHS.get(m).startsWith(name))
                      .findFirst()
                      .orElse(-1),
              parts.group(1) == null ? parts.group(3) : parts.group(1));
      return both(day, day);
    }
    return 0;
  }

  private static int day(String year, int month, @Nullable String day) {
    try {
      return day(
          LocalDate.of(Integer.parseInt(year), month, day == null ? 1 : Integer.parseInt(day)));
    } catch (DateTimeException impossible) {
      return 0;
    }
  }

  private static int day(LocalDate date) {
    return date.getYear() < 1800 || date.getYear() >= 2200 ? 0 : Day.of(date);
  }

  private static double both(int dayFirst, int monthFirst) {
    return (double) dayFirst * Day.LIMIT + monthFirst;
  }

  /** One reading of a value, or 0. */
  public static int reading(double value, boolean dayFirst) {
    return (int) (dayFirst ? (long) value / Day.LIMIT : (long) value % Day.LIMIT);
  }
}
