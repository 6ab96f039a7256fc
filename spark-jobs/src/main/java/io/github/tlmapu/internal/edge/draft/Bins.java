package io.github.tlmapu.internal.edge.draft;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.LevelTerm;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A column's sampled rows in a few groups: its levels, or for numbers its common values and the
 * ranges between them.
 *
 * @param ofRow 0 is a missing value, and 1 a rare level
 */
record Bins(int[] ofRow, int count) {
  private static final int RANGES = 12;

  static Bins of(ColumnGuess guess) {
    return guess.is(Feature.Type.CURVE)
        ? of(guess.column().values())
        : ofLevels(guess.column().keys());
  }

  /** Each quantile has a bin of its own if it is a common value, so a heap at 0 stands apart. */
  static Bins of(double[] values) {
    double[] sorted = Arrays.stream(values).filter(x -> !Double.isNaN(x)).sorted().toArray();
    double[] edges =
        IntStream.range(0, sorted.length == 0 ? 0 : RANGES + 1)
            .mapToDouble(k -> sorted[k * (sorted.length - 1) / RANGES])
            .flatMap(
                edge ->
                    Vec.firstAtLeast(sorted, Math.nextUp(edge)) - Vec.firstAtLeast(sorted, edge)
                            > sorted.length / (2 * RANGES)
                        ? DoubleStream.of(Math.nextDown(edge), edge)
                        : edge > sorted[0] ? DoubleStream.of(edge) : DoubleStream.empty())
            .sorted()
            .distinct()
            .toArray();
    return new Bins(
        Arrays.stream(values)
            .mapToInt(x -> Double.isNaN(x) ? 0 : 2 + Vec.firstAtLeast(edges, x))
            .toArray(),
        edges.length + 3);
  }

  private static Bins ofLevels(List<String> keys) {
    Map<String, Long> rows =
        keys.stream().collect(Collectors.groupingBy(key -> key, Collectors.counting()));
    Map<String, Integer> codes = new HashMap<>(Map.of("", 0));
    int[] ofRow =
        keys.stream()
            .mapToInt(
                key ->
                    !key.isEmpty() && rows.getOrDefault(key, 0L) < LevelTerm.FEWEST_ROWS
                        ? 1
                        : codes.computeIfAbsent(key, absent -> codes.size() + 1))
            .toArray();
    return new Bins(ofRow, codes.size() + 1);
  }

  /**
   * The share of the variance of {@code values} that lies between the bins, beyond chance. Rows
   * with a gap in either are passed over.
   */
  double explains(double[] values) {
    double[] sums = new double[count];
    double[] rows = new double[count];
    double squares = 0;
    for (int i = 0; i < ofRow.length; i++) {
      if (ofRow[i] > 0 && !Double.isNaN(values[i])) {
        sums[ofRow[i]] += values[i];
        rows[ofRow[i]]++;
        squares += values[i] * values[i];
      }
    }
    double total = Vec.sum(rows);
    double flat = Math.pow(Vec.sum(sums), 2) / total;
    double between =
        IntStream.range(0, count)
                .filter(bin -> rows[bin] > 0)
                .mapToDouble(bin -> sums[bin] * sums[bin] / rows[bin])
                .sum()
            - flat;
    return total < 10 * count || !(squares - flat > 1e-9 * squares)
        ? 0
        : 1 - (1 - between / (squares - flat)) * total / (total - count);
  }
}
