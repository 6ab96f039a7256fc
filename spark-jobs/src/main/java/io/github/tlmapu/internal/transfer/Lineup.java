package io.github.tlmapu.internal.transfer;

import io.github.tlmapu.internal.fit.AverageLoan;
import io.github.tlmapu.internal.fit.Domain;
import io.github.tlmapu.internal.fit.DomainFit;
import io.github.tlmapu.internal.fit.Settings;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.shard.Scope;
import io.github.tlmapu.internal.shard.Shards;
import io.github.tlmapu.internal.table.Batch;
import java.util.List;
import java.util.stream.Stream;

/**
 * The target's fit and the sources, each reading a missing value as the target's average loan, and
 * their predictions of the target.
 */
record Lineup(List<Candidate> candidates, Predictors predictors) {
  static Lineup of(
      Shards<Batch> rows,
      Domain target,
      DomainFit fit,
      List<Candidate> sources,
      Settings settings,
      Scope scope) {
    List<Feature> features =
        Stream.concat(Stream.of(fit.model()), sources.stream().map(Candidate::model))
            .flatMap(model -> model.features().stream())
            .distinct()
            .toList();
    AverageLoan average = AverageLoan.of(target.rowsAmong(rows), target, features);
    DomainFit own = fit.centredOn(average);
    List<Candidate> others =
        sources.stream().map(source -> source.withModel(average.centre(source.model()))).toList();
    return new Lineup(
        Stream.concat(Stream.of(Candidate.of(own)), others.stream()).toList(),
        Predictors.of(rows, target, own, others, settings, scope));
  }
}
