package io.github.tlmapu.internal.data.text;

import io.github.tlmapu.internal.base.MatchKeys;
import java.math.BigDecimal;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes lines of CSV that a spreadsheet will not run. */
public final class CsvText {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?[0-9]+(\\.[0-9]+)?([eE][+-]?[0-9]+)?");

  private CsvText() {}

  public static String line(List<? extends @Nullable Object> values) {
    StringJoiner line = new StringJoiner(",", "", "\n");
    for (Object value : values) {
      line.add(
          value == null
              ? ""
              : value instanceof BigDecimal decimal
                  ? decimal.toPlainString()
                  : value instanceof Number ? value.toString() : cell(value.toString()));
    }
    return line.toString();
  }

  /** Text that could start a formula gets an apostrophe in front. A signed number is left alone. */
  private static String cell(String text) {
    String lead = MatchKeys.trim(text);
    boolean formula =
        !lead.isEmpty()
            && "=+-@\uff1d\uff0b\uff0d\uff20".indexOf(lead.charAt(0)) >= 0
            && !NUMBER.matcher(lead).matches();
    String safe = formula || text.startsWith("\t") || text.startsWith("\r") ? "'" + text : text;
    // A spreadsheet set to another separator would split at that one.
    for (int i = 0; i < safe.length(); i++) {
      if (",;\t\"\r\n".indexOf(safe.charAt(i)) >= 0) {
        return '"' + safe.replace("\"", "\"\"") + '"';
      }
    }
    return safe;
  }
}
