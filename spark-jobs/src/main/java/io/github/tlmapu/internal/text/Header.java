package io.github.tlmapu.internal.text;

import io.github.tlmapu.internal.support.Keys;
import io.github.tlmapu.internal.support.Refusal;
import java.io.IOException;
import java.io.Reader;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Where a CSV file's column names are, and what separates them.
 *
 * @param line the line that they start on, or 0 if the file has none
 * @param titles how many lines of text stand above them
 */
record Header(char separator, long line, List<String> names, int titles) implements Serializable {
  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
  private static final int ROWS_SEARCHED = 100;

  private record Trial(
      char separator, List<TextRow> above, TextRow row, long matches, int support) {
    static final Comparator<Trial> MERIT =
        Comparator.comparingLong(Trial::matches).thenComparingInt(Trial::support);
  }

  /**
   * The header is the row that names most of the wanted columns, or failing that looks most like
   * the table.
   */
  static Header find(
      Slice file, Storage storage, String encoding, TextOptions options, Set<String> wanted)
      throws IOException {
    List<Trial> trials = new ArrayList<>();
    for (char separator : options.separator() == null ? SEPARATORS : List.of(options.separator())) {
      List<TextRow> rows = firstRows(file, storage, encoding, separator);
      for (int k = 0;
          k < (options.columns().isEmpty() ? rows.size() : Math.min(1, rows.size()));
          k++) {
        TextRow row = rows.get(k);
        long matches =
            options.columns().isEmpty()
                ? row.cells().stream().map(Keys::name).distinct().filter(wanted::contains).count()
                : row.width() == options.columns().size() ? 1 : 0;
        int alike =
            (int)
                rows.stream()
                    .skip(k)
                    .filter(other -> Math.abs(other.cells().size() - row.cells().size()) <= 1)
                    .count();
        trials.add(
            new Trial(
                separator,
                rows.subList(0, k),
                row,
                matches,
                (2 * row.filled() > row.cells().size() ? alike : 0)
                    * (row.cells().size() > 1 ? ROWS_SEARCHED + row.cells().size() : 1)));
      }
    }
    String name = file.entry().name();
    Trial best =
        trials.stream()
            .reduce((first, later) -> Trial.MERIT.compare(later, first) > 0 ? later : first)
            .orElseThrow(
                () ->
                    Refusal.data(
                        "Cannot read " + name + ": it is empty. It needs a header and rows."));
    if (!options.columns().isEmpty()) {
      return new Header(best.separator(), 0, options.columns(), 0);
    }
    TextRow row = best.row();
    if (!row.fault().isEmpty()) {
      throw Refusal.data("Cannot read " + name + ", row " + row.line() + ": " + row.fault() + ".");
    }
    for (TextRow title : best.above()) {
      if (best.matches() > 0 && looksLikeData(title, row.width())) {
        throw Refusal.data(
            "Cannot read "
                + name
                + ", row "
                + title.line()
                + ": it looks like data, but stands above the header in row "
                + row.line()
                + ". Put the header first.");
      }
    }
    return new Header(
        best.separator(),
        row.line(),
        row.cells().stream().limit(row.width()).map(Keys::trim).toList(),
        best.above().size());
  }

  private static boolean looksLikeData(TextRow row, int width) {
    return width > 2
        && row.cells().size() >= width
        && row.filled() > Math.max(2, width / 2)
        && row.cells().stream().anyMatch(cell -> !Double.isNaN(Decimal.POINT.read(cell)));
  }

  private static List<TextRow> firstRows(
      Slice file, Storage storage, String encoding, char separator) throws IOException {
    List<TextRow> rows = new ArrayList<>();
    try (Reader reader = file.reader(storage, encoding)) {
      Characters in = new Characters(reader);
      long held = 0;
      while (rows.size() < ROWS_SEARCHED && held < TextRow.LONGEST) {
        Optional<TextRow> row = new CsvSyntax(separator).next(in);
        row.filter(found -> !found.isBlank()).ifPresent(rows::add);
        if (row.isEmpty() || row.get().unfinished()) {
          break;
        }
        held += row.get().cells().stream().mapToLong(cell -> cell.length() + 20).sum();
      }
    }
    return rows;
  }
}
