package io.github.tlmapu.internal.learn.solver;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.learn.objective.Objective;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** The inverse of a fit's curvature and ridge. A coefficient that l1 holds at zero stays there. */
public record Covariance(double[][] root) {
  private static final double HELD = 1e200;

  /** Of the first {@code size} coordinates; empty if some of them repeat others. */
  public static Optional<Covariance> of(Objective.Point point, int size, Penalty penalty) {
    Cholesky factor =
        new Cholesky(
            point.curvature(),
            size,
            j -> penalty.l1At(j) > 0 && point.theta()[j] == 0 ? HELD : penalty.l2At(j));
    return factor.isSingular() ? Optional.empty() : Optional.of(new Covariance(factor.inverse()));
  }

  double[] diagonal() {
    double[] diagonal = new double[root.length];
    for (double[] row : root) {
      for (int j = 0; j < row.length; j++) {
        diagonal[j] += row[j] * row[j];
      }
    }
    return diagonal;
  }

  /** The deviation of a weighted sum of the coordinates, for one row; NaN if it needs others. */
  public double deviation(double[] contrast) {
    int[] used = IntStream.range(0, contrast.length).filter(j -> contrast[j] != 0).toArray();
    if (used.length > 0 && used[used.length - 1] >= root.length) {
      return Double.NaN;
    }
    double squares = 0;
    for (double[] row : root) {
      double sum = 0;
      for (int k = 0; k < used.length && used[k] < row.length; k++) {
        sum += row[used[k]] * contrast[used[k]];
      }
      squares += sum * sum;
    }
    return squares * HELD < 1e100 ? 0 : Math.sqrt(squares);
  }

  /**
   * b′S⁻¹b + log det S for a range of the coordinates, where S is their covariance given so many
   * loans.
   */
  public double surprise(double[] theta, int from, int to, double loans) {
    double[][] block = new double[to - from][to - from];
    for (double[] row : root) {
      for (int a = from; a < Math.min(to, row.length); a++) {
        for (int b = from; b <= a; b++) {
          block[a - from][b - from] += row[a] * row[b] / loans;
        }
      }
    }
    Cholesky factor = new Cholesky(block, block.length, j -> 0);
    double[] own = Arrays.copyOfRange(theta, from, to);
    return Vec.dot(own, factor.solve(own)) + factor.logDeterminant();
  }
}
