package io.github.tlmapu.internal.study;

import io.github.tlmapu.internal.fit.Domain;
import io.github.tlmapu.internal.fit.DomainSpec;
import io.github.tlmapu.internal.fit.Method;
import io.github.tlmapu.internal.fit.Settings;
import io.github.tlmapu.internal.likelihood.Labelling;
import io.github.tlmapu.internal.likelihood.State;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.shard.Scope;
import io.github.tlmapu.internal.shard.Shards;
import io.github.tlmapu.internal.support.Hashing;
import io.github.tlmapu.internal.table.Batch;
import io.github.tlmapu.internal.table.Predictions;
import io.github.tlmapu.internal.table.Ranks;
import io.github.tlmapu.internal.table.Summary;
import io.github.tlmapu.internal.transfer.Candidate;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One split of the target, with every method trained on one part and measured on the other.
 *
 * @param pooled the features for Trans-Lasso; empty where it cannot run
 */
record Trial(
    Domain whole,
    Map<Method, List<Candidate>> sources,
    List<Feature> pooled,
    boolean truth,
    EvaluationPlan plan,
    Settings settings)
    implements Serializable {
  List<Measure> measure(int replication, Shards<Batch> rows, Shards<Batch> pool) {
    try (Scope scope = new Scope()) {
      Shards<Batch> ranked =
          Ranks.assign(
              rows,
              Map.of(whole.tag(), whole.keys(Hashing.mix(settings.seed(), replication), settings)),
              whole.summary().rows(),
              scope);
      double share =
          plan.trainRows() == null
              ? 1 - plan.testShare()
              : (double) plan.trainRows() / whole.summary().rows();
      // Each state keeps a row on either side, where it has two.
      long[] all = IntStream.range(0, State.COUNT).mapToLong(whole.counts()::in).toArray();
      long[] cut =
          Arrays.stream(all)
              .map(count -> Math.max(1, Math.min(count - 1, Math.round(share * count))))
              .toArray();
      EvaluationPlan.Hiding hiding = plan.hiding(whole).orElse(null);
      Shards<Batch> train = scope.cache(between(ranked, new long[State.COUNT], cut, hiding));
      Shards<Batch> held = scope.cache(between(ranked, cut, all, hiding));
      DomainSpec spec = hiding == null ? whole.spec() : hiding.applyTo(whole);
      Summary summary = Summary.of(train, spec.features());
      // Rounding in the split must not turn a prior that the whole target allows into a
      // contradiction.
      Domain target =
          new Domain(
              whole.tag(),
              spec.withLabelling(spec.labelling().nearestAllowed(summary.counts())),
              summary,
              true);
      TestRows test =
          new TestRows(
              held, spec.labelling(), Summary.of(held, List.of()).counts(), target.likelihood());

      Map<String, AdditiveModel> models =
          new HashMap<>(Contest.hold(train, target, sources, settings).models());
      if (truth && spec.labelling().labels() != Labelling.Labels.BINARY) {
        models.put(Measure.ORACLE, Contest.Revealed.of(train, target).fit(settings).model());
      }
      if (!pooled.isEmpty()) {
        models.put(Measure.TRANS_LASSO, TransLasso.fit(train, pool, pooled, settings));
      }
      models.putAll(plan.rivals());
      List<Measure> measures = new ArrayList<>();
      for (String method :
          Stream.concat(Measure.METHODS.stream(), plan.rivals().keySet().stream()).toList()) {
        AdditiveModel model = models.get(method);
        if (model != null) {
          Map<Metric, Double> values = test.measure(batch -> Predictions.eta(model, batch), truth);
          measures.addAll(Measure.all(summary.rows(), replication, method, values));
        }
      }
      return measures;
    }
  }

  /** The rows whose rank in their state is from {@code from} up to {@code to}. */
  private static Shards<Batch> between(
      Shards<Batch> ranked, long[] from, long[] to, EvaluationPlan.@Nullable Hiding hiding) {
    return ranked.map(batch -> between(batch, from, to, hiding)).filter(batch -> batch.rows() > 0);
  }

  private static Batch between(
      Batch all, long[] from, long[] to, EvaluationPlan.@Nullable Hiding hiding) {
    Batch batch =
        all.where(
            i -> all.ranks()[i] >= from[all.states()[i]] && all.ranks()[i] < to[all.states()[i]]);
    if (hiding == null) {
      return batch;
    }
    byte[] states = batch.states().clone();
    for (int i = 0; i < states.length; i++) {
      byte outcome = states[i];
      states[i] =
          hiding.state(outcome, batch.ranks()[i] - from[outcome], to[outcome] - from[outcome]);
    }
    return batch.withStates(states);
  }
}
