package io.github.tlmapu.internal.learn.solver;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.kernel.Kernel;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A factor of a positive matrix plus a diagonal. With a thousand coefficients, Breeze's on pure
 * Java would take most of a fit's time.
 */
public final class Cholesky {
  private final double[][] lower;

  /** A column that repeats earlier ones is given no part in any solution. */
  public Cholesky(double[][] matrix, int size, IntToDoubleFunction diagonal) {
    lower = new double[size][];
    for (int i = 0; i < size; i++) {
      double[] row = Arrays.copyOf(matrix[i], i + 1);
      for (int j = 0; j < i; j++) {
        row[j] = (row[j] - Kernel.ACTIVE.dot(row, lower[j], j)) / lower[j][j];
      }
      double whole = row[i] + diagonal.applyAsDouble(i);
      double left = whole - Kernel.ACTIVE.dot(row, row, i);
      row[i] = left > LinearAlgebra.NEGLIGIBLE * whole ? Math.sqrt(left) : Double.POSITIVE_INFINITY;
      lower[i] = row;
    }
  }

  int size() {
    return lower.length;
  }

  public double[] solve(double[] b) {
    double[] x = Arrays.copyOf(b, size());
    for (int i = 0; i < x.length; i++) {
      x[i] = (x[i] - Kernel.ACTIVE.dot(lower[i], x, i)) / lower[i][i];
    }
    for (int i = x.length - 1; i >= 0; i--) {
      double solved = x[i] / lower[i][i];
      double[] row = lower[i];
      for (int j = 0; j < i; j++) {
        x[j] -= solved * row[j];
      }
      x[i] = solved;
    }
    return x;
  }

  double logDeterminant() {
    return 2 * IntStream.range(0, size()).mapToDouble(i -> Math.log(lower[i][i])).sum();
  }

  boolean isSingular() {
    return IntStream.range(0, size()).anyMatch(i -> Double.isInfinite(lower[i][i]));
  }

  /** Of the factor, which is lower triangular too. */
  double[][] inverse() {
    double[][] inverse = new double[size()][];
    for (int i = 0; i < inverse.length; i++) {
      inverse[i] = new double[i + 1];
      inverse[i][i] = 1;
      for (int k = 0; k < i; k++) {
        Vec.add(inverse[i], -lower[i][k], inverse[k]);
      }
      Vec.scale(inverse[i], 1 / lower[i][i]);
    }
    return inverse;
  }
}
