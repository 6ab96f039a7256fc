package io.github.tlmapu.internal.study;

import io.github.tlmapu.internal.likelihood.Counts;
import io.github.tlmapu.internal.likelihood.Labelling;
import io.github.tlmapu.internal.likelihood.Likelihood;
import io.github.tlmapu.internal.likelihood.State;
import io.github.tlmapu.internal.shard.Scope;
import io.github.tlmapu.internal.shard.Shards;
import io.github.tlmapu.internal.support.Vec;
import io.github.tlmapu.internal.table.Batch;
import io.github.tlmapu.internal.table.Field;
import io.github.tlmapu.internal.table.Numbers;
import java.io.Serializable;
import java.util.EnumMap;
import java.util.Map;

/**
 * Rows that no fit has seen, and how to judge predictions of them.
 *
 * @param likelihood the one that the target was fitted under
 */
public record TestRows(
    Shards<Batch> batches, Labelling labelling, Counts counts, Likelihood likelihood) {
  /**
   * The column of true outcomes, 1 or 0, in batches that have one. No user's column can have its
   * name.
   */
  static final Field TRUTH = new Field("true\0outcome", Field.Form.NUMBER);

  private record Predicted(double[] eta, byte[] states, double[] truth) implements Serializable {}

  static byte[] trueStates(Batch batch) {
    double[] truth = ((Numbers) batch.column(TRUTH)).values();
    return State.each(truth.length, i -> truth[i] == 1 ? State.POSITIVE : State.NEGATIVE);
  }

  /** AUC_adj and held-out loss, which need only the labels. */
  public Map<Metric, Double> byLabels(Shards.Fn<Batch, double[]> predictor) {
    return measure(predictor, false);
  }

  /** Those, and with {@code truth} the metrics of true outcomes. */
  Map<Metric, Double> measure(Shards.Fn<Batch, double[]> predictor, boolean truth) {
    try (Scope scope = new Scope()) {
      Shards<Predicted> predicted =
          scope.cache(
              batches.map(
                  batch ->
                      new Predicted(
                          predictor.apply(batch),
                          batch.states(),
                          truth ? ((Numbers) batch.column(TRUTH)).values() : new double[0])));
      Map<Metric, Double> metrics = new EnumMap<>(Metric.class);
      double labelAuc =
          Ranking.of(
                  predicted.map(
                      p ->
                          Ranking.Scores.of(
                              p.eta(),
                              i -> p.states()[i] == State.POSITIVE,
                              i -> p.states()[i] != State.POSITIVE)),
                  counts.rows())
              .auc();
      metrics.put(Metric.AUC_ADJ, (labelAuc - hiddenShare() / 2) / (1 - hiddenShare()));
      Likelihood own = likelihood;
      metrics.put(
          Metric.LOG_LOSS,
          predicted
                  .aggregate(
                      "Sum the held-out loss",
                      () -> new double[1],
                      (sum, p) -> sum[0] += own.totalLoss(p.eta(), p.states()),
                      (sum, other) -> Vec.add(sum, 1, other))[0]
              / counts.rows());
      if (truth) {
        addOutcomes(predicted, metrics);
      }
      return metrics;
    }
  }

  /** The share of positives among the rows that are not labelled so. */
  private double hiddenShare() {
    double rate = labelling.rate(counts);
    double hidden =
        labelling.drawnApart(counts)
            ? rate * counts.unlabelled()
            : Math.min(
                (double) counts.unlabelled(),
                Math.max(0, rate * counts.rows() - counts.positive()));
    return hidden / (counts.rows() - counts.positive());
  }

  private void addOutcomes(Shards<Predicted> predicted, Map<Metric, Double> metrics) {
    Ranking ranking =
        Ranking.of(
            predicted.map(
                p -> Ranking.Scores.of(p.eta(), i -> p.truth()[i] == 1, i -> p.truth()[i] == 0)),
            counts.rows());
    boolean unlabelledOnly = labelling.drawnApart(counts);
    Outcomes outcomes =
        predicted.aggregate(
            "Compare with the true outcomes",
            Outcomes::new,
            (total, p) -> total.add(p, unlabelledOnly),
            Outcomes::merge);
    long[] cells = outcomes.confusion;
    metrics.put(Metric.AUC, ranking.auc());
    metrics.put(Metric.KS, ranking.ks());
    metrics.put(Metric.OUTCOME_LOG_LOSS, outcomes.logLoss / outcomes.population);
    metrics.put(Metric.BRIER, outcomes.squares / outcomes.population);
    metrics.put(Metric.ACC, (double) (cells[0] + cells[3]) / counts.rows());
    metrics.put(Metric.TPR, (double) cells[3] / (cells[2] + cells[3]));
    metrics.put(Metric.FPR, (double) cells[1] / (cells[0] + cells[1]));
  }

  private static final class Outcomes implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Indexed by twice the truth plus the call. */
    final long[] confusion = new long[4];

    long population;
    double logLoss;
    double squares;

    void add(Predicted p, boolean unlabelledOnly) {
      double[] losses =
          Likelihood.PLAIN.losses(
              p.eta(),
              State.each(p.eta().length, i -> p.truth()[i] == 1 ? State.POSITIVE : State.NEGATIVE));
      for (int i = 0; i < losses.length; i++) {
        confusion[2 * (int) p.truth()[i] + (p.eta()[i] > 0 ? 1 : 0)]++;
        // Calibration is judged on rows that were drawn from the population.
        if (!unlabelledOnly || p.states()[i] == State.UNLABELLED) {
          population++;
          logLoss += losses[i];
          squares += Math.pow(Vec.sigmoid(p.eta()[i]) - p.truth()[i], 2);
        }
      }
    }

    void merge(Outcomes other) {
      Vec.add(confusion, other.confusion);
      population += other.population;
      logLoss += other.logLoss;
      squares += other.squares;
    }
  }
}
