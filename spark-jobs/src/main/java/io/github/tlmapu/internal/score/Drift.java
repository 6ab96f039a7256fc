package io.github.tlmapu.internal.score;

import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.ModelFile;
import io.github.tlmapu.internal.model.Profile;
import java.util.ArrayList;
import java.util.List;

/** The population stability index of a feature, or of the score. */
public record Drift(String name, double psi, boolean isScore) {
  /** Stands in for an empty bin, whose logarithm would be infinite. */
  private static final double LEAST_SHARE = 1e-4;

  /** Empty if the model has no profile, or there were no rows. */
  static List<Drift> between(ModelFile file, Census census) {
    Profile profile = file.profile();
    if (profile == null || census.rows() == 0) {
      return List.of();
    }
    List<Drift> drift = new ArrayList<>();
    List<Feature> features = file.model().features();
    for (int t = 0; t <= features.size(); t++) {
      boolean isScore = t == features.size();
      drift.add(
          new Drift(
              isScore ? "score" : features.get(t).name(),
              psi(profile.at(t).shares(), census.shares(t)),
              isScore));
    }
    return drift;
  }

  private static double psi(double[] expected, double[] actual) {
    double sum = 0;
    for (int k = 0; k < expected.length; k++) {
      double before = Math.max(expected[k], LEAST_SHARE);
      double now = Math.max(actual[k], LEAST_SHARE);
      sum += (now - before) * Math.log(now / before);
    }
    return sum;
  }
}
