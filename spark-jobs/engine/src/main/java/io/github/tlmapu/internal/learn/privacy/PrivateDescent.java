package io.github.tlmapu.internal.learn.privacy;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.learn.solver.Cholesky;
import io.github.tlmapu.internal.model.file.Dictionary;
import io.github.tlmapu.internal.model.file.FitEnding;
import io.github.tlmapu.internal.model.labels.Likelihood;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Newton steps on noisy gradients, with a dictionary's curvature until the gradients prove it
 * wrong. See docs/privacy.md.
 */
final class PrivateDescent {
  private static final int STEPS = 10;

  /**
   * Noise with less than this share of a gradient's own sampling variance leaves room for more
   * steps and a looser clip.
   */
  private static final double SLIGHT_NOISE = 0.02;

  private static final int STEPS_WITH_ROOM = 30;
  private static final double LOOSEST = 4;

  /**
   * After so many steps, the heaps that have shown themselves get more of the budget, and the
   * others none.
   */
  private static final int SURVEY = 3;

  private static final double CLIP = 0.6;
  private static final double RATE = 0.8;

  /**
   * How hard to shrink what noise would swamp. A source is averaged with others, so less than if it
   * stood alone.
   */
  private static final double DAMPING = 0.5;

  private static final double CONSTANT_SCALE = 0.25;

  private final Dictionary dictionary;
  private final NoisySums sums;
  private final double share;
  private final Likelihood likelihood;
  private final double information;
  private final double base;
  private final List<Dictionary.Role> roles;

  /**
   * Of each coefficient: its prior variance, and what its column is multiplied by before noise is
   * added.
   */
  private final double[] variances;

  private final double[] scales;

  /** Of the loss, by the unscaled coefficients. */
  private final double[][] curvature;

  private final double looseness;

  /** {@code information} is what the book would have without noise. */
  record Result(double[] coefficients, double information, FitEnding ending, int steps) {}

  /** {@code share} is of μ², for all the steps. */
  PrivateDescent(Dictionary dictionary, NoisySums sums, double share, NoisyLabels labels) {
    this.dictionary = dictionary;
    this.sums = sums;
    this.share = share;
    likelihood = labels.labelling().likelihood(labels.counts());
    information = labels.counts().rows() * labels.weight();
    base = Vec.logit(labels.labelling().rate(labels.counts()));
    roles =
        dictionary.entries().stream()
            .flatMap(entry -> entry.columns().stream())
            .map(Dictionary.Column::role)
            .toList();
    variances =
        DoubleStream.concat(
                DoubleStream.of(Double.POSITIVE_INFINITY),
                roles.stream().mapToDouble(PrivateDescent::variance))
            .toArray();
    scales =
        DoubleStream.concat(
                DoubleStream.of(CONSTANT_SCALE), roles.stream().mapToDouble(PrivateDescent::scale))
            .toArray();
    curvature =
        Stream.of(dictionary.gram())
            .map(row -> Vec.of(row.length, j -> information * row[j]))
            .toArray(double[][]::new);
    double room =
        Math.sqrt(SLIGHT_NOISE * variance(Dictionary.Role.TREND) * information)
            / (tightClip() * sums.deviation(share));
    looseness = Math.max(1, Math.min(LOOSEST, room));
    // With little noise to guard against, the shrinkage nears that of an open fit.
    Vec.scale(variances, looseness);
  }

  private double tightClip() {
    return CLIP
        * Math.sqrt(
            IntStream.range(0, scales.length)
                .mapToDouble(j -> dictionary.gram()[j][j] * scales[j] * scales[j])
                .sum());
  }

