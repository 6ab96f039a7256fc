package io.github.tlmapu.internal.learn.transfer;

import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.data.table.Moments;
import io.github.tlmapu.internal.learn.fit.Domain;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.LevelTerm;
import io.github.tlmapu.internal.model.NumberTerm;
import io.github.tlmapu.internal.model.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds features that a source seems to measure differently from the target. */
final class FeatureMismatches {
  private static final double FAR_RATIO = 10;

  private FeatureMismatches() {}

  static List<String> between(Domain target, Candidate source, Optional<Domain> rows) {
    List<String> warnings = new ArrayList<>();
    for (Term term : source.model().terms()) {
      String subject =
          Wording.quote(term.feature().name()) + " in source " + Wording.quote(source.name());
      if (term instanceof NumberTerm number
          && differsInScale(number, target.summary().moments(term.feature()), rows)) {
        double theirs =
            rows.map(domain -> domain.summary().moments(term.feature()).mean(0))
                .orElse(number.missing() / number.coefficient());
        warnings.add(
            subject
                + " is on a far different scale from the target's: the mean of "
                + Wording.printable(term.feature().label())
                + " is "
                + Wording.brief(theirs)
                + " against "
                + Wording.brief(target.summary().moments(term.feature()).mean(0))
                + ". Check its units, such as percent against fraction.");
      } else if (term instanceof LevelTerm levels
          && !levels.levels().isEmpty()
          && target.summary().levels(term.feature().name()).levels().stream()
              .noneMatch(level -> levels.levels().containsKey(level.key()))) {
        warnings.add(
            subject
                + " shares no level with the target, and so adds nothing. Check how the two spell their levels.");
      }
    }
    return warnings;
  }

  private static boolean differsInScale(NumberTerm term, Moments ours, Optional<Domain> rows) {
    Optional<Moments> theirs = rows.map(domain -> domain.summary().moments(term.feature()));
    // A model file gives away only the mean, as its missing value over its coefficient.
    double mean =
        theirs.map(moments -> moments.mean(0)).orElse(term.missing() / term.coefficient());
    if (ours.deviation(0) == 0
        || !Double.isFinite(mean)
        || theirs.filter(moments -> moments.deviation(0) == 0).isPresent()) {
      return false;
    }
    if (term.feature().type() == Feature.Type.LOG) {
      return Math.abs(mean - ours.mean(0)) > Math.max(Math.log(FAR_RATIO), 2 * ours.deviation(0));
    }
    double ourSize = Math.hypot(ours.mean(0), ours.deviation(0));
    double ratio =
        Math.hypot(mean, theirs.map(moments -> moments.deviation(0)).orElse(0.0)) / ourSize;
    boolean sizeKnown = theirs.isPresent() || Math.abs(ours.mean(0)) > ours.deviation(0) / 2;
    return ratio > FAR_RATIO || (sizeKnown && ratio < 1 / FAR_RATIO);
  }
}
