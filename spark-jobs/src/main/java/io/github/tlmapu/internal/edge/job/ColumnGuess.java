package io.github.tlmapu.internal.edge.job;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.apply.validation.RankingMetrics;
import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.base.shard.LocalShards;
import io.github.tlmapu.internal.data.text.TextOptions;
import io.github.tlmapu.internal.model.DecimalMark;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.LevelTerm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code init} makes of one column.
 *
 * @param type null if it is left out
 * @param remark why, or a warning; empty if there is nothing to say
 * @param special the values of a curve that look like codes
 */
record ColumnGuess(
    String name, Feature.@Nullable Type type, boolean isId, String remark, List<Double> special) {
  private static final Pattern ID_NAME =
      Pattern.compile("(?i)(.*[ _.-])?(id|key|uuid|no|nr|number)|(?-i:.*[a-z]I[dD])");
  private static final Pattern CODE_NAME =
      Pattern.compile("(?i).*(zip|post|plz|code|sic|naics|fips|branch|phone|account).*");
  private static final int MOST_LEVELS = 50;
  private static final int MOST_CODES = 5;
  private static final double LEAKING_AUC = 0.97;

  ColumnGuess(String name, Feature.@Nullable Type type, boolean isId, String remark) {
    this(name, type, isId, remark, List.of());
  }

  /** {@code positive} says which of the sampled rows are labelled positive. */
  static ColumnGuess of(String name, List<String> cells, BitSet positive, TextOptions options) {
    List<String> keys =
        cells.stream()
            .map(cell -> options.missing().contains(cell) ? "" : MatchKeys.level(cell))
            .toList();
    long present = keys.stream().filter(key -> !key.isEmpty()).count();
    long distinct = keys.stream().filter(key -> !key.isEmpty()).distinct().count();
    if (distinct < 2) {
      return new ColumnGuess(name, null, false, present == 0 ? "it is empty" : "it is constant");
    }
    double[] numbers = numbers(cells, keys, options);
    double[] known = Arrays.stream(numbers).filter(x -> !Double.isNaN(x)).toArray();
    boolean unique = distinct == cells.size();
    boolean padded = keys.stream().anyMatch(key -> key.matches("0[0-9]+"));
    // Mainframes pad amounts with zeros too, and an amount has more values than a code.
    boolean code = padded && (distinct <= MOST_LEVELS || CODE_NAME.matcher(name).matches());
    boolean numeric = known.length >= 0.98 * present && !code;
    DoubleSummaryStatistics range = Arrays.stream(known).summaryStatistics();
    boolean counter =
        Arrays.stream(known).allMatch(x -> x == Math.rint(x))
            && (range.getMax() - range.getMin() < 3.0 * distinct
                || IntStream.range(1, known.length).allMatch(i -> known[i] > known[i - 1]));
    if (distinct > 0.9 * present
        && (ID_NAME.matcher(name).matches() || !numeric || (unique && counter))) {
      return new ColumnGuess(name, null, unique, "it looks like an id");
    }
    if (!numeric && distinct > Math.max(MOST_LEVELS, cells.size() / LevelTerm.FEWEST_ROWS)) {
      return new ColumnGuess(
          name,
          null,
          false,
          "it has " + Wording.count(distinct) + " levels, too many for these rows");
    }
    // A number with many values may still give the label away by being there at all.
    List<String> groups =
        numeric && distinct > MOST_LEVELS
            ? keys.stream().map(key -> key.isEmpty() ? "" : "present").toList()
            : keys;
    double auc =
        Math.max(numeric ? auc(numbers, positive) : 0, auc(rates(groups, positive), positive));
    return new ColumnGuess(
        name,
        numeric ? Feature.Type.CURVE : Feature.Type.CATEGORICAL,
        false,
        warning(auc, numeric ? present - known.length : 0),
        numeric ? codes(known) : List.of());
  }

  private static String warning(double auc, long unreadable) {
    if (auc > LEAKING_AUC) {
      return "it predicts the label almost perfectly (AUC "
          + Wording.fixed(auc, 3)
          + "). Remove it if it is only known after the outcome";
    }
    return unreadable == 0
        ? ""
        : Wording.count(unreadable, "cell")
            + " cannot be read as a number. Correct them, or add their words to `missing`";
  }

  /** In whichever style reads more of the cells. */
  private static double[] numbers(List<String> cells, List<String> keys, TextOptions options) {
    return (options.decimal() == null
            ? Stream.of(DecimalMark.values())
            : Stream.of(options.decimal()))
        .map(
            style ->
                IntStream.range(0, cells.size())
                    .mapToDouble(i -> keys.get(i).isEmpty() ? Double.NaN : style.read(cells.get(i)))
                    .toArray())
        .min(
            Comparator.comparingLong(values -> Arrays.stream(values).filter(Double::isNaN).count()))
        .orElseThrow();
  }

  /**
   * Spikes at either end that stand far from the other values, or below zero where none of those
   * do.
   */
  private static List<Double> codes(double[] known) {
    TreeMap<Double, Long> counts =
        Arrays.stream(known)
            .mapToObj(x -> x + 0.0)
            .collect(Collectors.groupingBy(x -> x, TreeMap::new, Collectors.counting()));
    List<Double> codes = new ArrayList<>();
    for (NavigableMap<Double, Long> fromEnd : List.of(counts.descendingMap(), counts)) {
      List<Double> values = List.copyOf(fromEnd.keySet());
      int spikes =
          (int)
              fromEnd.values().stream()
                  .limit(Math.min(MOST_CODES, Math.max(0, values.size() - MOST_CODES)))
                  .takeWhile(count -> count >= LevelTerm.FEWEST_ROWS)
                  .count();
      int found =
          IntStream.rangeClosed(1, spikes)
              .filter(
                  k -> {
                    double nearest = values.get(k);
                    double gap = Math.abs(values.get(k - 1) - nearest);
                    double bulk = Math.abs(values.get(k + (values.size() - k) * 9 / 10) - nearest);
                    return gap > bulk * (values.size() > MOST_LEVELS ? 0.5 : 1)
                        || (values.get(k - 1) < -1
                            && nearest >= 0
                            && gap > 2 * (values.get(k + 1) - nearest))
                        || (k == 1 && values.get(0) == -1 && nearest == 0 && values.size() > 20);
                  })
              .max()
              .orElse(0);
      codes.addAll(values.subList(0, found));
      values.subList(0, found).forEach(counts::remove);
    }
    return codes.stream().sorted().toList();
  }

  /**
   * Each row's level's rate of positives; rare levels are pooled, as each would predict its own
   * rows.
   */
  private static double[] rates(List<String> keys, BitSet positive) {
    Map<String, IntSummaryStatistics> byLevel =
        IntStream.range(0, keys.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    keys::get, Collectors.summarizingInt(i -> positive.get(i) ? 1 : 0)));
    return keys.stream()
        .map(key -> requireNonNull(byLevel.get(key)))
        .mapToDouble(
            level ->
                level.getCount() < LevelTerm.FEWEST_ROWS
                    ? (double) positive.cardinality() / keys.size()
                    : level.getAverage())
        .toArray();
  }

  private static double auc(double[] scores, BitSet positive) {
    RankingMetrics.Scores split =
        RankingMetrics.Scores.of(
            scores,
            i -> !Double.isNaN(scores[i]) && positive.get(i),
            i -> !Double.isNaN(scores[i]) && !positive.get(i));
    if (Math.min(split.positive().length, split.negative().length) < 5) {
      return 0;
    }
    double auc = RankingMetrics.of(LocalShards.of(List.of(split)), scores.length).auc();
    return Math.max(auc, 1 - auc);
  }
}
