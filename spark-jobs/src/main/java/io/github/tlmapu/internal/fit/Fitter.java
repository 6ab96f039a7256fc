package io.github.tlmapu.internal.fit;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.likelihood.Block;
import io.github.tlmapu.internal.likelihood.Pass;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.FitRecord;
import io.github.tlmapu.internal.model.LevelTerm;
import io.github.tlmapu.internal.shard.Iterators;
import io.github.tlmapu.internal.shard.LocalShards;
import io.github.tlmapu.internal.shard.Scope;
import io.github.tlmapu.internal.shard.Shards;
import io.github.tlmapu.internal.solver.Solution;
import io.github.tlmapu.internal.support.Vec;
import io.github.tlmapu.internal.support.Words;
import io.github.tlmapu.internal.table.Batch;
import io.github.tlmapu.internal.table.Predictions;
import io.github.tlmapu.internal.table.Ranks;
import io.github.tlmapu.internal.table.RowKeys;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Fits domains: each small one inside a task, and the large ones together across the cluster. */
public final class Fitter {
  /** A domain and its layout. */
  private record Plan(Domain domain, Encoding encoding, Folds folds) implements Serializable {
    static Plan of(Domain domain, Settings settings) {
      return new Plan(
          domain,
          new Encoding(
              domain.spec().features(), domain.summary(), domain.spec().penalties().intercept()),
          Folds.of(domain, settings));
    }

    Block encode(Batch batch) {
      Block block =
          domain.offset() == null
              ? encoding.encode(batch)
              : encoding.encode(batch).withOffsets(Predictions.eta(domain.offset(), batch));
      return domain.needsFolds() ? block.withFolds(folds.of(batch)) : block;
    }
  }

  private Fitter() {}

  /** The batches, with ranks in the target and in any other domain that needs seeded folds. */
  public static Shards<Batch> withFolds(
      Shards<Batch> batches, List<Domain> domains, Settings settings, Scope scope) {
    List<Domain> ranked = domains.stream().filter(Domain::needsFolds).toList();
    Map<String, RowKeys> keys =
        ranked.stream()
            .collect(
                Collectors.toMap(Domain::tag, domain -> domain.keys(settings.seed(), settings)));
    return Ranks.assign(
        batches, keys, ranked.stream().mapToLong(domain -> domain.summary().rows()).sum(), scope);
  }

  /** Ranks and fits a single domain. */
  public static DomainFit fitAlone(Shards<Batch> batches, Domain domain, Settings settings) {
    domain.requireFit(settings);
    try (Scope scope = new Scope()) {
      return fit(withFolds(batches, List.of(domain), settings, scope), List.of(domain), settings)
          .get(0);
    }
  }

  /** The fits, in the order of the domains. The batches come from {@link #withFolds}. */
  public static List<DomainFit> fit(
      Shards<Batch> batches, List<Domain> domains, Settings settings) {
    domains.forEach(domain -> domain.requireFit(settings));
    Map<Boolean, List<Domain>> bySize =
        domains.stream()
            .collect(
                Collectors.partitioningBy(
                    domain ->
                        !(batches instanceof LocalShards)
                            && domain.summary().cells() <= settings.taskCells()));
    Map<String, DomainFit> byName = new HashMap<>();
    inTasks(batches, requireNonNull(bySize.get(true)), settings)
        .forEach(fit -> byName.put(fit.record().domain(), fit));
    together(batches, requireNonNull(bySize.get(false)), settings)
        .forEach(fit -> byName.put(fit.record().domain(), fit));
    return domains.stream()
        .map(domain -> requireNonNull(byName.get(domain.spec().name())))
        .toList();
  }

  private static List<DomainFit> inTasks(
      Shards<Batch> batches, List<Domain> domains, Settings settings) {
    if (domains.isEmpty()) {
      return List.of();
    }
    // Tiny domains share a task, which then holds no more than one domain at the limit would.
    Map<String, Integer> taskOf = new HashMap<>();
    long budget =
        Math.min(
            settings.taskCells(),
            1
                + domains.stream().mapToLong(domain -> domain.summary().cells()).sum()
                    / (2L * batches.parallelism()));
    int task = 0;
    long held = 0;
    for (Domain domain : domains) {
      if (held > 0 && held + domain.summary().cells() > budget) {
        task++;
        held = 0;
      }
      held += domain.summary().cells();
      taskOf.put(domain.tag(), task);
    }
    try (Shards.Shared<List<Domain>> shared = batches.share(domains)) {
      return batches
          .filter(batch -> batch.rows() > 0 && taskOf.containsKey(batch.domain()))
          .<Batch>shuffle(
              task + 1,
              items ->
                  Iterators.map(
                      items,
                      batch ->
                          new Shards.Routed<>(requireNonNull(taskOf.get(batch.domain())), batch)))
          .<DomainFit>mapParts(
              (part, items) -> {
                Map<String, List<Batch>> own =
                    Iterators.toList(items).stream().collect(Collectors.groupingBy(Batch::domain));
                return shared.get().stream()
                    .filter(domain -> own.containsKey(domain.tag()))
                    .flatMap(
                        domain ->
                            together(
                                LocalShards.of(requireNonNull(own.get(domain.tag()))),
                                List.of(domain),
                                settings)
                                .stream())
                    .iterator();
              })
          .collect("Fit " + Words.count(domains.size(), "small domain") + ", each within a task");
    }
  }

