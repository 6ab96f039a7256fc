package io.github.tlmapu.internal.learn.transfer;

import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.learn.fit.Domain;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.labels.Timing;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Readies sources for a target, and warns of what does not match. Every command that uses sources
 * comes through here.
 */
public final class SourceChecks {
  private SourceChecks() {}

  /** {@code fitted} are the domains with rows at hand, among which some sources may be. */
  public static List<Candidate> ready(
      Stream<Candidate> sources, Domain target, List<Domain> fitted, Progress progress) {
    return sources
        .map(
            source -> {
              if (fitted.stream().noneMatch(domain -> domain.name().equals(source.name()))) {
                source.caution().ifPresent(progress::warn);
              }
              horizons(source, target).ifPresent(progress::warn);
              return Directions.impose(source.forTarget(target, progress), target.spec(), progress);
            })
        .toList();
  }

  /** {@code own} is the target's fit. */
  public static void compare(
      List<Candidate> sources,
      Domain target,
      AdditiveModel own,
      List<Domain> fitted,
      Progress progress) {
    for (Candidate source : sources) {
      Optional<Domain> rows =
          fitted.stream().filter(domain -> domain.name().equals(source.name())).findFirst();
      FeatureMismatches.between(target, own, source, rows).forEach(progress::warn);
    }
  }

  private static Optional<String> horizons(Candidate source, Domain target) {
    Timing ours = target.spec().labelling().timing();
    Timing theirs = source.fit() == null ? null : source.fit().labelling().timing();
    return ours == null || theirs == null || theirs.horizon() == ours.horizon()
        ? Optional.empty()
        : Optional.of(
            "Source "
                + Wording.quote(source.name())
                + " counts defaults within a horizon of "
                + theirs.horizon()
                + " months, and the target within "
                + ours.horizon()
                + ". Give both the same horizon if you can.");
  }
}
