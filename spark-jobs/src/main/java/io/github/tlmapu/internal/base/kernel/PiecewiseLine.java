package io.github.tlmapu.internal.base.kernel;

import io.github.tlmapu.internal.base.Vec;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * A function that is straight between knots and flat beyond them, except at some single points and
 * at NaN.
 */
public final class PiecewiseLine implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * Stands for NaN. It is below any number that data may hold, and has the first piece to itself.
   */
  private static final double ABSENT = -1e300;

  /** Piece k holds the x with k edges at or below them. */
  private final double[] edges;

  /** For each piece in turn: an x, the height there, and the slope. */
  private final double[] pieces;

  public PiecewiseLine(double[] knots, double[] values, Map<Double, Double> points, double atNaN) {
    edges =
        DoubleStream.concat(
                DoubleStream.concat(DoubleStream.of(ABSENT / 10), Arrays.stream(knots)),
                points.keySet().stream().flatMapToDouble(x -> DoubleStream.of(x, Math.nextUp(x))))
            .map(x -> x + 0.0)
            .sorted()
            .distinct()
            .toArray();
    pieces = new double[3 * (edges.length + 1)];
    pieces[1] = atNaN;
    int left = -1;
    for (int k = 0; k < edges.length; k++) {
      left += left + 1 < knots.length && knots[left + 1] <= edges[k] ? 1 : 0;
      Double point = points.get(edges[k]);
      boolean sloped = point == null && left >= 0 && left + 1 < knots.length;
      pieces[3 * k + 3] = sloped ? knots[left] : 0;
      pieces[3 * k + 4] = point == null ? values[Math.max(0, left)] : point;
      pieces[3 * k + 5] =
          sloped ? (values[left + 1] - values[left]) / (knots[left + 1] - knots[left]) : 0;
    }
  }

  public double at(double x) {
    if (Double.isNaN(x)) {
      return pieces[1];
    }
    int piece = 3 * Vec.firstAtLeast(edges, Math.nextUp(x));
    return pieces[piece + 1] + pieces[piece + 2] * (x - pieces[piece]);
  }

  /** {@code complete} promises that no value is NaN. */
  public void addTo(double[] out, double[] values, boolean complete) {
    RowWork work = RowWork.ofThread();
    double[] x = complete ? values : work.filled;
    for (int i = 0; !complete && i < values.length; i++) {
      x[i] = Double.isNaN(values[i]) ? ABSENT : values[i];
    }
    long[] places = work.places;
    Kernel.ACTIVE.locate(x, values.length, edges, places);
    for (int i = 0; i < values.length; i++) {
      int piece = 3 * (int) places[i];
      out[i] += pieces[piece + 1] + pieces[piece + 2] * (x[i] - pieces[piece]);
    }
  }
}
