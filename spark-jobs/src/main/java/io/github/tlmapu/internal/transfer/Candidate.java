package io.github.tlmapu.internal.transfer;

import io.github.tlmapu.internal.fit.Domain;
import io.github.tlmapu.internal.fit.DomainFit;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.FitRecord;
import io.github.tlmapu.internal.support.Progress;
import io.github.tlmapu.internal.support.Words;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A source's model, as it is offered to the target.
 *
 * @param fit null if its file does not say how it was fitted
 */
public record Candidate(String name, AdditiveModel model, @Nullable FitRecord fit)
    implements Serializable {
  public static Candidate of(DomainFit fit) {
    return new Candidate(fit.record().domain(), fit.model(), fit.record());
  }

  Optional<String> caution() {
    return Optional.ofNullable(fit)
        .flatMap(FitRecord::caution)
        .map(
            caution ->
                "The model of source " + Words.quote(name) + " did not converge: " + caution + ".");
  }

  /** With the features that the target's table lacks held at their missing values. */
  public Candidate forTarget(Domain target, Progress progress) {
    List<String> lacking =
        model.features().stream()
            .filter(feature -> !target.summary().has(feature))
            .map(Feature::name)
            .toList();
    if (lacking.isEmpty()) {
      return this;
    }
    progress.warn(
        "Source "
            + Words.quote(name)
            + " uses "
            + Words.list(lacking)
            + ", which the target's table lacks. Each contributes that source's missing value.");
    return new Candidate(name, model.restrictedTo(target.summary()::has), fit);
  }
}
