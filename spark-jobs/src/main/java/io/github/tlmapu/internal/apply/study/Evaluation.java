package io.github.tlmapu.internal.apply.study;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Words;
import io.github.tlmapu.internal.base.shard.LocalShards;
import io.github.tlmapu.internal.base.shard.Scope;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.learn.fit.Books;
import io.github.tlmapu.internal.learn.fit.Domain;
import io.github.tlmapu.internal.learn.fit.Method;
import io.github.tlmapu.internal.learn.fit.Settings;
import io.github.tlmapu.internal.learn.transfer.Candidate;
import io.github.tlmapu.internal.learn.transfer.Leaks;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.labels.Labelling;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The paper's application on any job: sources are fitted once, and the target is split again and
 * again.
 */
public final class Evaluation {
  private record Rows(List<Batch> target, List<Batch> sources) implements Serializable {
    List<Measure> measure(Trial trial, int replication) {
      return trial.measure(replication, LocalShards.of(target), LocalShards.of(sources));
    }
  }

  /**
   * The measures, and the sources whose part in them cannot be trusted as they may have seen the
   * test rows.
   */
  public record Outcome(List<Measure> measures, List<String> suspects) {}

  private Evaluation() {}

  /** {@code withTruth} adds true outcomes to the target's rows, where the user gave them. */
  public static Outcome run(
      Books books,
      Domain target,
      Optional<UnaryOperator<Shards<Batch>>> withTruth,
      List<Candidate> handedOver,
      EvaluationPlan plan,
      Settings settings,
      Scope scope,
      Progress progress) {
    plan.requireSuited(books.domains(), target);
    Sources sources = Sources.of(books, plan, settings, scope);
    Map<Method, List<Candidate>> fitted =
        sources.fit(target, handedOver, settings, scope, progress);
    List<Feature> pooled = handedOver.isEmpty() ? sources.featuresSharedWith(target) : List.of();
    if (pooled.isEmpty()) {
      progress.say(
          "Trans-Lasso is left out: it needs every source's rows, with features in common.");
    }
    Shards<Batch> pool = pooled.isEmpty() ? sources.rows().filter(batch -> false) : sources.rows();
    long cells = target.summary().cells() + (pooled.isEmpty() ? 0 : sources.cells());

    Shards<Batch> own = target.rowsAmong(books.batches());
    boolean complete = target.spec().labelling().labels() == Labelling.Labels.BINARY;
    Shards<Batch> targetRows =
        withTruth.map(add -> add.apply(own)).orElse(complete ? Truth.fromLabels(own) : own);
    List<Candidate> offered = requireNonNull(fitted.get(Method.STABILISED));
    Set<String> suspects =
        Leaks.among(
            own,
            target,
            Stream.concat(offered.stream(), plan.rivals().values().stream()).toList(),
            settings,
            progress);
    Trial trial =
        new Trial(target, fitted, pooled, complete || withTruth.isPresent(), plan, settings);
    progress.say("Running " + Words.count(plan.replications(), "replication"));
    return new Outcome(
        replicate(trial, targetRows, pool, cells, scope),
        offered.stream().map(Candidate::name).filter(suspects::contains).toList());
  }

  /**
   * Small data goes whole to each task, one replication a task; large data stays put, and they take
   * turns.
   */
  private static List<Measure> replicate(
      Trial trial, Shards<Batch> target, Shards<Batch> pool, long cells, Scope scope) {
    List<Integer> replications =
        IntStream.rangeClosed(1, trial.plan().replications()).boxed().toList();
    if (cells > trial.settings().taskCells()) {
      return replications.stream().flatMap(r -> trial.measure(r, target, pool).stream()).toList();
    }
    Shards.Shared<Rows> rows =
        scope.share(
            target,
            new Rows(target.collect("Gather the target"), pool.collect("Gather the sources")));
    Shards.Shared<Trial> shared = scope.share(target, trial);
    return target
        .spread(replications)
        .flatMap(r -> rows.get().measure(shared.get(), r))
        .collect("Run the replications");
  }
}
