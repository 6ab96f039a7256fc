package io.github.tlmapu.internal.text;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.model.Decimal;
import io.github.tlmapu.internal.support.Keys;
import io.github.tlmapu.internal.table.Field;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How to read one text file.
 *
 * @param textColumns the wanted columns that hold text, where a word such as "total" may be data
 */
record Layout(
    String encoding,
    Syntax syntax,
    Header header,
    Map<String, Integer> positions,
    Set<Integer> textColumns)
    implements Serializable {
  private static final Pattern TOTAL =
      Pattern.compile(
          "(?:grand ?|sub-?)?(?:totals?|totaux|totale|sum|summe|gesamt|gesamtergebnis|average|count)(?![\\p{L}\\d_-]).*|(?:\u5408\u8ba1|\u603b\u8ba1|\u5c0f\u8ba1).*|\\(?\\d+ (?:rows?|records?|loans?)\\b.*",
          Pattern.DOTALL);

  /** What a row is, as far as the row alone can say. */
  enum Kind {
    DATA,
    BLANK,
    REPEATED_HEADER,
    /** A total or a remark: skipped at the end of the file, and refused anywhere else. */
    TOTAL,
    /**
     * Only numbers, under an empty first cell: a total at the end of the file, unless data rows
     * look so too.
     */
    BARE_NUMBERS
  }

  static Layout of(String encoding, Syntax syntax, Header header, List<Field> fields) {
    Map<String, Integer> positions = header.positions();
    Set<Integer> text =
        fields.stream()
            .filter(field -> field.form() == Field.Form.LEVEL)
            .flatMap(field -> Stream.ofNullable(positions.get(field.key())))
            .collect(Collectors.toSet());
    return new Layout(encoding, syntax, header, positions, text);
  }

  int width() {
    return header.names().size();
  }

  boolean has(String key) {
    return positions.containsKey(key);
  }

  int position(String key) {
    return requireNonNull(positions.get(key), key);
  }

  Kind kind(TextRow row) {
    int first = row.firstFilled();
    if (!row.fault().isEmpty() || first < 0) {
      return row.isBlank() ? Kind.BLANK : Kind.DATA;
    }
    if (!(syntax instanceof CsvSyntax)) {
      return Kind.DATA;
    }
    String lead = Keys.trim(row.cells().get(first));
    if (first < width() && lead.equalsIgnoreCase(header.names().get(first)) && repeatsHeader(row)) {
      return Kind.REPEATED_HEADER;
    }
    int filled = row.filled();
    if (filled >= width()) {
      return first == 0
              && !textColumns.contains(0)
              && lead.length() < 12
              && lead.matches("(?i)(grand )?totals?:?")
          ? Kind.TOTAL
          : Kind.DATA;
    }
    boolean isShort = row.cells().size() < width();
    boolean remark =
        filled == 1
            && first == 0
            && width() > 2
            && !textColumns.contains(0)
            && lead.chars().anyMatch(Character::isLetter)
            && (lead.contains(": ") || lead.split(" ", 4).length > 2);
    if (remark
        || (TOTAL.matcher(Keys.name(lead)).matches()
            && (isShort || !textColumns.contains(first) || filled < width() - 1))) {
      return Kind.TOTAL;
    }
    boolean bare =
        first > 0
            && filled < width() - 1
            && row.cells().stream()
                .allMatch(cell -> Keys.trim(cell).isEmpty() || Decimal.isNumber(cell));
    return bare && textColumns.stream().noneMatch(k -> k < row.cells().size() && row.isFilled(k))
        ? Kind.BARE_NUMBERS
        : Kind.DATA;
  }

  private boolean repeatsHeader(TextRow row) {
    return row.width() == width()
        && IntStream.range(0, width())
            .allMatch(k -> Keys.name(row.cells().get(k)).equals(Keys.name(header.names().get(k))));
  }
}
