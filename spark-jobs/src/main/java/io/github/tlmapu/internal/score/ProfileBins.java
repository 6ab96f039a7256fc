package io.github.tlmapu.internal.score;

import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.Distribution;
import io.github.tlmapu.internal.model.LevelTerm;
import io.github.tlmapu.internal.model.Profile;
import io.github.tlmapu.internal.model.Term;
import io.github.tlmapu.internal.shard.LocalShards;
import io.github.tlmapu.internal.support.Vec;
import io.github.tlmapu.internal.table.Batch;
import io.github.tlmapu.internal.table.LevelCounts;
import io.github.tlmapu.internal.table.Predictions;
import io.github.tlmapu.internal.table.Summary;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses a profile's bins from a sample of rows, and leaves their shares empty. */
final class ProfileBins {
  private static final int DECILES = 10;
  private static final int MOST_LEVELS = 20;

  private ProfileBins() {}

  static Profile of(AdditiveModel model, List<Batch> sample) {
    Summary summary = Summary.of(LocalShards.of(sample), List.of());
    List<Distribution> terms = new ArrayList<>();
    for (Term term : model.terms()) {
      terms.add(
          term instanceof LevelTerm
              ? commonest(summary.levels(term.feature().name()))
              : deciles(sample.stream().map(batch -> Census.binned(term, batch).values())));
    }
    return new Profile(
        terms,
        deciles(
            sample.stream()
                .map(batch -> Predictions.probabilities(Predictions.eta(model, batch)))));
  }

  private static Distribution commonest(LevelCounts levels) {
    List<String> named =
        levels.common().stream().limit(MOST_LEVELS).map(LevelCounts.Count::key).toList();
    return new Distribution(new double[0], named, new double[0], 0);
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
    return new Distribution(
        edges.build().toArray(), List.of(), new double[0], Vec.sum(sorted) / sorted.length);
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
