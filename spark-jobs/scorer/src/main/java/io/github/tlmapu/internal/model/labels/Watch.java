package io.github.tlmapu.internal.model.labels;

import io.github.tlmapu.internal.base.Day;
import io.github.tlmapu.internal.base.Phrase;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.model.LoanInput;
import io.github.tlmapu.internal.model.WantedColumn;
import io.github.tlmapu.internal.model.cell.CellForm;
import io.github.tlmapu.internal.model.cell.DecimalMark;
import java.io.Serializable;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * For how long a seasoned book's loans run, and when they were in view. What the owner does not say
 * is empty.
 *
 * @param term a number of months, or the column that holds it
 * @param firstSeen a date, or the column of the date on which each loan came into view
 * @param lastSeen the column of the date on which a loan left it with no outcome
 */
public record Watch(String term, String firstSeen, String lastSeen) implements Serializable {
  public static final Watch WHOLE = new Watch("", "", "");

  public Watch {
    if (DecimalMark.isNumber(term) && !term.matches("[1-9][0-9]{0,2}")) {
      throw Refusal.usage(
          "Invalid %s: %s. Use a whole number of months, or a column.",
          Phrase.setting("seasoning.term"), Wording.quote(term));
    }
  }

  /** The day on which every loan came into view, or 0. */
  public int firstDay() {
    return firstSeen.matches("[-0-9./]+")
        ? Day.of(Day.parse("seasoning.first-seen", firstSeen))
        : 0;
  }

  public Optional<String> firstColumn() {
    return Optional.of(firstSeen).filter(name -> !name.isEmpty() && firstDay() == 0);
  }

  public Optional<String> lastColumn() {
    return Optional.of(lastSeen).filter(name -> !name.isEmpty());
  }

  /** One loan's term, which is NaN if it has none. */
  public static double checked(LoanInput term, double months) {
    if (months < 1 || months > 2 * LoanColumns.MOST_MONTHS) {
      throw Refusal.data(
          "Cannot use %s as the loans' term: it holds %s, and must hold from 1 to %s months. Correct it, or list it as `missing`.",
          Wording.list(term.columns().map(WantedColumn::name).toList()),
          Wording.exact(months),
          Wording.count(2 * LoanColumns.MOST_MONTHS));
    }
    return months;
  }

  public LoanInput months() {
    return LoanInput.of(term, CellForm.NUMBER);
  }

  /** For a table that has loans' labels, and those columns of which {@code has} holds. */
  public void requireLastColumn(String table, Predicate<WantedColumn> has) {
    if (!lastColumn().stream().map(WantedColumn::date).allMatch(has)) {
      throw Refusal.data(
          "Cannot read %s: it has no column %s, which is the model's last-seen, so loans that have left the book would count as open. Add the column, even if it is empty.",
          table, Wording.quote(lastSeen));
    }
  }
}
