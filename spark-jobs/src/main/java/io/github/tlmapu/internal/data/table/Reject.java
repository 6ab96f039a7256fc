package io.github.tlmapu.internal.data.table;

import io.github.tlmapu.internal.base.Words;
import java.io.Serializable;
import java.util.Comparator;

/**
 * A row that cannot be trusted.
 *
 * @param row its line in a text file, or 0 where the format has no lines
 * @param problem what is wrong and the remedy, to follow the column and value
 */
public record Reject(
    String file, long row, String id, String column, String value, String problem, String content)
    implements Serializable {
  public static final Comparator<Reject> ORDER =
      Comparator.comparing(Reject::file).thenComparingLong(Reject::row).thenComparing(Reject::id);

  public String reason() {
    return (column.isEmpty()
            ? ""
            : "column " + Words.quote(column) + ": " + Words.quote(value) + " ")
        + problem
        + ".";
  }

  public String message() {
    String place =
        row > 0 ? ", row " + row : id.isEmpty() ? "" : ", the row with id " + Words.quote(id);
    return "Cannot read " + file + place + (column.isEmpty() ? ": " : ", ") + reason();
  }
}
