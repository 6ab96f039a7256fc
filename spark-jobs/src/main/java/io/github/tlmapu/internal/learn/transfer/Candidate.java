package io.github.tlmapu.internal.learn.transfer;

import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.learn.fit.Domain;
import io.github.tlmapu.internal.learn.fit.DomainFit;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.CellRules;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.file.FitRecord;
import io.github.tlmapu.internal.model.file.ModelFile;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A source's model, as it is offered to the target.
 *
 * @param fit null if its file does not say how it was fitted
 * @param averaged the domains whose models it is an average of
 * @param unchecked whether it was imported, and never compared with its owner's scores
 */
public record Candidate(
    String name,
    AdditiveModel model,
    CellRules rules,
    @Nullable FitRecord fit,
    List<String> averaged,
    boolean unchecked)
    implements Serializable {
  public static Candidate of(DomainFit fit) {
    return new Candidate(
        fit.record().domain(), fit.model(), fit.rules(), fit.record(), List.of(), false);
  }

  public static Candidate of(String name, ModelFile file) {
    List<String> averaged =
        file.averaging() == null ? List.of() : List.copyOf(file.averaging().weights().keySet());
    return new Candidate(
        name,
        file.model(),
        file.rules(),
        file.fit(),
        averaged,
        file.isImported() && file.checkedRows() == 0);
  }

  public static List<FitRecord> fits(List<Candidate> sources) {
    return sources.stream().flatMap(source -> Stream.ofNullable(source.fit())).toList();
  }

  public Candidate shifted(double shift) {
    return withModel(model.shifted(shift));
  }

  Candidate withModel(AdditiveModel value) {
    return new Candidate(name, value, rules, fit, averaged, unchecked);
  }

  Optional<String> caution() {
    return unchecked
        ? Optional.of(
            "Source "
                + Wording.quote(name)
                + " was imported and not checked against its owner's scores, so it could be misread. Import it again with --check.")
        : Optional.ofNullable(fit)
            .flatMap(FitRecord::caution)
            .map(
                caution ->
                    "The model of source "
                        + Wording.quote(name)
                        + " did not converge: "
                        + caution
                        + ".");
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
            + Wording.quote(name)
            + " uses "
            + Wording.list(lacking)
            + ", which the target's table lacks. Each contributes that source's missing value.");
    return withModel(model.restrictedTo(target.summary()::has));
  }
}
