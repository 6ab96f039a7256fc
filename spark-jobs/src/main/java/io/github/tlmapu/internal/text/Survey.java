package io.github.tlmapu.internal.text;

import io.github.tlmapu.internal.model.MissingWords;
import io.github.tlmapu.internal.support.Words;
import java.io.IOException;
import java.io.Reader;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/** What a first reading of a stretch of a file finds, before any row is believed. */
final class Survey implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * Columns that are not wanted as numbers are looked at in this many rows, as a hint of the style.
   */
  private static final int HINT_ROWS = 500;

  /**
   * What to look for, by position: columns of numbers, and columns that a filter needs the types
   * of.
   */
  record Questions(int[] numbers, int[] filtered, MissingWords missing) implements Serializable {}

  final DecimalVotes votes = new DecimalVotes();
  final DecimalVotes hints = new DecimalVotes();
  final TreeMap<Integer, Long> rowsByCellCount = new TreeMap<>();
  final ArrayList<CellType> filterTypes = new ArrayList<>();
  long lines;
  long blank;
  long repeatedHeaders;
  long lastData;
  long firstBare;

  /** The totals and bare numbers after the last row of data. */
  long trailingTotals;

  long trailingBare;

  long unfinishedLine;
  String unfinishedFault = "";
  boolean endsInQuotes;

  static Survey of(Slice slice, Storage storage, Layout layout, Questions questions) {
    Survey survey = new Survey();
    survey.filterTypes.addAll(Collections.nCopies(questions.filtered().length, CellType.EMPTY));
    try (Reader reader = slice.reader(storage, layout.encoding())) {
      Characters in = new Characters(reader);
      for (Optional<TextRow> row = layout.syntax().next(in);
          row.isPresent();
          row = layout.syntax().next(in)) {
        if (row.get().unfinished()) {
          survey.unfinishedLine = row.get().line();
          survey.unfinishedFault = row.get().fault();
          survey.endsInQuotes = !row.get().cells().isEmpty();
          break;
        }
        if (slice.start() > 0 || row.get().line() > layout.header().line()) {
          survey.add(row.get(), layout, questions);
        }
      }
      survey.lines = in.breaks();
    } catch (IOException e) {
      throw slice.failure(e);
    }
    return survey;
  }

  private void add(TextRow row, Layout layout, Questions questions) {
    switch (layout.kind(row)) {
      case BLANK -> blank++;
      case REPEATED_HEADER -> repeatedHeaders++;
      case TOTAL -> trailingTotals++;
      case BARE_NUMBERS -> {
        firstBare = firstBare == 0 ? row.line() : firstBare;
        trailingBare++;
        examine(row, layout, questions);
      }
      case DATA -> {
        lastData = row.line();
        trailingTotals = 0;
        trailingBare = 0;
        examine(row, layout, questions);
      }
    }
  }

  private void examine(TextRow row, Layout layout, Questions questions) {
    if (!row.fault().isEmpty()
        || row.cells().size() < layout.width()
        || row.width() > layout.width()) {
      return;
    }
    rowsByCellCount.merge(row.cells().size(), 1L, Long::sum);
    List<String> names = layout.header().names();
    for (int k : questions.numbers()) {
      votes.add(row.cells().get(k), names.get(k), row.line());
    }
    for (int k = 0; row.line() <= HINT_ROWS && k < layout.width(); k++) {
      hints.add(row.cells().get(k), names.get(k), row.line());
    }
    for (int f = 0; f < filterTypes.size(); f++) {
      int k = questions.filtered()[f];
      if (filterTypes.get(f) != CellType.TEXT) {
        hints.add(row.cells().get(k), names.get(k), row.line());
        filterTypes.set(
            f, filterTypes.get(f).or(CellType.of(row.cells().get(k), questions.missing())));
      }
    }
  }

  /** Adds the survey of the stretch that follows this one. */
  void append(Survey later) {
    votes.merge(later.votes, lines);
    hints.merge(later.hints, lines);
    later.rowsByCellCount.forEach((count, rows) -> rowsByCellCount.merge(count, rows, Long::sum));
    for (int f = 0; f < filterTypes.size(); f++) {
      filterTypes.set(f, filterTypes.get(f).or(later.filterTypes.get(f)));
    }
    blank += later.blank;
    repeatedHeaders += later.repeatedHeaders;
    trailingTotals = later.trailingTotals + (later.lastData > 0 ? 0 : trailingTotals);
    trailingBare = later.trailingBare + (later.lastData > 0 ? 0 : trailingBare);
    lastData = later.lastData > 0 ? lines + later.lastData : lastData;
    firstBare = firstBare == 0 && later.firstBare > 0 ? lines + later.firstBare : firstBare;
    lines += later.lines;
  }

  /** Whether rows of bare numbers come only at the very end, and so are totals. */
  boolean bareRowsAreTotals() {
    return lastData > 0 && firstBare > lastData;
  }

  /** The usual number of cells, which is more than the header's where rows end in a separator. */
  int usualCellCount(int width) {
    return rowsByCellCount.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(width);
  }

  List<String> skipped(Header header) {
    List<String> skipped = new ArrayList<>();
    BiConsumer<Long, String> note =
        (count, noun) -> {
          if (count > 0) {
            skipped.add(Words.count(count, noun));
          }
        };
    note.accept((long) header.titles(), "title line");
    note.accept(blank, "empty row");
    note.accept(repeatedHeaders, "repeated header");
    note.accept(trailingTotals + (bareRowsAreTotals() ? trailingBare : 0), "total line");
    return skipped;
  }
}
