package io.github.tlmapu.internal.study;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.fit.Books;
import io.github.tlmapu.internal.fit.Domain;
import io.github.tlmapu.internal.fit.DomainFit;
import io.github.tlmapu.internal.fit.Fitter;
import io.github.tlmapu.internal.fit.Method;
import io.github.tlmapu.internal.fit.Settings;
import io.github.tlmapu.internal.likelihood.Counts;
import io.github.tlmapu.internal.likelihood.Labelling;
import io.github.tlmapu.internal.likelihood.State;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.shard.LocalShards;
import io.github.tlmapu.internal.shard.Scope;
import io.github.tlmapu.internal.shard.Shards;
import io.github.tlmapu.internal.support.Hashing;
import io.github.tlmapu.internal.support.Keys;
import io.github.tlmapu.internal.support.Progress;
import io.github.tlmapu.internal.support.Refusal;
import io.github.tlmapu.internal.support.Words;
import io.github.tlmapu.internal.table.Batch;
import io.github.tlmapu.internal.table.Ranks;
import io.github.tlmapu.internal.table.RowKeys;
import io.github.tlmapu.internal.table.Summary;
import io.github.tlmapu.internal.transfer.Candidate;
import java.io.Serializable;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The paper's application on any job: sources are fitted once, and the target is split again and
 * again.
 */
public final class Evaluation {

  private record Rows(List<Batch> target, List<Batch> sources) implements Serializable {}

  private Evaluation() {}

  /** {@code withTruth} adds true outcomes to the target's rows, where the user gave them. */
  public static List<Measure> run(
      Books books,
      Domain target,
      Optional<UnaryOperator<Shards<Batch>>> withTruth,
      List<Candidate> handedOver,
      EvaluationPlan plan,
      Settings settings,
      Scope scope,
      Progress progress) {
    Set<String> known =
        books.domains().stream()
            .map(domain -> Keys.level(domain.spec().name()))
            .collect(Collectors.toSet());
    plan.hidden().keySet().stream()
        .filter(name -> !known.contains(name))
        .findFirst()
        .ifPresent(
            name -> {
              throw Refusal.usage(
                  "Invalid evaluate.hide: "
                      + Words.quote(name)
                      + " is not a domain with data. The nearest is "
                      + Words.quote(Words.nearest(name, known))
                      + ".");
            });
    if (plan.trainRows() != null && plan.trainRows() >= target.summary().rows()) {
      throw Refusal.usage(
          "Invalid evaluate.train-rows: "
              + plan.trainRows()
              + ". The target has "
              + Words.count(target.summary().rows(), "row")
              + ", and some must be left to test on.");
    }
    List<Domain> declared = books.domains().stream().filter(domain -> !domain.isTarget()).toList();
    Shards<Batch> sourceRows = hideSources(books.batches(), declared, plan, settings, scope);
    Map<String, Summary> summaries =
        Summary.byDomain(
            sourceRows,
            declared.stream().flatMap(domain -> domain.spec().features().stream()).toList());
    List<Domain> domains =
        declared.stream()
            .map(
                domain ->
                    new Domain(
                        domain.tag(),
                        plan.hiding(domain)
                            .map(hiding -> hiding.applyTo(domain))
                            .orElse(domain.spec()),
                        summaries.getOrDefault(domain.tag(), new Summary()),
                        false))
            .toList();
    domains.forEach(domain -> domain.requireFit(settings));

    progress.say("Fitting " + Words.count(domains.size(), "source"));
    Shards<Batch> ranked = Fitter.withFolds(sourceRows, domains, settings, scope);
    Map<Method, List<Candidate>> sources = new EnumMap<>(Method.class);
    for (Method method : Method.values()) {
      List<DomainFit> fits = Fitter.fit(ranked, domains, settings.withMethod(method));
      fits.stream()
          .flatMap(fit -> fit.warnings().stream())
          .forEach(
              warning ->
                  progress.warn(
                      method == Method.PAPER && warning.contains("converge")
                          ? "For the paper's method: " + warning
                          : warning));
      sources.put(
          method,
          Stream.concat(fits.stream().map(Candidate::of), handedOver.stream())
              .map(source -> source.forTarget(target, progress))
              .toList());
    }
    List<Feature> pooled =
        handedOver.isEmpty() && !domains.isEmpty()
            ? target.spec().features().stream()
                .filter(
                    feature ->
                        domains.stream()
                            .allMatch(
                                domain ->
                                    domain.spec().features().stream()
                                        .anyMatch(own -> own.key().equals(feature.key()))))
                .toList()
            : List.of();
    if (pooled.isEmpty()) {
      progress.say(
          "Trans-Lasso is left out: it needs every source's rows, with features in common.");
    }

    String tag = target.tag();
    Shards<Batch> own =
        books.batches().filter(batch -> batch.rows() > 0 && batch.domain().equals(tag));
    boolean complete = target.spec().labelling().labels() == Labelling.Labels.BINARY;
    Shards<Batch> targetRows =
        withTruth.map(add -> add.apply(own)).orElse(complete ? Truth.fromLabels(own) : own);
    Shards<Batch> pool = pooled.isEmpty() ? sourceRows.filter(batch -> false) : sourceRows;
    long cells =
        target.summary().cells()
            + (pooled.isEmpty()
                ? 0
                : domains.stream().mapToLong(domain -> domain.summary().cells()).sum());
    progress.say("Running " + Words.count(plan.replications(), "replication"));
    return replicate(
        new Trial(target, sources, pooled, complete || withTruth.isPresent(), plan, settings),
        targetRows,
        pool,
        cells,
        scope);
  }

  private static Shards<Batch> hideSources(
      Shards<Batch> batches,
      List<Domain> sources,
      EvaluationPlan plan,
      Settings settings,
      Scope scope) {
    Set<String> tags = sources.stream().map(Domain::tag).collect(Collectors.toSet());
    List<Domain> hidden =
        sources.stream().filter(domain -> plan.hiding(domain).isPresent()).toList();
    Map<String, Counts> counts =
        hidden.stream().collect(Collectors.toMap(Domain::tag, Domain::counts));
    Map<String, EvaluationPlan.Hiding> hidings =
        hidden.stream()
            .collect(Collectors.toMap(Domain::tag, domain -> plan.hiding(domain).orElseThrow()));
    Map<String, RowKeys> keys =
        hidden.stream()
            .collect(
                Collectors.toMap(
                    Domain::tag, domain -> domain.keys(Hashing.mix(settings.seed(), 0), settings)));
    return Ranks.assign(
            batches.filter(batch -> batch.rows() > 0 && tags.contains(batch.domain())),
            keys,
            counts.values().stream().mapToLong(Counts::rows).sum(),
            scope)
        .map(
            batch -> {
              EvaluationPlan.Hiding hiding = hidings.get(batch.domain());
              return hiding == null
                  ? batch
                  : batch.withStates(
                      State.each(
                          batch.rows(),
                          i ->
                              hiding.state(
                                  batch.states()[i],
                                  batch.ranks()[i],
                                  requireNonNull(counts.get(batch.domain()))
                                      .in(batch.states()[i]))));
            });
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
        .flatMap(
            r ->
                shared
                    .get()
                    .measure(
                        r,
                        LocalShards.of(rows.get().target()),
                        LocalShards.of(rows.get().sources())))
        .collect("Run the replications");
  }
}
