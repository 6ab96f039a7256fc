package io.github.tlmapu.internal.model.cell;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Wording;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A way of writing numbers, named by its decimal mark. No library takes currencies, brackets and
 * both marks, and also refuses misplaced separators.
 */
public enum DecimalMark {
  POINT('.', ','),
  COMMA(',', '.');

  private static final int EXACT_DIGITS = 15;
  private static final double[] POWERS =
      IntStream.rangeClosed(0, EXACT_DIGITS)
          .mapToDouble(k -> Double.parseDouble("1e" + k))
          .toArray();
  private static final int LONGEST = 400;
  private static final String UNIT =
      "(?:(?:US|[ACR]|HK|NZ)?\\p{Sc}|USD|EUR|GBP|CHF|CNY|RMB|JPY|CAD|AUD|INR|\u5143)";
  private static final Pattern DRESSED =
      Pattern.compile(
          "(?<open>[(+-])? ?(?:%s ?)?(?<inner>[(+-])? ?(?<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?)(?<power>[eE][+-]?[0-9]{1,3})?(?<early>\\))? ?(?:%s|%%)? ?(?<close>[)-])?"
              .formatted(UNIT, UNIT));

  private static final Pattern FULL_WIDTH = Pattern.compile("[\uff01-\uff5e]");

  private final char mark;
  private final char group;

  DecimalMark(char mark, char group) {
    this.mark = mark;
    this.group = group;
  }

  public static DecimalMark named(String word) {
    return word.equals(".")
        ? POINT
        : word.equals(",") ? COMMA : Wording.choice(DecimalMark.class, "decimal", word);
  }

  public char mark() {
    return mark;
  }

  /** What may stand between thousands. */
  public char group() {
    return group;
  }

  /** In either style. */
  public static boolean isNumber(String text) {
    return !Double.isNaN(POINT.read(text)) || !Double.isNaN(COMMA.read(text));
  }

  /** The number that the text means in this style, or NaN if it is not one. */
  public double read(String text) {
    double plain = plain(text);
    return Double.isNaN(plain) && text.length() <= LONGEST ? dressed(text) : plain;
  }

  /** As {@link #read}, but 45% is 0.45. */
  public double share(String text) {
    double value = read(text);
    return isPercent(text) && Double.isFinite(value)
        ? BigDecimal.valueOf(value).movePointLeft(2).doubleValue()
        : value;
  }

  public static boolean isPercent(String text) {
    return text.indexOf('%') >= 0 || text.indexOf('\uff05') >= 0;
  }

  /** Digits and at most one mark, which is nearly every cell. */
  private double plain(String text) {
    int first = text.startsWith("-") ? 1 : 0;
    long digits = 0;
    int count = 0;
    int markAt = -1;
    for (int i = first; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9') {
        digits = digits * 10 + (c - '0');
        count++;
      } else if (c == mark && markAt < 0) {
        markAt = i;
      } else {
        return Double.NaN;
      }
    }
    if (count == 0) {
      return Double.NaN;
    }
    if (count > EXACT_DIGITS) {
      return Double.parseDouble(text.replace(mark, '.'));
    }
    // Both operands are exact, so the quotient is rounded once, as parseDouble would round it.
    return (first == 0 ? digits : -digits) / POWERS[markAt < 0 ? 0 : text.length() - 1 - markAt];
  }

  private double dressed(String text) {
    String even =
        MatchKeys.trim(text)
            .replace('\u00a0', ' ')
            .replace('\u202f', ' ')
            .replace('\u2212', '-')
            .replace('\u2019', '\'');
    even =
        FULL_WIDTH
            .matcher(even)
            .replaceAll(
                wide ->
                    Matcher.quoteReplacement(
                        String.valueOf((char) (wide.group().charAt(0) - 0xfee0))));
    while (even.contains("  ")) {
      even = even.replace("  ", " ");
    }
    Matcher parts = DRESSED.matcher(even);
    if (!parts.matches()) {
      return Double.NaN;
    }
    String signs =
        part(parts, "open")
            + part(parts, "inner")
            + "n"
            + part(parts, "early")
            + part(parts, "close");
    double sign =
        switch (signs) {
          case "n", "+n" -> 1;
          case "-n", "n-", "(n)" -> -1;
          default -> Double.NaN;
        };
    String digits = part(parts, "digits");
    int markAt = digits.indexOf(mark);
    String written = markAt < 0 ? digits : digits.substring(0, markAt);
    // Nothing writes thousands separators before an exponent, so 4.710E+03 has a decimal point.
    String whole = part(parts, "power").isEmpty() ? ungrouped(written) : written;
    String fraction = markAt < 0 ? "" : digits.substring(markAt + 1);
    if (!isDigits(whole + fraction)) {
      return Double.NaN;
    }
    return sign * Double.parseDouble("0" + whole + "." + fraction + part(parts, "power"));
  }

  /** Removes thousands separators, but only if they stand where such separators do. */
  private String ungrouped(String whole) {
    for (char separator : new char[] {group, ' ', '\''}) {
      if (whole.indexOf(separator) > 0 && whole.charAt(0) != '0') {
        String[] groups = whole.split("\\" + separator, -1);
        int last = groups.length - 1;
        // Indian grouping has pairs before the last three digits.
        int middle = separator == ',' && last > 1 && groups[1].length() == 2 ? 2 : 3;
        boolean sound =
            groups[0].length() <= middle
                && groups[last].length() == 3
                && IntStream.range(1, last).allMatch(k -> groups[k].length() == middle);
        return sound ? String.join("", groups) : whole;
      }
    }
    return whole;
  }

  private static String part(Matcher parts, String name) {
    return Objects.toString(parts.group(name), "");
  }

  private static boolean isDigits(String text) {
    return !text.isEmpty() && text.chars().allMatch(c -> c >= '0' && c <= '9');
  }
}
