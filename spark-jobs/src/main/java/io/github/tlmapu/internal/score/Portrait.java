package io.github.tlmapu.internal.score;

import io.github.tlmapu.internal.kernel.Kernel;
import io.github.tlmapu.internal.kernel.RowWork;
import io.github.tlmapu.internal.likelihood.Population;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.Distribution;
import io.github.tlmapu.internal.model.Profile;
import io.github.tlmapu.internal.support.Vec;
import io.github.tlmapu.internal.table.Batch;
import io.github.tlmapu.internal.table.Predictions;
import io.github.tlmapu.internal.transfer.Transfer;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The target's population under the averaged model: a profile for drift, and a finer histogram for
 * the report.
 */
public record Portrait(Profile profile, Histogram scores) {
  private record Totals(Census census, double[] contributions, Histogram scores)
      implements Serializable {
    void add(AdditiveModel model, Profile bins, Batch batch) {
      double[] eta = Vec.filled(batch.rows(), model.intercept());
      for (int t = 0; t < contributions.length; t++) {
        double[] term = Predictions.contributions(model.terms().get(t), batch);
        contributions[t] += Kernel.ACTIVE.dot(term, RowWork.ofThread().ones, eta.length);
        Vec.add(eta, 1, term);
      }
      double[] probabilities = Predictions.probabilities(eta);
      census.add(model, bins, batch, probabilities);
      scores.add(probabilities);
    }

    void merge(Totals other) {
      census.merge(other.census);
      Vec.add(contributions, 1, other.contributions);
      Vec.add(scores.counts(), other.scores.counts());
    }

    Distribution filled(Profile bins, int t) {
      double mean =
          t < contributions.length ? contributions[t] / census.rows() : census.meanProbability();
      return new Distribution(bins.at(t).edges(), bins.at(t).levels(), census.shares(t), mean);
    }
  }

  /** The bins come from a sample, and their shares from every row. */
  public static Portrait of(Transfer transfer) {
    AdditiveModel model = transfer.weighing().model();
    Population population = transfer.target().population();
    Profile bins =
        transfer
            .sample()
            .inTask(
                "Choose the profile's bins",
                sample ->
                    ProfileBins.of(
                        model, sample.stream().map(batch -> batch.within(population)).toList()));
    int terms = model.terms().size();
    double usual = Math.max(bins.score().mean(), Vec.largest(bins.score().edges()));
    Totals totals =
        transfer
            .rows()
            .aggregate(
                "Profile the target",
                () ->
                    new Totals(
                        new Census(model, bins),
                        new double[terms],
                        Histogram.upTo(Math.min(1, 2 * usual))),
                (total, batch) -> total.add(model, bins, batch.within(population)),
                Totals::merge);
    List<Distribution> filled =
        IntStream.range(0, terms).mapToObj(t -> totals.filled(bins, t)).toList();
    return new Portrait(new Profile(filled, totals.filled(bins, terms)), totals.scores());
  }
}
