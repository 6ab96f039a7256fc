package io.github.tlmapu.internal.study;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.fit.Domain;
import io.github.tlmapu.internal.fit.DomainSpec;
import io.github.tlmapu.internal.fit.Fitter;
import io.github.tlmapu.internal.fit.Settings;
import io.github.tlmapu.internal.likelihood.Counts;
import io.github.tlmapu.internal.likelihood.Labelling;
import io.github.tlmapu.internal.shard.LocalShards;
import io.github.tlmapu.internal.shard.Shards;
import io.github.tlmapu.internal.support.Vec;
import io.github.tlmapu.internal.table.Batch;
import io.github.tlmapu.internal.table.Predictions;
import io.github.tlmapu.internal.table.Summary;
import io.github.tlmapu.internal.transfer.Candidate;
import io.github.tlmapu.internal.transfer.TargetSample;
import io.github.tlmapu.internal.transfer.Transfer;
import io.github.tlmapu.internal.transfer.Weighing;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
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

  /** On {@link TargetSample}, with the target's chosen l1 and the sources as they are. */
  public static List<PriorSensitivity> of(Transfer transfer, Settings settings) {
    Domain target = transfer.target();
    DomainSpec spec =
        target
            .spec()
            .withPenalties(target.spec().penalties().withL1(transfer.fits().get(0).record().l1()));
    List<Candidate> sources = transfer.weighing().candidates().stream().skip(1).toList();
    String tag = target.tag();
    Counts counts = target.counts();
    return TargetSample.inTask(
        transfer,
        "Try other priors",
        sample ->
            vary(
                sample,
                new Domain(tag, spec, Summary.of(LocalShards.of(sample), spec.features()), true),
                counts,
                sources,
                settings));
  }

  private static List<PriorSensitivity> vary(
      List<Batch> sample, Domain target, Counts whole, List<Candidate> sources, Settings settings) {
    Labelling given = target.spec().labelling();
    Shards<Batch> rows = LocalShards.of(sample);
    Map<Double, Weighing> weighings = new HashMap<>();
    for (double factor : FACTORS) {
      Labelling labelling = given.withPrior(factor * given.rate(whole));
      Domain domain =
          target.withSpec(target.spec().withLabelling(labelling.nearestAllowed(target.counts())));
      if (labelling.rate(whole) < 1
          && labelling.contradiction(whole).isEmpty()
          && domain.obstacle(settings).isEmpty()) {
        weighings.put(
            factor,
            Weighing.of(
                rows,
                domain,
                Fitter.fit(rows, List.of(domain), settings).get(0),
                sources,
                settings));
      }
    }
    if (!weighings.containsKey(1.0)) {
      return List.of();
    }
    List<Batch> population =
        sample.stream()
            .map(batch -> TargetSample.population(batch, given.drawnApart(whole)))
            .toList();
    Function<Weighing, double[]> scores =
        weighing ->
            population.stream()
                .flatMapToDouble(batch -> Arrays.stream(Predictions.eta(weighing.model(), batch)))
                .toArray();
    double[] base = ranks(scores.apply(requireNonNull(weighings.get(1.0))));
    return Arrays.stream(FACTORS)
        .mapToObj(
            factor -> {
              Weighing weighing = weighings.get(factor);
              if (weighing == null) {
                return new PriorSensitivity(
                    factor, factor * given.rate(whole), new double[0], 0, 0, 0);
              }
              double[] eta = scores.apply(weighing);
              double[] ranks = ranks(eta);
              double top = 0.4 * base.length;
              double overlap =
                  (double)
                          IntStream.range(0, base.length)
                              .filter(i -> base[i] >= top && ranks[i] >= top)
                              .count()
                      / Arrays.stream(base).filter(rank -> rank >= top).count();
              return new PriorSensitivity(
                  factor,
                  factor * given.rate(whole),
                  weighing.weights(),
                  Arrays.stream(eta).map(Vec::sigmoid).average().orElse(0),
                  Vec.dot(base, ranks) / Math.sqrt(Vec.dot(base, base) * Vec.dot(ranks, ranks)),
                  overlap);
            })
        .toList();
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
