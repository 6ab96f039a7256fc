package io.github.tlmapu.internal.score;

import io.github.tlmapu.internal.fit.Domain;
import io.github.tlmapu.internal.kernel.Kernel;
import io.github.tlmapu.internal.kernel.RowWork;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.Distribution;
import io.github.tlmapu.internal.model.LevelTerm;
import io.github.tlmapu.internal.model.Profile;
import io.github.tlmapu.internal.shard.LocalShards;
import io.github.tlmapu.internal.support.Vec;
import io.github.tlmapu.internal.table.Batch;
import io.github.tlmapu.internal.table.LevelCounts;
import io.github.tlmapu.internal.table.Predictions;
import io.github.tlmapu.internal.table.Summary;
import io.github.tlmapu.internal.transfer.TargetSample;
import io.github.tlmapu.internal.transfer.Transfer;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws the coarse profile of a target that later portfolios are compared with. */
public final class Profiler {
  private static final int DECILES = 10;
  private static final int MOST_LEVELS = 20;
  private static final int HISTOGRAM_BINS = 40;

  private record Totals(Census census, double[] contributions) implements Serializable {}

  private Profiler() {}

  /** The bins come from a sample, and their shares from every row. */
  public static Profile of(Transfer transfer) {
    Domain target = transfer.target();
    AdditiveModel model = transfer.weighing().model();
    boolean unlabelledOnly = target.spec().labelling().drawnApart(target.counts());
    Profile bins =
        TargetSample.inTask(
            transfer,
            "Choose the profile's bins",
            sample ->
                bins(
                    model,
                    sample.stream()
                        .map(batch -> TargetSample.population(batch, unlabelledOnly))
                        .toList()));
    int terms = model.terms().size();
    Totals totals =
        transfer
            .rows()
            .aggregate(
                "Profile the target",
                () -> new Totals(new Census(model, bins), new double[terms]),
                (total, all) -> {
                  Batch batch = TargetSample.population(all, unlabelledOnly);
                  double[] eta = Vec.filled(batch.rows(), model.intercept());
                  for (int t = 0; t < terms; t++) {
                    double[] contributions = Predictions.contributions(model.terms().get(t), batch);
                    total.contributions()[t] +=
                        Kernel.ACTIVE.dot(contributions, RowWork.ofThread().ones, eta.length);
                    Vec.add(eta, 1, contributions);
                  }
                  total.census().add(model, bins, batch, Predictions.probabilities(eta));
                },
                (total, other) -> {
                  total.census().merge(other.census());
                  Vec.add(total.contributions(), 1, other.contributions());
                });
    Census census = totals.census();
    List<Distribution> filled =
        IntStream.rangeClosed(0, terms)
            .mapToObj(
                t ->
                    new Distribution(
                        bins.at(t).edges(),
                        bins.at(t).levels(),
                        census.shares(t),
                        t < terms
                            ? totals.contributions()[t] / census.rows()
                            : census.meanProbability()))
            .toList();
    return new Profile(List.copyOf(filled.subList(0, terms)), filled.get(terms));
  }

  /** The target's scores in even bins, for the report. They reach twice the top decile's edge. */
  public static Distribution histogram(Transfer transfer, Profile profile) {
    double[] deciles = profile.score().edges();
    double top =
        Math.min(
            1,
            2
                * Math.max(
                    profile.score().mean(), deciles.length == 0 ? 0 : deciles[deciles.length - 1]));
    double[] edges =
        IntStream.range(1, HISTOGRAM_BINS).mapToDouble(k -> top * k / HISTOGRAM_BINS).toArray();
    Profile bins = new Profile(List.of(), new Distribution(edges, List.of(), new double[0], 0));
    AdditiveModel model = transfer.weighing().model();
    AdditiveModel none = new AdditiveModel(0, List.of());
    boolean unlabelledOnly =
        transfer.target().spec().labelling().drawnApart(transfer.target().counts());
    Census census =
        transfer
            .rows()
            .aggregate(
                "Count the target's scores",
                () -> new Census(none, bins),
                (total, all) -> {
                  Batch batch = TargetSample.population(all, unlabelledOnly);
                  total.add(
                      none, bins, batch, Predictions.probabilities(Predictions.eta(model, batch)));
                },
                Census::merge);
    return new Distribution(edges, List.of(), census.shares(0), census.meanProbability());
  }

  private static Profile bins(AdditiveModel model, List<Batch> sample) {
    Summary summary = Summary.of(LocalShards.of(sample), List.of());
    List<Distribution> terms =
        model.terms().stream()
            .map(
                term ->
                    term instanceof LevelTerm
                        ? new Distribution(
                            new double[0],
                            summary.levels(term.feature().name()).common().stream()
                                .limit(MOST_LEVELS)
                                .map(LevelCounts.Count::key)
                                .toList(),
                            new double[0],
                            0)
                        : deciles(
                            sample.stream().map(batch -> Census.binned(term, batch).values())))
            .toList();
    return new Profile(
        terms,
        deciles(
            sample.stream()
                .map(batch -> Predictions.probabilities(Predictions.eta(model, batch)))));
  }

  /**
   * Each edge falls between two rows and leaves at least ten on either side, so it is no row's
   * value.
   */
  private static Distribution deciles(Stream<double[]> pieces) {
    double[] sorted =
        pieces.flatMapToDouble(Arrays::stream).filter(x -> !Double.isNaN(x)).toArray();
    Arrays.sort(sorted);
    int[] gaps =
        IntStream.rangeClosed(LevelTerm.FEWEST_ROWS, sorted.length - LevelTerm.FEWEST_ROWS)
            .filter(i -> sorted[i] - sorted[i - 1] > 1e-9 * Math.abs(sorted[i]))
            .toArray();
    DoubleStream.Builder edges = DoubleStream.builder();
    int last = 0;
    for (int k = 1; k < DECILES && gaps.length > 0; k++) {
      int ideal = k * sorted.length / DECILES;
      int gap =
          Arrays.stream(gaps)
              .reduce((a, b) -> Math.abs(b - ideal) < Math.abs(a - ideal) ? b : a)
              .orElseThrow();
      if (gap - last >= LevelTerm.FEWEST_ROWS) {
        edges.add(shortestBetween(sorted[gap - 1], sorted[gap]));
        last = gap;
      }
    }
    return new Distribution(edges.build().toArray(), List.of(), new double[0], 0);
  }

  private static double shortestBetween(double low, double high) {
    double middle = low / 2 + high / 2;
    return IntStream.rangeClosed(1, 17)
        .mapToDouble(digits -> new BigDecimal(middle).round(new MathContext(digits)).doubleValue())
        .filter(edge -> Math.abs(edge - middle) < (high - low) / 3)
        .findFirst()
        .orElse(middle);
  }
}
