package io.github.tlmapu.internal.apply.score;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.BatchColumn;
import io.github.tlmapu.internal.data.table.NumberColumn;
import io.github.tlmapu.internal.data.table.ObjectColumn;
import io.github.tlmapu.internal.data.table.Predictions;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.Term;
import io.github.tlmapu.internal.model.file.ModelFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What each feature adds to a loan's η, over what it adds to the average loan's.
 *
 * @param baseline η of the average loan
 */
record Reasons(double baseline, List<String> names, List<double[]> contributions) {
  /** A column that serves two terms, as a number and its logarithm, is one reason. */
  static List<String> featureNames(List<Feature> features) {
    Map<String, String> names = new LinkedHashMap<>();
    features.forEach(feature -> names.putIfAbsent(MatchKeys.name(feature.name()), feature.name()));
    return List.copyOf(names.values());
  }

  static Reasons of(ModelFile file, Batch batch) {
    Map<String, double[]> byFeature = new LinkedHashMap<>();
    double baseline = file.model().intercept();
    for (int t = 0; t < file.model().terms().size(); t++) {
      Term term = file.model().terms().get(t);
      // In one domain's fit, the unknown value is the mean; an averaged model's profile has the
      // target's.
      double mean = file.profile() == null ? term.whenUnknown() : file.profile().at(t).mean();
      baseline += mean;
      Vec.add(
          byFeature.computeIfAbsent(
              MatchKeys.name(term.feature().name()), key -> new double[batch.rows()]),
          1,
          Arrays.stream(Predictions.contributions(term, batch))
              .map(value -> value - mean)
              .toArray());
    }
    return new Reasons(
        baseline, featureNames(file.model().features()), List.copyOf(byFeature.values()));
  }

  /** A name and an amount for each reason. Only a feature that raises the risk is one. */
  List<BatchColumn> strongest(int count, int rows) {
    List<BatchColumn> columns = new ArrayList<>();
    boolean[][] taken = new boolean[names.size()][rows];
    for (int k = 0; k < count; k++) {
      @Nullable Object[] which = new Object[rows];
      double[] amount = new double[rows];
      for (int i = 0; i < rows; i++) {
        int best = -1;
        for (int f = 0; f < names.size(); f++) {
          if (!taken[f][i] && contributions.get(f)[i] > amount[i]) {
            best = f;
            amount[i] = contributions.get(f)[i];
          }
        }
        if (best < 0) {
          amount[i] = Double.NaN;
        } else {
          which[i] = names.get(best);
          taken[best][i] = true;
        }
      }
      columns.add(new ObjectColumn(which));
      columns.add(NumberColumn.of(amount));
    }
    return columns;
  }

  /** The baseline, each contribution, and η as their sum from left to right. */
  List<BatchColumn> all(int rows) {
    double[] eta = Vec.filled(rows, baseline);
    List<BatchColumn> columns = new ArrayList<>(List.of(NumberColumn.of(eta.clone())));
    for (double[] contribution : contributions) {
      Vec.add(eta, 1, contribution);
      columns.add(NumberColumn.of(contribution));
    }
    columns.add(NumberColumn.of(eta));
    return columns;
  }
}