  private static List<DomainFit> together(
      Shards<Batch> batches, List<Domain> domains, Settings settings) {
    if (domains.isEmpty()) {
      return List.of();
    }
    List<Plan> plans = domains.stream().map(domain -> Plan.of(domain, settings)).toList();
    try (Scope scope = new Scope()) {
      Shards.Shared<Map<String, Plan>> shared =
          scope.share(
              batches,
              plans.stream().collect(Collectors.toMap(plan -> plan.domain().tag(), plan -> plan)));
      Shards<Block> blocks =
          batches.flatMap(
              batch -> {
                Plan plan = shared.get().get(batch.domain());
                return plan == null || batch.rows() == 0 ? List.of() : List.of(plan.encode(batch));
              });
      boolean copies = plans.stream().anyMatch(plan -> plan.encoding().copies());
      Lockstep lockstep =
          new Lockstep(
              copies ? scope.cache(blocks) : blocks,
              "Fit " + Words.list(domains.stream().map(domain -> domain.spec().name()).toList()));
      return lockstep.each(plans, plan -> fit(lockstep, plan, settings));
    }
  }

  private static DomainFit fit(Lockstep lockstep, Plan plan, Settings settings) {
    Domain domain = plan.domain();
    DomainSpec spec = domain.spec();
    Regularisation penalties = spec.penalties();
    long rows = domain.summary().rows();
    double l2 = penalties.l2() == null ? settings.method().l2(rows) : penalties.l2();
    Problem problem =
        new Problem(
            lockstep,
            domain.tag(),
            plan.encoding().design(),
            domain.likelihood(),
            rows,
            domain.offset() == null ? Vec.logit(spec.labelling().rate(domain.counts())) : 0,
            l2,
            plan.folds().count());
    L1Path path = penalties.l1() == null ? L1Path.search(problem, penalties.rule()) : null;
    double l1 = path == null ? requireNonNull(penalties.l1()) : path.chosenL1();
    List<Solution> solutions =
        lockstep.each(
            domain.isTarget() ? problem.wholeAndFolds() : List.of(Pass.WHOLE),
            heldOut -> problem.fit(heldOut, l1));
    Solution whole = solutions.get(0);
    FitRecord record =
        new FitRecord(
            spec.name(),
            spec.labelling(),
            spec.label(),
            domain.counts(),
            l1,
            l2,
            whole.loss(),
            whole.information(),
            whole.ending(),
            whole.passes());
    List<AdditiveModel> models =
        solutions.stream().map(solution -> plan.encoding().decode(solution.theta())).toList();
    List<String> pathNames =
        path == null
            ? List.of()
            : Arrays.stream(path.coordinates()).mapToObj(plan.encoding()::name).toList();
    return new DomainFit(
        models.get(0),
        record,
        List.copyOf(models.subList(1, models.size())),
        path,
        pathNames,
        warnings(plan, record, solutions));
  }

  private static List<String> warnings(Plan plan, FitRecord record, List<Solution> solutions) {
    String domain = "domain " + Words.quote(record.domain());
    List<String> warnings = new ArrayList<>();
    record
        .caution()
        .ifPresent(
            caution ->
                warnings.add("The fit of " + domain + " did not converge: " + caution + "."));
    long unfinished =
        solutions.stream()
            .skip(1)
            .filter(solution -> solution.ending() != Solution.Ending.CONVERGED)
            .count();
    if (unfinished > 0) {
      warnings.add(
          unfinished
              + " of the "
              + plan.folds().count()
              + " fold fits of "
              + domain
              + " found no finite optimum, which counts against the target's own weight.");
    }
    List<String> constant = plan.encoding().constantFeatures();
    if (!constant.isEmpty()) {
      warnings.add(
          "In "
              + domain
              + ", "
              + Words.list(constant)
              + " cannot be fitted and will contribute nothing: a feature needs two different values, or two levels of "
              + LevelTerm.FEWEST_ROWS
              + " rows each.");
    }
    return warnings;
  }
}
