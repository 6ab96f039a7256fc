package io.github.tlmapu.internal.study;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.fit.Domain;
import io.github.tlmapu.internal.fit.DomainSpec;
import io.github.tlmapu.internal.fit.Regularisation;
import io.github.tlmapu.internal.fit.Settings;
import io.github.tlmapu.internal.likelihood.Counts;
import io.github.tlmapu.internal.likelihood.Labelling;
import io.github.tlmapu.internal.likelihood.Population;
import io.github.tlmapu.internal.shard.LocalShards;
import io.github.tlmapu.internal.support.Vec;
import io.github.tlmapu.internal.table.Batch;
import io.github.tlmapu.internal.table.Predictions;
import io.github.tlmapu.internal.table.Summary;
import io.github.tlmapu.internal.transfer.Candidate;
import io.github.tlmapu.internal.transfer.Transfer;
import io.github.tlmapu.internal.transfer.Weighing;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The result under another prior for the target.
 *
 * @param weights empty where the labels do not allow this prior
 * @param rankCorrelation Spearman's, with the scores under the given prior
 * @param topOverlap the share of the riskiest tenth that stays in it
 */
public record PriorSensitivity(
    double factor,
    double prior,
    double[] weights,
    double meanProbability,
    double rankCorrelation,
    double topOverlap)
    implements Serializable {
  private static final double[] FACTORS = {0.5, 0.75, 1, 1.33, 2};

  /** The weights under one prior, and the η that they give the population's rows. */
  private record Refit(double[] weights, double[] eta) {
    PriorSensitivity against(Refit given, double factor, double prior) {
      double[] base = ranks(given.eta);
      double[] ranks = ranks(eta);
      double correlation =
          Vec.dot(base, ranks) / Math.sqrt(Vec.dot(base, base) * Vec.dot(ranks, ranks));
      double top = 0.4 * base.length;
      int[] riskiest = IntStream.range(0, base.length).filter(i -> base[i] >= top).toArray();
      double overlap =
          (double) Arrays.stream(riskiest).filter(i -> ranks[i] >= top).count() / riskiest.length;
      double mean = Arrays.stream(eta).map(Vec::sigmoid).average().orElse(0);
      return new PriorSensitivity(factor, prior, weights, mean, correlation, overlap);
    }
  }

  /** What stays the same under every prior. {@code whole} counts the target, and not its sample. */
  private record Setup(
      String tag, DomainSpec spec, Counts whole, List<Candidate> sources, Settings settings)
      implements Serializable {
    List<PriorSensitivity> vary(List<Batch> sample) {
      Domain target =
          new Domain(tag, spec, Summary.of(LocalShards.of(sample), spec.features()), true);
      double rate = spec.labelling().rate(whole);
      Optional<Refit> given = refit(sample, target, rate);
      if (given.isEmpty()) {
        return List.of();
      }
      List<PriorSensitivity> results = new ArrayList<>();
      for (double factor : FACTORS) {
        double prior = factor * rate;
        Optional<Refit> refit = factor == 1 ? given : refit(sample, target, prior);
        results.add(
            refit
                .map(one -> one.against(given.get(), factor, prior))
                .orElse(new PriorSensitivity(factor, prior, new double[0], 0, 0, 0)));
      }
      return results;
    }

    private Optional<Refit> refit(List<Batch> sample, Domain target, double prior) {
      Labelling labelling = spec.labelling().withPrior(prior);
      Domain domain =
          target.withSpec(spec.withLabelling(labelling.nearestAllowed(target.counts())));
      if (prior >= 1
          || labelling.contradiction(whole).isPresent()
          || domain.obstacle(settings).isPresent()) {
        return Optional.empty();
      }
      Weighing weighing = Weighing.of(LocalShards.of(sample), domain, sources, settings);
      Population population = labelling.population(whole);
      double[] eta =
          sample.stream()
              .map(batch -> Predictions.eta(weighing.model(), batch.within(population)))
              .flatMapToDouble(Arrays::stream)
              .toArray();
      return Optional.of(new Refit(weighing.weights(), eta));
    }
  }

  /** On {@link TargetSample}, with the target's chosen l1 and the sources as they are. */
  public static List<PriorSensitivity> of(Transfer transfer, Settings settings) {
    Domain target = transfer.target();
    Regularisation chosen = target.spec().penalties().withL1(transfer.fits().get(0).record().l1());
    List<Candidate> sources = transfer.weighing().candidates().stream().skip(1).toList();
    Setup setup =
        new Setup(
            target.tag(), target.spec().withPenalties(chosen), target.counts(), sources, settings);
    return transfer.sample().inTask("Try other priors", setup::vary);
  }

  public boolean isAllowed() {
    return weights.length > 0;
  }

  /** Centred on zero, with ties sharing their mean rank. */
  private static double[] ranks(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    Map<Double, Double> rankOf = new HashMap<>();
    for (int first = 0, next = 0; first < sorted.length; first = next) {
      while (next < sorted.length && Double.compare(sorted[next], sorted[first]) == 0) {
        next++;
      }
      rankOf.put(sorted[first], (first + next - sorted.length) / 2.0);
    }
    return Arrays.stream(values).map(value -> requireNonNull(rankOf.get(value))).toArray();
  }
}
