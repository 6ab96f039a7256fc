package io.github.tlmapu.internal.data.dates;

import io.github.tlmapu.internal.base.Day;
import io.github.tlmapu.internal.base.Phrase;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Makes one loan of the rows that report it month by month. */
final class LoanHistory {

  /** What becomes of a row. */
  sealed interface Fate extends Serializable {
    /**
     * It stands for its loan, of which the entry has the outcome, the amount and the last date
     * seen.
     */
    record Stands(LoanRow loan) implements Fate {}

    /** Another row does. */
    record Yields() implements Fate {}

    /** Its loan's rows cannot be put in order. */
    record Unordered(Phrase problem) implements Fate {}
  }

  private LoanHistory() {}

  /**
   * The fate of each row, where the loan's earliest row stands for it if {@code earliest}, and
   * otherwise its latest by the day.
   */
  static List<Fate> fates(List<LoanRow> rows, boolean earliest, int day) {
    Optional<Phrase> problem = disorder(rows);
    if (problem.isPresent()) {
      return Collections.nCopies(rows.size(), new Fate.Unordered(problem.get()));
    }
    List<Integer> order =
        IntStream.range(0, rows.size())
            .boxed()
            .sorted(
                Comparator.<Integer>comparingInt(k -> rows.get(k).period())
                    .thenComparing(k -> rows.get(k).hasOutcome())
                    .thenComparingInt(k -> rows.get(k).lastSeen())
                    .thenComparingInt(k -> rows.get(k).firstSeen()))
            .toList();
    int current =
        order.stream()
            .filter(k -> rows.get(k).period() <= day)
            .reduce((before, after) -> after)
            .orElse(order.get(0));
    LoanRow last = rows.get(order.get(order.size() - 1));
    LoanRow ending = last;
    // Where a row's own date closes the loan, a status that is repeated dates from its first month.
    for (int k = order.size() - 2;
        k >= 0
            && last.closed() == Math.max(last.period(), last.opened())
            && rows.get(order.get(k)).said() == last.said();
        k--) {
      ending = rows.get(order.get(k)).closed() > 0 ? rows.get(order.get(k)) : ending;
    }
    List<Fate> fates = new ArrayList<>(Collections.nCopies(rows.size(), new Fate.Yields()));
    fates.set(
        earliest ? order.get(0) : current,
        new Fate.Stands(
            new LoanRow(
                last.opened(),
                ending.closed(),
                last.period(),
                rows.get(order.get(0)).firstSeen(),
                last.lastSeen(),
                last.said(),
                rows.get(earliest ? current : order.get(0)).amount(),
                0)));
    return fates;
  }

  /**
   * Rows with no period are in order only if they differ in nothing but whether the loan has closed
   * or left.
   */
  private static Optional<Phrase> disorder(List<LoanRow> rows) {
    if (rows.stream().allMatch(row -> row.period() == 0)) {
      List<LoanRow> ended = rows.stream().filter(LoanRow::hasOutcome).toList();
      boolean alike =
          rows.stream().allMatch(row -> row.rest() == rows.get(0).rest())
              && ended.stream().allMatch(row -> row.saysTheSameAs(ended.get(0)));
      return alike
          ? Optional.empty()
          : Optional.of(
              Phrase.of(
                  "is a loan with several rows that differ, and nothing gives their order. Name the column of each row's date in %s, or keep one row for each loan with `where`",
                  Phrase.setting("seasoning.period")));
    }
    Map<Integer, LoanRow> byPeriod = new HashMap<>();
    for (LoanRow row : rows) {
      if (row.opened() != rows.get(0).opened()) {
        return Optional.of(
            Phrase.plain(
                "is a loan whose rows have different opening dates. Correct them, or give each loan an id of its own"));
      }
      if (row.period() > 0
          && !byPeriod.computeIfAbsent(row.period(), period -> row).saysTheSameAs(row)) {
        return Optional.of(
            Phrase.of(
                "is a loan with several rows for %s that differ, so their order is not known. Keep one of them",
                Day.date(row.period())));
      }
    }
    return Optional.empty();
  }
}