  Result run() {
    int steps = looseness > 1 ? STEPS_WITH_ROOM : STEPS;
    int firstAveraged = looseness > 1 ? steps / 2 : SURVEY;
    double[] b = new double[scales.length];
    double[] atStart = new double[b.length];
    double[] mean = new double[b.length];
    double[] before = b.clone();
    double[] gradientBefore = b.clone();
    double unsettled = 0;
    Newton newton = new Newton();
    double noise = newton.sigma;
    for (int step = 0; step < steps; step++) {
      if (step == SURVEY) {
        refocus(atStart, newton.sigma * Math.sqrt((double) steps / SURVEY));
        newton = new Newton();
      }
      double[] scaled = sums.gradient(step(b, newton.clip), share / steps);
      double[] gradient = Vec.of(b.length, j -> scaled[j] / scales[j]);
      for (int j = 0; step < SURVEY && j < b.length; j++) {
        atStart[j] += (gradient[j] - Vec.dot(curvature[j], b)) / SURVEY;
      }
      double variance = newton.sigma * newton.sigma * steps;
      if (step != 0
          && step != SURVEY
          && correct(Vec.plus(b, -1, before), Vec.plus(gradient, -1, gradientBefore), variance)) {
        newton = new Newton();
      }
      before = b.clone();
      gradientBefore = gradient;
      double gain = newton.move(b, scaled);
      unsettled += step < steps - SURVEY ? 0 : gain / newton.gainByChance(variance) / SURVEY;
      Vec.add(mean, step < firstAveraged ? 0 : 1.0 / (steps - firstAveraged), b);
    }
    mean[0] += base;
    return new Result(
        mean,
        information / (1 + noise * noise / (variance(Dictionary.Role.TREND) * information)),
        unsettled <= 1 ? FitEnding.CONVERGED : FitEnding.STALLED,
        steps);
  }

  /**
   * Corrects the curvature by a damped BFGS update, if a move changed the gradient otherwise than
   * it foretold, by more than noise of this variance could.
   */
  private boolean correct(double[] move, double[] change, double variance) {
    double[] foretold = Vec.of(move.length, j -> Vec.dot(curvature[j], move));
    double surprise = Vec.norm(Vec.of(move.length, j -> (change[j] - foretold[j]) * scales[j]));
    double expected = Vec.dot(move, foretold);
    if (surprise * surprise < 4 * variance * (move.length + 4) || !(expected > 0)) {
      return false;
    }
    double found = Vec.dot(move, change);
    double believed = found >= expected / 2 ? 1 : expected / 2 / (expected - found);
    double[] damped = Vec.of(move.length, j -> believed * change[j] + (1 - believed) * foretold[j]);
    double along = Vec.dot(move, damped);
    for (int j = 0; j < move.length; j++) {
      Vec.add(curvature[j], damped[j] / along, damped);
      Vec.add(curvature[j], -foretold[j] / expected, foretold);
    }
    return true;
  }

  /**
   * The step's matrices under the present scales: H + R, where R = ridge + DAMPING σ² H⁻¹ but for
   * the constant.
   */
  private final class Newton {
    final double clip = looseness * tightClip();
    final double sigma = clip * sums.deviation(share);
    private final double[][] penalty;
    private final Cholesky factor;

    Newton() {
      int size = scales.length;
      double[][] scaled =
          IntStream.range(0, size)
              .mapToObj(i -> Vec.of(size, j -> curvature[i][j] * scales[i] * scales[j]))
              .toArray(double[][]::new);
      // The diagonal outweighs the rounding of the dictionary, in the directions that its rows do
      // not span.
      Cholesky plain = new Cholesky(scaled, size, j -> 1e-4 * (1 + scaled[j][j]));
      penalty = new double[size][size];
      for (int j = 1; j < size; j++) {
        penalty[j][j] = DAMPING * sigma * sigma;
        penalty[j] = plain.solve(penalty[j]);
        penalty[j][0] = 0;
        penalty[j][j] += scales[j] * scales[j] / variances[j];
      }
      factor =
          new Cholesky(
              IntStream.range(0, size)
                  .mapToObj(j -> Vec.plus(scaled[j], 1, penalty[j]))
                  .toArray(double[][]::new),
              size,
              j -> 1e-4 * (1 + scaled[j][j]));
    }

    /**
     * The most that a settled fit's next move could promise: a few times what noise gives, and what
     * sampling would.
     */
    double gainByChance(double variance) {
      int size = scales.length;
      double trace =
          IntStream.range(0, size)
              .mapToDouble(j -> factor.solve(Vec.of(size, k -> k == j ? 1 : 0))[j])
              .sum();
      return 12 * variance * trace + size;
    }

