package io.github.tlmapu.internal.learn.release;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Sized;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.kernel.PiecewiseLine;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.LoanVariable;
import io.github.tlmapu.internal.learn.privacy.ExactSums;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.column.LevelColumn;
import io.github.tlmapu.internal.model.file.Dictionary;
import io.github.tlmapu.internal.model.labels.RowLabels;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Rows placed among a dictionary's nodes.
 *
 * @param places by feature and row: the node before it, times {@link ExactSums#NODE_GRID}, plus the
 *     way from there to the next
 * @param excess by feature and row: how far it lies past a line's ends, in lengths of the line.
 *     Empty for other features
 * @param shares how much of a unit each row is; those of one unit sum to at most 1
 * @param months for seasoned labels, how long each was seen for
 */
record PlacedRows(
    int[][] places, double[][] excess, RowLabels labels, double[] shares, double[] months)
    implements Serializable, Sized {
  /** Takes a batch to the position of each of its rows. */
  interface Placer extends Shards.Fn<Batch, double[]> {}

  /**
   * {@code codes} are the book's own, which count as missing unless the dictionary has them too.
   */
  static Placer placer(Dictionary.Entry entry, List<Double> codes) {
    Feature feature = entry.feature();
    double unknown = entry.nodes().count() - 2;
    if (entry.nodes() instanceof Dictionary.Nodes.Levels levels) {
      List<String> keys = levels.names().stream().map(MatchKeys::level).toList();
      return batch -> {
        LevelColumn column = batch.levels(feature.name());
        double[] byCode =
            Stream.of(column.keys())
                .mapToDouble(key -> keys.contains(key) ? keys.indexOf(key) : unknown)
                .toArray();
        return Vec.pick(byCode, column.codes());
      };
    }
    Map<Double, Double> points = new HashMap<>();
    codes.forEach(
        code ->
            points.put(feature.type() == Feature.Type.LOG ? Vec.signedLog(code) : code, unknown));
    double[] knots =
        entry.nodes() instanceof Dictionary.Nodes.Line line
            ? new double[] {line.low(), line.high()}
            : ((Dictionary.Nodes.Curve) entry.nodes()).knots();
    if (entry.nodes() instanceof Dictionary.Nodes.Curve curve) {
      IntStream.range(0, curve.points().length)
          .forEach(k -> points.put(curve.points()[k], (double) knots.length + k));
    }
    PiecewiseLine positions =
        new PiecewiseLine(
            knots, IntStream.range(0, knots.length).asDoubleStream().toArray(), points, unknown);
    return batch -> {
      double[] places = new double[batch.rows()];
      positions.addTo(places, batch.numbers(feature).values());
      return places;
    };
  }

  static PlacedRows of(
      Batch batch, List<Dictionary.Entry> entries, List<Placer> placers, double[] shares) {
    int[][] places = new int[1 + placers.size()][batch.rows()];
    double[][] excess = new double[places.length][0];
    for (int f = 1; f < places.length; f++) {
      double[] positions = placers.get(f - 1).apply(batch);
      for (int i = 0; i < positions.length; i++) {
        places[f][i] = (int) (positions[i] * ExactSums.NODE_GRID + 0.5);
      }
      Dictionary.Entry entry = entries.get(f - 1);
      if (entry.nodes() instanceof Dictionary.Nodes.Line line) {
        excess[f] = excess(line, batch.numbers(entry.feature()).values(), positions);
      }
    }
    return new PlacedRows(places, excess, batch.labels(), shares, LoanVariable.MONTHS.in(batch));
  }

  private static double[] excess(Dictionary.Nodes.Line line, double[] values, double[] positions) {
    double length = line.high() - line.low();
    return Vec.of(
        values.length,
        i ->
            positions[i] == 0 || positions[i] == 1
                ? (values[i] - line.low()) / length - positions[i]
                : 0);
  }

  @Override
  public long bytes() {
    return (places.length + 8L) * (OVERHEAD + (long) Integer.BYTES * shares.length)
        + Stream.of(excess).mapToLong(one -> (long) Double.BYTES * one.length).sum();
  }
}
