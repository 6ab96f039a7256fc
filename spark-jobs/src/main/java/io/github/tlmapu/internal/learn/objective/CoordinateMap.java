package io.github.tlmapu.internal.learn.objective;

import io.github.tlmapu.internal.base.Vec;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Maps a solver's coordinates, which are coefficients of standardised columns, to the raw columns
 * of a block and back. With an intercept, it is coordinate 0.
 */
public final class CoordinateMap implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int columns;
  private final double[] centres;
  private final boolean intercept;
  // Coordinate j is (column[j] + share[j] * tied[j] - shift[j]) / deviation[j].
  private final int[] column;
  private final int[] tied;
  private final double[] share;
  private final double[] shift;
  private final double[] deviation;
  private final double[] meanSquare;

  /**
   * A column that varies.
   *
   * @param tied for a level, the column that marks rows of no known level, which count as {@code
   *     mean} of this one; otherwise 0
   */
  public record Coordinate(int column, double mean, double deviation, int tied) {}

  /** Without an intercept nothing is centred, as that would bring one back. */
  public CoordinateMap(int columns, int denseColumns, boolean intercept, List<Coordinate> varying) {
    this.columns = columns;
    this.intercept = intercept;
    int size = varying.size() + free();
    centres = new double[denseColumns];
    column = new int[size];
    tied = new int[size];
    share = new double[size];
    shift = new double[size];
    deviation = Vec.filled(size, 1);
    meanSquare = new double[size];
    for (int j = free(); j < size; j++) {
      Coordinate c = varying.get(j - free());
      column[j] = c.column();
      tied[j] = c.tied();
      share[j] = c.tied() == 0 ? 0 : c.mean();
      deviation[j] = c.deviation();
      meanSquare[j] = c.mean() * c.mean() + c.deviation() * c.deviation();
      if (intercept && isDense(j)) {
        centres[c.column() - 1] = c.mean();
      } else if (intercept) {
        shift[j] = c.mean();
      }
    }
  }

  /** Dense columns, each plus its shift, with no scaling and no intercept. */
  public static CoordinateMap shifted(double[] shifts) {
    int width = shifts.length;
    CoordinateMap design =
        new CoordinateMap(
            width + 1,
            width,
            false,
            IntStream.rangeClosed(1, width).mapToObj(j -> new Coordinate(j, 0, 1, 0)).toList());
    Arrays.setAll(design.centres, j -> -shifts[j]);
    return design;
  }

  public int size() {
    return column.length;
  }

  /** How many leading coordinates carry no penalty. */
  public int free() {
    return intercept ? 1 : 0;
  }

  public int column(int coordinate) {
    return column[coordinate];
  }

  public int denseColumns() {
    return centres.length;
  }

  public Coefficients expand(double[] theta) {
    double[] values = new double[columns];
    for (int j = 0; j < size(); j++) {
      if (theta[j] != 0) {
        double raw = theta[j] / deviation[j];
        values[column[j]] += raw;
        values[tied[j]] += raw * share[j];
        values[0] -= raw * shift[j];
      }
    }
    return Coefficients.of(values, centres);
  }

  /** Turns sums over a block's columns into sums over the coordinates: the transpose of expand. */
  public double[] contract(double[] byColumn, double factor) {
    double[] out = new double[size()];
    for (int j = 0; j < out.length; j++) {
      out[j] =
          factor
              * (byColumn[column[j]] + share[j] * byColumn[tied[j]] - shift[j] * byColumn[0])
              / deviation[j];
    }
    return out;
  }

  public int[] denseAmong(int[] coordinates) {
    return Arrays.stream(coordinates).filter(this::isDense).map(j -> column[j] - 1).toArray();
  }

  public int[] gramColumns() {
    return IntStream.concat(
            IntStream.of(0), IntStream.concat(Arrays.stream(column), Arrays.stream(tied)))
        .distinct()
        .sorted()
        .toArray();
  }

  /** The coordinates' curvature, from the lower triangle over {@link #gramColumns}. */
  public double[][] curvature(double[] gram, double factor) {
    int[] wanted = gramColumns();
    double[] byColumn = new double[columns];
    double[][] half = new double[wanted.length][];
    for (int a = 0; a < wanted.length; a++) {
      for (int b = 0; b < wanted.length; b++) {
        byColumn[wanted[b]] = gram[Math.max(a, b) * wanted.length + Math.min(a, b)];
      }
      half[a] = contract(byColumn, factor);
    }
    double[][] full = new double[size()][];
    for (int j = 0; j < full.length; j++) {
      for (int a = 0; a < wanted.length; a++) {
        byColumn[wanted[a]] = half[a][j];
      }
      full[j] = contract(byColumn, 1);
    }
    return full;
  }

  /**
   * Roughly the curvature's diagonal: the mean Fisher weight of the rows that a sparse column
   * touches, and of all rows for a dense one.
   */
  public double[] diagonal(PassTotals sums) {
    double mean = sums.information / sums.rows;
    double[] out = Vec.filled(size(), mean);
    for (int j = free(); j < out.length; j++) {
      if (!isDense(j)) {
        out[j] = Math.max(1e-3 * mean, sums.diagonal[column[j]] / (sums.rows * meanSquare[j]));
      }
    }
    return out;
  }

  private boolean isDense(int j) {
    return column[j] >= 1 && column[j] <= centres.length;
  }
}
