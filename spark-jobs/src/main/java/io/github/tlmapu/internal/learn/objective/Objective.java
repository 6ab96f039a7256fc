package io.github.tlmapu.internal.learn.objective;

import io.github.tlmapu.internal.model.labels.Loss;
import java.util.stream.IntStream;

/** The mean loss of one domain, perhaps less a fold, as a function of standardised coefficients. */
public record Objective(
    Evaluator evaluator, CoordinateMap design, String domain, Loss loss, int heldOut, long rows) {
  /** How much of the curvature an evaluation brings back. */
  public enum Curvature {
    NONE,
    DIAGONAL,
    SAMPLED,
    FULL
  }

  /**
   * The loss at {@code theta}.
   *
   * @param curvature the matrix, the diagonal as one row, or no rows, as was asked
   * @param heldOutLoss the sum over the fold that was left out
   */
  public record Point(
      double[] theta,
      double loss,
      double[] gradient,
      double[][] curvature,
      double information,
      double heldOutLoss,
      long heldOutRows) {}

  private static final int SAMPLE_STRIDE = 8;

  /** The gradient is right at the {@code wanted} coordinates, and may be anything elsewhere. */
  public Point at(double[] theta, int[] wanted, Curvature curvature) {
    boolean matrix = curvature == Curvature.FULL || curvature == Curvature.SAMPLED;
    PassTotals sums =
        evaluator.evaluate(
            new PassRequest(
                domain,
                loss,
                heldOut,
                design.expand(theta),
                design.denseAmong(wanted),
                matrix ? design.gramColumns() : new int[0],
                curvature == Curvature.SAMPLED ? SAMPLE_STRIDE : 1,
                curvature == Curvature.DIAGONAL));
    double[][] second =
        switch (curvature) {
          case NONE -> new double[0][];
          case DIAGONAL -> new double[][] {design.diagonal(sums)};
          case SAMPLED, FULL -> design.curvature(sums.gram, 1.0 / Math.max(1, sums.gramRows));
        };
    return new Point(
        theta,
        sums.loss / sums.rows,
        design.contract(sums.gradient, 1.0 / sums.rows),
        second,
        sums.information,
        sums.heldOutLoss,
        rows - sums.rows);
  }

  public int[] everyCoordinate() {
    return IntStream.range(0, design.size()).toArray();
  }
}
