package io.github.tlmapu.internal.data.text;

import io.github.tlmapu.internal.base.Keys;
import io.github.tlmapu.internal.base.Words;
import io.github.tlmapu.internal.data.table.Field;
import io.github.tlmapu.internal.data.table.Numbers;
import io.github.tlmapu.internal.data.table.Screen;
import io.github.tlmapu.internal.model.Decimal;
import io.github.tlmapu.internal.model.MissingWords;
import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the text cells of a numeric column, from a text file or from a column of strings. */
public final class NumberCells implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Field field;
  private final MissingWords missing;
  private final double[] codes;

  /**
   * Whether a word such as 000 or 9,9 could be read as a number, and so must be looked for first.
   */
  private final boolean wordsLookLikeNumbers;

  public NumberCells(Field field, MissingWords missing) {
    this.field = field;
    this.missing = missing;
    codes = missing.codes();
    wordsLookLikeNumbers =
        missing.words().stream()
            .anyMatch(word -> !MissingWords.isCode(word) && Decimal.isNumber(word));
  }

  public double[] codes() {
    return codes;
  }

  /**
   * For text outside a text file, where no survey has settled the style: unless one was declared, a
   * comma is never guessed at.
   */
  public double readAlone(
      String cell, @Nullable Decimal declared, int row, Map<Integer, Screen.Flaw> flaws) {
    if (declared == null
        && cell.contains(",")
        && !Double.isNaN(Decimal.COMMA.read(cell))
        && !missing.contains(cell)) {
      flaws.putIfAbsent(
          row,
          new Screen.Flaw(
              field.name(),
              cell,
              "could hold a decimal comma. Set decimal = point or decimal = comma"));
    }
    return read(cell, declared == null ? Decimal.POINT : declared, row, flaws);
  }

  /** NaN for a missing value, and for a bad one, which is added to the flaws. */
  public double read(String cell, Decimal decimal, int row, Map<Integer, Screen.Flaw> flaws) {
    double value = decimal.read(cell);
    if ((wordsLookLikeNumbers || Double.isNaN(value)) && missing.contains(cell)) {
      return Double.NaN;
    }
    if (!Double.isNaN(value)) {
      return Numbers.unlessCode(value, codes);
    }
    String word = Keys.name(cell);
    if (word.equals("true") || word.equals("false")) {
      return word.equals("true") ? 1 : 0;
    }
    Decimal other = decimal == Decimal.POINT ? Decimal.COMMA : Decimal.POINT;
    String problem =
        word.matches("[+-]?inf(inity)?")
            ? "is not a finite number. Correct it, or leave the cell empty"
            : Double.isNaN(other.read(cell))
                ? "is not a number. Correct it, add it to the `missing` words, or list the column as categorical"
                : "is not a number with a decimal "
                    + Words.spelling(decimal)
                    + ", which is the style being read. Correct it, or set `decimal`";
    flaws.putIfAbsent(row, new Screen.Flaw(field.name(), cell, problem));
    return Double.NaN;
  }
}
