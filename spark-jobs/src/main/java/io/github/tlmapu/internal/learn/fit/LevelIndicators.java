package io.github.tlmapu.internal.learn.fit;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.kernel.SparseRows;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.DomainSummary;
import io.github.tlmapu.internal.data.table.LevelColumn;
import io.github.tlmapu.internal.data.table.LevelCounts;
import io.github.tlmapu.internal.learn.objective.CoordinateMap;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.LevelTerm;
import io.github.tlmapu.internal.model.Term;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A column for each common level, and a last for all other rows. The commonest level is the
 * reference, and is never fitted.
 */
record LevelIndicators(
    Feature feature, List<LevelCounts.Count> levels, Map<String, Integer> levelAt, long rows)
    implements FeatureColumns {
  static LevelIndicators of(Feature feature, DomainSummary summary) {
    List<LevelCounts.Count> levels = summary.levels(feature.name()).common();
    Map<String, Integer> levelAt = new HashMap<>();
    levels.forEach(level -> levelAt.put(level.key(), levelAt.size()));
    return new LevelIndicators(feature, levels, levelAt, summary.rows());
  }

  @Override
  public int width() {
    return levels.size() + 1;
  }

  @Override
  public boolean isDense() {
    return false;
  }

  @Override
  public List<CoordinateMap.Coordinate> coordinates(int first) {
    double[] shares = shares();
    double known = known();
    return IntStream.range(1, levels.size())
        .mapToObj(
            j ->
                new CoordinateMap.Coordinate(
                    first + j,
                    shares[j],
                    Math.sqrt(shares[j] * (1 - shares[j]) * known / rows),
                    first + levels.size()))
        .toList();
  }

  @Override
  public void encode(Batch batch, int first, List<double[]> dense, List<SparseRows> sparse) {
    LevelColumn column = batch.levels(feature.name());
    int[] byCode =
        Stream.of(column.keys())
            .mapToInt(key -> levelAt.getOrDefault(key, levels.size()))
            .toArray();
    sparse.add(
        SparseRows.indicators(
            first, Arrays.stream(column.codes()).map(code -> byCode[code]).toArray()));
  }

  @Override
  public Term term(double[] coefficients) {
    Map<String, LevelTerm.Level> values = new HashMap<>();
    levelAt.forEach(
        (key, j) ->
            values.put(key, new LevelTerm.Level(levels.get(j).spelling(), coefficients[j])));
    return new LevelTerm(feature, values, Vec.dot(shares(), coefficients));
  }

  @Override
  public String name(int column) {
    return feature.label() + " = " + levels.get(column).spelling();
  }

  private double known() {
    return (double) levels.stream().mapToLong(LevelCounts.Count::rows).sum();
  }

  private double[] shares() {
    double known = known();
    return levels.stream().mapToDouble(level -> level.rows() / known).toArray();
  }
}
