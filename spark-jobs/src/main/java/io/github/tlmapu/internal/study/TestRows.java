package io.github.tlmapu.internal.study;

import io.github.tlmapu.internal.likelihood.Counts;
import io.github.tlmapu.internal.likelihood.Labelling;
import io.github.tlmapu.internal.likelihood.Likelihood;
import io.github.tlmapu.internal.likelihood.Population;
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

  private record Predicted(double[] eta, byte[] states, double[] truth) implements Serializable {
    Ranking.Scores byLabel() {
      return Ranking.Scores.of(
          eta, i -> states[i] == State.POSITIVE, i -> states[i] != State.POSITIVE);
    }

    Ranking.Scores byOutcome() {
      return Ranking.Scores.of(eta, i -> truth[i] == 1, i -> truth[i] == 0);
    }
  }

  static byte[] trueStates(Batch batch) {
    return states(truth(batch));
  }

  private static double[] truth(Batch batch) {
    return ((Numbers) batch.column(TRUTH)).values();
  }

  private static byte[] states(double[] truth) {
    return State.each(truth.length, i -> truth[i] == 1 ? State.POSITIVE : State.NEGATIVE);
  }

  /** AUC_adj and held-out loss, which need only the labels. */
  public Map<Metric, Double> byLabels(Shards.Fn<Batch, double[]> predictor) {
    return measure(predictor, false);
  }

  /** Those, and with {@code truth} the metrics of true outcomes. */
  Map<Metric, Double> measure(Shards.Fn<Batch, double[]> predictor, boolean truth) {
    try (Scope scope = new Scope()) {
      Shards.Fn<Batch, Predicted> predict =
          batch ->
              new Predicted(
                  predictor.apply(batch), batch.states(), truth ? truth(batch) : new double[0]);
      Shards<Predicted> predicted = scope.cache(batches.map(predict));
      Map<Metric, Double> metrics = new EnumMap<>(Metric.class);
      double labelAuc = Ranking.of(predicted.map(Predicted::byLabel), counts.rows()).auc();
      metrics.put(Metric.AUC_ADJ, (labelAuc - hiddenShare() / 2) / (1 - hiddenShare()));
      Likelihood own = likelihood;
      double[] loss =
          predicted.aggregate(
              "Sum the held-out loss",
              () -> new double[1],
              (sum, p) -> sum[0] += own.totalLoss(p.eta(), p.states()),
              (sum, other) -> Vec.add(sum, 1, other));
      metrics.put(Metric.LOG_LOSS, loss[0] / counts.rows());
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
        labelling.population(counts) == Population.UNLABELLED_ROWS
            ? rate * counts.unlabelled()
            : Math.min(
                (double) counts.unlabelled(),
                Math.max(0, rate * counts.rows() - counts.positive()));
    return hidden / (counts.rows() - counts.positive());
  }

  private void addOutcomes(Shards<Predicted> predicted, Map<Metric, Double> metrics) {
    Ranking ranking = Ranking.of(predicted.map(Predicted::byOutcome), counts.rows());
    Population population = labelling.population(counts);
    Outcomes outcomes =
        predicted.aggregate(
            "Compare with the true outcomes",
            Outcomes::new,
            (total, p) -> total.add(p, population),
            Outcomes::merge);
    long[] cells = outcomes.confusion;
    metrics.put(Metric.AUC, ranking.auc());
    metrics.put(Metric.KS, ranking.ks());
    metrics.put(Metric.OUTCOME_LOG_LOSS, outcomes.logLoss / population.size(counts));
    metrics.put(Metric.BRIER, outcomes.squares / population.size(counts));
    metrics.put(Metric.ACC, (double) (cells[0] + cells[3]) / counts.rows());
    metrics.put(Metric.TPR, (double) cells[3] / (cells[2] + cells[3]));
    metrics.put(Metric.FPR, (double) cells[1] / (cells[0] + cells[1]));
  }

  private static final class Outcomes implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Indexed by twice the truth plus the call. */
    final long[] confusion = new long[4];

    double logLoss;
    double squares;

    void add(Predicted p, Population population) {
      double[] losses = Likelihood.PLAIN.losses(p.eta(), states(p.truth()));
      for (int i = 0; i < losses.length; i++) {
        confusion[2 * (int) p.truth()[i] + (p.eta()[i] > 0 ? 1 : 0)]++;
        // Calibration is judged on rows that were drawn from the population.
        if (population.includes(p.states()[i])) {
          logLoss += losses[i];
          squares += Math.pow(Vec.sigmoid(p.eta()[i]) - p.truth()[i], 2);
        }
      }
    }

    void merge(Outcomes other) {
      Vec.add(confusion, other.confusion);

      logLoss += other.logLoss;
      squares += other.squares;
    }
  }
}