    /** Returns twice the fall in the loss that a whole step promised. */
    double move(double[] b, double[] gradient) {
      double[] scaled = Vec.of(b.length, j -> b[j] / scales[j]);
      double[] whole = Vec.of(b.length, j -> gradient[j] + Vec.dot(penalty[j], scaled));
      double[] move = factor.solve(whole);
      Arrays.setAll(b, j -> b[j] - RATE * scales[j] * move[j]);
      // In a tiny book, noise alone would carry the level anywhere.
      b[0] = Math.max(-3, Math.min(3, b[0]));
      return Vec.dot(whole, move);
    }
  }

  /** Tests each feature's heaps by their part in the gradient at the start. */
  private void refocus(double[] gradient, double sigma) {
    int[] starts = dictionary.starts();
    for (int f = 0; f + 1 < starts.length; f++) {
      int[] heaps =
          IntStream.range(starts[f], starts[f + 1])
              .filter(j -> roles.get(j - 1) == Dictionary.Role.HEAP)
              .toArray();
      int[] smooth =
          IntStream.concat(
                  IntStream.of(0),
                  IntStream.range(starts[f], starts[f + 1])
                      .filter(j -> roles.get(j - 1) != Dictionary.Role.HEAP))
              .toArray();
      double squares =
          Arrays.stream(heaps).mapToDouble(j -> outOfLine(j, smooth, gradient, sigma)).sum();
      boolean shown =
          heaps.length > 0 && squares > heaps.length + 2 * Math.sqrt(2.0 * heaps.length);
      for (int j = starts[f]; j < starts[f + 1]; j++) {
        double factor =
            roles.get(j - 1) == Dictionary.Role.HEAP ? shown ? 100 : 1e-4 : shown ? 4 : 1;
        variances[j] *= factor;
        scales[j] *= Math.pow(factor, 0.3);
      }
    }
  }

  /**
   * The squared z of what the smooth columns do not explain of a heap's gradient. Along a steep
   * curve every heap has a gradient, though none is a step.
   */
  private double outOfLine(int heap, int[] smooth, double[] gradient, double sigma) {
    double[][] gram = dictionary.gram();
    double[][] among =
        Arrays.stream(smooth).mapToObj(j -> Vec.pick(gram[j], smooth)).toArray(double[][]::new);
    double[] overlap = Vec.pick(gram[heap], smooth);
    double[] slopes = new Cholesky(among, smooth.length, j -> 1e-3).solve(overlap);
    double rest = gradient[heap] - Vec.dot(slopes, Vec.pick(gradient, smooth));
    double[] carried = Vec.of(smooth.length, j -> slopes[j] / scales[smooth[j]]);
    double noise = sigma * sigma * (1 / (scales[heap] * scales[heap]) + Vec.dot(carried, carried));
    double sampling = information * Math.max(0, gram[heap][heap] - Vec.dot(slopes, overlap));
    return rest * rest / (noise + sampling);
  }

  private ExactSums.Step step(double[] b, double clip) {
    int[] starts = dictionary.starts();
    double[][] heights = new double[starts.length][];
    long[][][] columns = new long[starts.length][][];
    heights[0] = new double[] {base + b[0], 0};
    columns[0] = new long[][] {{Math.round(CONSTANT_SCALE * ExactSums.HEIGHT_GRID)}, {0}};
    for (int f = 1; f < starts.length; f++) {
      Dictionary.Entry entry = dictionary.entries().get(f - 1);
      int from = starts[f - 1];
      heights[f] = entry.heights(b, from);
      columns[f] =
          IntStream.range(0, entry.nodes().count())
              .mapToObj(
                  node ->
                      IntStream.range(0, entry.columns().size())
                          .mapToLong(
                              j ->
                                  Math.round(
                                      entry.columns().get(j).heights()[node]
                                          * scales[from + j]
                                          * ExactSums.HEIGHT_GRID))
                          .toArray())
              .toArray(long[][]::new);
    }
    return new ExactSums.Step(heights, columns, likelihood, clip);
  }

  private static double variance(Dictionary.Role role) {
    return switch (role) {
      case TREND, LEVEL -> 0.09;
      case BEND -> 0.1;
      case HEAP -> 0.02;
      case FLAG -> 1;
    };
  }

  /**
   * Larger than the prior's deviation for a column that few loans have, which noise would otherwise
   * hide.
   */
  private static double scale(Dictionary.Role role) {
    return switch (role) {
      case TREND -> 0.3;
      case BEND, HEAP -> 0.5;
      case LEVEL, FLAG -> 0.7;
    };
  }
}
