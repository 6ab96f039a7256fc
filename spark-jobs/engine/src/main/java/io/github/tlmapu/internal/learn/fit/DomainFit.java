package io.github.tlmapu.internal.learn.fit;

import io.github.tlmapu.internal.base.Lists;
import io.github.tlmapu.internal.learn.domain.Domain;
import io.github.tlmapu.internal.learn.domain.JobSettings;
import io.github.tlmapu.internal.learn.rates.RateCells;
import io.github.tlmapu.internal.learn.rates.RateFit;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.CellRules;
import io.github.tlmapu.internal.model.file.FitRecord;
import io.github.tlmapu.internal.model.file.ModelFile;
import io.github.tlmapu.internal.model.labels.Rates;
import io.github.tlmapu.internal.model.labels.Scale;
import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A fitted domain.
 *
 * @param withoutFold for the target, the fit that left out each fold
 * @param pathNames the names of the coefficients that {@code path} follows
 * @param columns for the target, what a fit that starts from its sources needs
 */
public record DomainFit(
    AdditiveModel model,
    CellRules rules,
    FitRecord record,
    List<AdditiveModel> withoutFold,
    @Nullable L1Path path,
    List<String> pathNames,
    List<StandardError> errors,
    Doubt doubt,
    List<String> warnings,
    @Nullable OwnColumns columns)
    implements Serializable {
  public ModelFile file(JobSettings settings) {
    return new ModelFile(model, rules, record, null, null, settings.provenance());
  }

  DomainFit with(FitRecord value) {
    return new DomainFit(
        model, rules, value, withoutFold, path, pathNames, errors, doubt, warnings, columns);
  }

  /** Under an unknown prior the intercept is a guess, and has no error to show. */
  public DomainFit with(Scale scale) {
    return new DomainFit(
        model,
        rules,
        record.with(scale),
        withoutFold,
        path,
        pathNames,
        errors.stream().filter(error -> error.feature() != null || !scale.ranksOnly()).toList(),
        doubt,
        warnings,
        columns);
  }

  /** With the monthly rates of a seasoned book, which it learns with no partner. */
  public DomainFit with(RateCells cells, Domain domain) {
    RateFit fit = RateFit.of(cells, domain, List.of());
    Rates rates = fit.rates();
    return new DomainFit(
        model,
        rules,
        record.with(rates),
        withoutFold,
        path,
        pathNames,
        errors,
        doubt,
        Lists.concat(
            warnings,
            Stream.concat(
                    fit.fallingAway(rates, domain.name()).stream(),
                    fit.pastTheTerm(domain.name()).stream())
                .toList()),
        columns);
  }

  public DomainFit centredOn(AverageLoan average) {
    return mapped(average::centre);
  }

  DomainFit mapped(UnaryOperator<AdditiveModel> change) {
    return new DomainFit(
        change.apply(model),
        rules,
        record,
        withoutFold.stream().map(change).toList(),
        path,
        pathNames,
        errors,
        doubt,
        warnings,
        columns);
  }

  /** The whole fit, and those without each fold. */
  public List<AdditiveModel> models() {
    return Stream.concat(Stream.of(model), withoutFold.stream()).toList();
  }
}
