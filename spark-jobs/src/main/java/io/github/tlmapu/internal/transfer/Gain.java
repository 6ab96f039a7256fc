package io.github.tlmapu.internal.transfer;

import io.github.tlmapu.internal.likelihood.Block;
import io.github.tlmapu.internal.likelihood.Coefficients;
import io.github.tlmapu.internal.likelihood.Design;
import io.github.tlmapu.internal.likelihood.Likelihood;
import io.github.tlmapu.internal.likelihood.Objective;
import io.github.tlmapu.internal.solver.Simplex;
import io.github.tlmapu.internal.support.Vec;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How much lower the averaged model's held-out loss is than the target's own, for each row.
 *
 * @param crossFitted whether each fold was scored by weights chosen without it
 */
public record Gain(double mean, double error, boolean crossFitted) {
  /** On a larger target, choosing a few weights flatters the loss by less than the report shows. */
  private static final long MOST_ROWS_TO_CROSS_FIT = 20_000;

  public static Gain of(Predictors predictors, Weighing weighing) {
    boolean crossFitted = predictors.rows() <= MOST_ROWS_TO_CROSS_FIT && predictors.folds() <= 20;
    Design design = Design.shifted(weighing.shifts());
    List<Coefficients> byFold =
        crossFitted
            ? IntStream.range(0, predictors.folds())
                .mapToObj(fold -> design.expand(weightsWithout(fold, predictors, weighing)))
                .toList()
            : List.of(design.expand(weighing.weights()));
    Likelihood likelihood = predictors.target().likelihood();
    double[] sums =
        predictors
            .blocks()
            .aggregate(
                "Compare with the target alone",
                () -> new double[2],
                (total, block) -> addGains(block, likelihood, byFold, total),
                (total, other) -> Vec.add(total, 1, other));
    long n = predictors.rows();
    double mean = sums[0] / n;
    return new Gain(mean, Math.sqrt(Math.max(0, sums[1] / n - mean * mean) / (n - 1)), crossFitted);
  }

  /** Adds the rows' gains and their squares. A single set of weights serves every fold. */
  private static void addGains(
      Block block, Likelihood likelihood, List<Coefficients> byFold, double[] total) {
    double[] alone = likelihood.losses(block.dense()[0], block.states());
    double[][] averaged = new double[byFold.size()][];
    for (int i = 0; i < alone.length; i++) {
      int fold = block.folds()[i] % byFold.size();
      if (averaged[fold] == null) {
        averaged[fold] = likelihood.losses(block.predict(byFold.get(fold)), block.states());
      }
      double gain = alone[i] - averaged[fold][i];
      total[0] += gain;
      total[1] += gain * gain;
    }
  }

  private static double[] weightsWithout(int fold, Predictors predictors, Weighing weighing) {
    Objective objective = predictors.objective(weighing.shifts(), fold);
    int count = weighing.weights().length;
    double[] losses = new double[count];
    Arrays.setAll(
        losses,
        m -> {
          double[] corner = new double[count];
          corner[m] = 1;
          return objective.at(corner, new int[0], Objective.Curvature.NONE).loss();
        });
    long rows = predictors.rows() - predictors.rows() / predictors.folds();
    double[] pull =
        Vec.largest(weighing.pull()) > 0
            ? Weighing.pull(weighing.candidates(), losses, rows)
            : weighing.pull();
    return Simplex.minimise(objective, pull, Vec.smallestAt(losses)).weights();
  }
}
