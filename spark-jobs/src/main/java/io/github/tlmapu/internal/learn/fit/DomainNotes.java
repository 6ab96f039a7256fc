package io.github.tlmapu.internal.learn.fit;

import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.data.table.DomainSummary;
import io.github.tlmapu.internal.data.table.LevelCounts;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.LevelTerm;
import io.github.tlmapu.internal.model.labels.Timing;
import java.util.LinkedHashSet;
import java.util.Set;

/** Tells the user which of a domain's values will be treated as average. */
final class DomainNotes {
  private DomainNotes() {}

  static void tell(Domain domain, Progress progress) {
    DomainSummary summary = domain.summary();
    Set<String> missing = new LinkedHashSet<>();
    for (Feature feature : domain.spec().features().stream().filter(summary::has).toList()) {
      if (feature.isCategorical()) {
        LevelCounts levels = summary.levels(feature.name());
        levels
            .merged()
            .ifPresent(
                spellings ->
                    progress.warn(spellings.warning(Wording.quote(domain.name()), feature.name())));
        int rare = levels.distinct() - summary.common(feature.name()).size();
        if (rare > 0) {
          progress.say(
              "In "
                  + Wording.quote(domain.name())
                  + ", "
                  + Wording.count(rare, "level")
                  + " of "
                  + Wording.quote(feature.name())
                  + " with under "
                  + LevelTerm.FEWEST_ROWS
                  + " rows will count as average.");
        }
      }
      if (feature.type() == Feature.Type.NUMERIC && summary.moments(feature).hasOutliers()) {
        progress.warn(
            "In "
                + Wording.quote(domain.name())
                + ", nearly all the spread of "
                + Wording.quote(feature.name())
                + " comes from a few rows, which a straight line will follow. List it under features.curve.");
      }
      if (summary.missing(feature) > 0) {
        missing.add(
            Wording.printable(feature.name()) + " " + Wording.count(summary.missing(feature)));
      }
    }
    Timing timing = domain.spec().labelling().timing();
    if (timing != null && !timing.isMature()) {
      progress.say(
          Wording.quote(domain.name())
              + " speaks for "
              + timing.supported()
              + " of its "
              + timing.horizon()
              + " months, and takes the timing of the rest from elsewhere.");
    }
    if (!missing.isEmpty()) {
      progress.say(
          "Missing values in "
              + Wording.quote(domain.name())
              + ": "
              + String.join(", ", missing)
              + ".");
    }
  }
}
