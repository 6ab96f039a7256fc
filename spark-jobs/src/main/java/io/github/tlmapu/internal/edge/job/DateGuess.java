package io.github.tlmapu.internal.edge.job;

import io.github.tlmapu.internal.data.table.DateCells;
import io.github.tlmapu.internal.data.table.RowChecks;
import io.github.tlmapu.internal.model.MissingWords;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Which of a table's columns are dates, and which two of those open and close its loans. */
record DateGuess(List<String> columns, Optional<String> opened, Optional<String> closed) {
  private static final Pattern OPENING =
      Pattern.compile("(?i).*(issue|open|orig|start|book|disburs|fund|grant|approv).*");
  private static final Pattern CLOSING =
      Pattern.compile("(?i).*(clos|end|last.?p|paid|charge|chgoff|default|settle|resol|exit).*");

  static DateGuess among(List<String> dates) {
    Optional<String> opened = dates.stream().filter(OPENING.asMatchPredicate()).findFirst();
    return new DateGuess(
        dates,
        opened,
        dates.stream()
            .filter(CLOSING.asMatchPredicate())
            .filter(name -> !opened.equals(Optional.of(name)))
            .findFirst());
  }

  /** An amount such as 200001 spells a month too, but a column of amounts does not keep that up. */
  static boolean isDate(List<String> cells, MissingWords missing) {
    DateCells reader = new DateCells("", missing, null);
    Map<Integer, RowChecks.Flaw> flaws = new HashMap<>();
    long dates =
        IntStream.range(0, cells.size())
            .filter(i -> !Double.isNaN(reader.read(cells.get(i), i, flaws)))
            .count();
    return dates > 0 && flaws.size() <= dates / 50;
  }

  boolean seasons() {
    return opened.isPresent() && closed.isPresent();
  }
}
