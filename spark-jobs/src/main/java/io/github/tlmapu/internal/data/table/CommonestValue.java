package io.github.tlmapu.internal.data.table;

import io.github.tlmapu.internal.model.LevelTerm;
import java.io.Serializable;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;

/**
 * Follows a column's values for as long as nearly all of them are one, which in most columns is for
 * a dozen rows.
 */
final class CommonestValue implements Serializable {
  private static final long serialVersionUID = 1L;

  private final TreeMap<Double, Long> counts = new TreeMap<>();
  private long rows;
  private long most;

  void add(double[] values) {
    for (int from = 0, to = 0; from < values.length && prevails(); from = to) {
      while (to < values.length && values[to] == values[from]) {
        to++;
      }
      add(values[from], to - from);
    }
  }

  void add(double value, long count) {
    if (prevails() && count > 0) {
      rows += count;
      most = Math.max(most, counts.merge(value + 0.0, count, Long::sum));
    }
  }

  void merge(CommonestValue other) {
    // What the other saw before it gave up is enough to make this one give up.
    other.counts.forEach(this::add);
  }

  /** Whether too few rows differ from the commonest value for a mean to hide them. */
  boolean prevails() {
    return rows - most < LevelTerm.FEWEST_ROWS;
  }

  /** The commonest value, if it prevails and is itself no secret of a few rows. */
  OptionalDouble shared() {
    return counts.entrySet().stream()
        .filter(
            entry ->
                prevails()
                    && entry.getValue() == most
                    && (most >= LevelTerm.FEWEST_ROWS || (entry.getKey() == 0 && 2 * most > rows)))
        .mapToDouble(Map.Entry::getKey)
        .findFirst();
  }
}
