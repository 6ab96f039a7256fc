package io.github.tlmapu.internal.apply.validation;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.DateCells;
import io.github.tlmapu.internal.data.table.DateEvidence;
import io.github.tlmapu.internal.data.table.LevelColumn;
import io.github.tlmapu.internal.data.table.RowChecks;
import io.github.tlmapu.internal.model.MissingWords;
import io.github.tlmapu.internal.model.labels.Day;
import java.io.Serializable;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The values of a column, or its months if they are all dates. */
final class Segments implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MOST = 250;
  private static final String MISSING = "(missing)";

  private final String column;
  private final @Nullable String dateFormat;
  private final TreeMap<String, String> spellings = new TreeMap<>();
  private final DateEvidence evidence = new DateEvidence();
  private final TreeSet<String> dayFirstMonths = new TreeSet<>();
  private final TreeSet<String> monthFirstMonths = new TreeSet<>();
  private boolean onlyDates = true;

  /**
   * The segments' names, and how to find a row's. {@code dayFirst} is null unless they are months.
   */
  record Found(
      String column,
      List<String> names,
      Map<String, Integer> places,
      @Nullable String dateFormat,
      @Nullable Boolean dayFirst)
      implements Serializable {
    List<ScoredRows> split(ScoredRows rows, Batch batch) {
      LevelColumn levels = batch.levels(column);
      DateCells dates = new DateCells(column, MissingWords.DEFAULT, dateFormat);
      int[] byCode =
          IntStream.range(0, levels.keys().length)
              .map(
                  code ->
                      places.getOrDefault(
                          dayFirst == null
                              ? levels.keys()[code]
                              : month(
                                  dates.read(levels.spellings()[code], code, new HashMap<>()),
                                  dayFirst),
                          0))
              .toArray();
      int[][] grouped =
          Vec.grouped(
              Arrays.stream(levels.codes()).map(code -> byCode[code]).toArray(), names.size());
      return IntStream.range(0, grouped.length)
          .filter(k -> grouped[k].length > 0)
          .mapToObj(k -> rows.select(ScoredRows.FIRST_SEGMENT + k, grouped[k]))
          .toList();
    }
  }

  private Segments(String column, @Nullable String dateFormat) {
    this.column = column;
    this.dateFormat = dateFormat;
  }

  static Found in(Shards<Batch> batches, String table, String column, @Nullable String dateFormat) {
    Segments seen =
        batches.aggregate(
            "Find the segments",
            () -> new Segments(column, dateFormat),
            Segments::add,
            Segments::merge);
    Boolean dayFirst =
        seen.onlyDates ? seen.evidence.isDayFirst(table, column, seen.evidence) : null;
    TreeMap<String, String> named = dayFirst == null ? seen.spellings : new TreeMap<>();
    if (dayFirst != null) {
      (dayFirst ? seen.dayFirstMonths : seen.monthFirstMonths)
          .forEach(month -> named.put(month, month));
    }
    if (named.size() > MOST) {
      throw Refusal.data(
          "Cannot use --by "
              + Wording.quote(column)
              + " of "
              + table
              + ": it has more than the limit of "
              + MOST
              + " values or months. Choose a coarser column, or fewer rows with --where.");
    }
    List<String> keys =
        named.keySet().stream()
            .sorted(
                Comparator.comparingDouble(
                    key ->
                        MissingWords.isCode(key)
                            ? Double.parseDouble(key)
                            : Double.POSITIVE_INFINITY))
            .toList();
    return new Found(
        column,
        keys.stream().map(key -> key.isEmpty() ? MISSING : requireNonNull(named.get(key))).toList(),
        IntStream.range(0, keys.size()).boxed().collect(Collectors.toMap(keys::get, k -> k)),
        dateFormat,
        dayFirst);
  }

  private void add(Batch batch) {
    LevelColumn levels = batch.levels(column);
    int[] counts = levels.counts();
    DateCells dates = new DateCells(column, MissingWords.DEFAULT, dateFormat);
    Map<Integer, RowChecks.Flaw> flaws = new HashMap<>();
    for (int code : IntStream.range(0, counts.length).filter(k -> counts[k] > 0).toArray()) {
      keep(levels.keys()[code], levels.spellings()[code]);
      double date = onlyDates ? dates.read(levels.spellings()[code], code, flaws) : Double.NaN;
      // NA may well be a region, so only an empty cell is a missing date.
      onlyDates &= !Double.isNaN(date) || levels.keys()[code].isEmpty();
      evidence.add(new double[] {date});
      dayFirstMonths.add(month(date, true));
      monthFirstMonths.add(month(date, false));
    }
  }

  private void merge(Segments other) {
    other.spellings.forEach(this::keep);
    evidence.merge(other.evidence);
    dayFirstMonths.addAll(other.dayFirstMonths);
    monthFirstMonths.addAll(other.monthFirstMonths);
    onlyDates &= other.onlyDates;
  }

  private void keep(String key, String spelling) {
    if (spellings.size() <= MOST) {
      spellings.merge(key, spelling, (one, other) -> one.compareTo(other) < 0 ? one : other);
    }
  }

  private static String month(double date, boolean dayFirst) {
    int day = DateCells.reading(date, dayFirst);
    return day == 0 ? "" : YearMonth.from(Day.date(day)).toString();
  }
}
