package io.github.tlmapu.internal.learn.book;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Parallel;
import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.base.shard.ResourceScope;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.dates.Dating;
import io.github.tlmapu.internal.data.loans.CountedLoans;
import io.github.tlmapu.internal.data.summary.DomainSummary;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.DomainSplitter;
import io.github.tlmapu.internal.data.table.LoanVariable;
import io.github.tlmapu.internal.data.table.OpenTable;
import io.github.tlmapu.internal.data.table.ReadRequest;
import io.github.tlmapu.internal.data.table.RejectedRow;
import io.github.tlmapu.internal.data.table.RowAccount;
import io.github.tlmapu.internal.learn.domain.Auditing;
import io.github.tlmapu.internal.learn.domain.Domain;
import io.github.tlmapu.internal.learn.domain.DomainNames;
import io.github.tlmapu.internal.learn.domain.DomainSpec;
import io.github.tlmapu.internal.learn.domain.JobSettings;
import io.github.tlmapu.internal.learn.domain.Seasoning;
import io.github.tlmapu.internal.learn.fit.Fitter;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.WantedColumn;
import io.github.tlmapu.internal.model.cell.CellForm;
import io.github.tlmapu.internal.model.file.FitRecord;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every book of a job: read once, cached, checked and summarised, with its labels settled. */
public record Books(
    Shards<Batch> batches, List<Domain> domains, boolean quarantines, long rejected) {
  private static final int OPENED_AT_ONCE = 8;

  /**
   * What to load.
   *
   * @param target the target's name, if there is one
   * @param strict whether every table must have every feature
   * @param targetFeatures what the sources use, to be read from the target's table if it has them,
   *     each with the name of one that does
   * @param targetFields what else to read from it, likewise. A number among them is its exposure.
   * @param fromFiles the fits of the sources that came as models, from which a young book may
   *     borrow its timing
   */
  public record Request(
      List<DomainTable> tables,
      @Nullable String target,
      boolean strict,
      Map<Feature, String> targetFeatures,
      List<WantedColumn> targetFields,
      Supplier<List<FitRecord>> fromFiles) {

    public static Request withoutTarget(
        List<DomainTable> tables, boolean strict, Supplier<List<FitRecord>> fromFiles) {
      return new Request(tables, null, strict, Map.of(), List.of(), fromFiles);
    }

    private List<Feature> features() {
      return Stream.concat(
              tables.stream().flatMap(table -> table.spec().features().stream()),
              targetFeatures.keySet().stream())
          .distinct()
          .toList();
    }

    /**
     * The columns that a table must hold as numbers only because a source does, by key, each with
     * that source's name.
     */
    private Map<String, String> numbersOfSources(DomainTable table) {
      Map<String, String> wanted = new HashMap<>();
      BiConsumer<Feature, String> add =
          (feature, source) -> {
            if (!feature.isCategorical() && mayHoldTarget(table)) {
              wanted.putIfAbsent(MatchKeys.name(feature.name()), source);
            }
          };
      targetFeatures.forEach(add);
      tables.forEach(
          other ->
              other.spec().features().forEach(feature -> add.accept(feature, other.spec().name())));
      table.spec().features().stream()
          .filter(feature -> !feature.isCategorical())
          .forEach(feature -> wanted.remove(MatchKeys.name(feature.name())));
      return wanted;
    }

    /** The target is the book of its name, or failing that a value of a split table. */
    private boolean mayHoldTarget(DomainTable table) {
      boolean named =
          tables.stream()
              .anyMatch(one -> one.splitBy() == null && one.spec().name().equals(target));
      return named ? table.spec().name().equals(target) : table.splitBy() != null && target != null;
    }

    private ReadRequest wanted(DomainTable table, JobSettings settings) {
      if (!mayHoldTarget(table)) {
        return table.request(
            !strict && !table.ownFeatures(), table.choosesL1(), List.of(), settings);
      }
      Stream<WantedColumn> features =
          Stream.concat(features().stream().map(WantedColumn::of), table.chanceColumns());
      return table.request(
          false, true, Stream.concat(features, targetFields.stream()).toList(), settings);
    }
  }

  /** A table to read, and how it and the summaries of all the rows make its domains. */
  private record Reading(
      ReadRequest wanted,
      List<WantedColumn> amounts,
      Map<String, String> numbersOfSources,
      Function<ReadRequest, OpenTable> opener,
      BiFunction<OpenTable, Map<String, DomainSummary>, List<Domain>> domains) {

    OpenTable dated(ResourceScope scope, Progress progress) {
      return Dating.of(
          opener.apply(wanted), wanted, new Dating.Use.Loans(amounts), scope, progress);
    }

    /** A cell that only a source objects to is no fault of the table's. */
    void account(OpenTable table, RowAccount account, Progress progress) {
      for (RejectedRow first :
          table.badRows().tolerates(account) ? List.<RejectedRow>of() : account.rejects()) {
        String source = numbersOfSources.get(MatchKeys.name(first.column()));
        if (source != null) {
          throw Refusal.data(
              "Cannot use source %s: it takes %s as a number, and %s has %s there. Give the target that number, as in derive.%s = \"CASE WHEN %s = %s THEN ... END\", or add the word to its `missing`.",
              Wording.quote(source),
              Wording.quote(first.column()),
              table.name(),
              Wording.quote(first.value()),
              Wording.printable(first.column()),
              Wording.printable(first.column()),
              Wording.quote(first.value()));
        }
      }
      table.account(account, progress);
      if (account.rejected() > 0 && wanted.loans().period() != null) {
        progress.warn(
            "The rows of %s that were set aside are parts of loans. Where one held a loan's outcome, that loan counts as having left with none, and the default rate is then wrong. Correct those rows.",
            table.name());
      }
    }

    Shards<Batch> batches(OpenTable table) {
      String column = wanted.splitBy();
      return column == null ? table.batches() : DomainSplitter.split(table.batches(), column);
    }
  }

  /** The books to be fitted. A request's target is refused here if it cannot be. */
  public static Books load(
      Request request, JobSettings settings, ResourceScope scope, Progress progress) {
    List<Reading> readings = new ArrayList<>();
    for (DomainTable table : request.tables()) {
      String target = request.mayHoldTarget(table) ? request.target() : null;
      readings.add(
          new Reading(
              request.wanted(table, settings),
              request.targetFields().stream()
                  .filter(field -> field.form() == CellForm.NUMBER)
                  .toList(),
              request.numbersOfSources(table),
              table.opener(),
              (opened, summaries) ->
                  table.domains(opened, summaries, target, settings.method(), progress)));
    }
    Books all = settle(readings, request.features(), request.fromFiles(), scope, progress);
    List<Domain> kept =
        all.domains.stream()
            .filter(domain -> SplitDomains.keeps(domain, settings, progress))
            .toList();
    DomainNames.requireDistinct(kept.stream().map(Domain::name).toList());
    progress.together(held -> kept.forEach(domain -> DomainNotes.tell(domain, held)));
    if (request.target() != null) {
      requireTarget(request.target(), kept, settings);
    }
    return new Books(withMeanWeightOfOne(all.batches, kept), kept, all.quarantines, all.rejected);
  }

  /** The book of a table that holds one domain, and must have all its features. */
  public static Book only(
      DomainTable table, JobSettings settings, ResourceScope scope, Progress progress) {
    Books books =
        load(Request.withoutTarget(List.of(table), true, List::of), settings, scope, progress);
    return books.book(books.domains.get(0));
  }

  /** One book to be measured and not fitted, from a table that was opened for {@code wanted}. */
  public static Books toMeasure(
      OpenTable table,
      ReadRequest wanted,
      DomainSpec spec,
      Supplier<List<FitRecord>> fromFiles,
      ResourceScope scope,
      Progress progress) {
    String tag = wanted.domain();
    Reading reading =
        new Reading(
            wanted,
            List.of(),
            Map.of(),
            same -> table,
            (opened, summaries) ->
                List.of(
                    new Domain(
                        tag, spec, summaries.getOrDefault(tag, new DomainSummary()), false)));
    return settle(List.of(reading), List.of(), fromFiles, scope, progress);
  }

  /**
   * The one rule by which rows become loans: those that existed on the day are kept, rows of one id
   * are joined, bad rows are accounted for, and then dates and audits complete each labelling.
   */
  private static Books settle(
      List<Reading> readings,
      List<Feature> features,
      Supplier<List<FitRecord>> fromFiles,
      ResourceScope scope,
      Progress progress) {
    List<OpenTable> tables;
    CountedLoans read;
    try (ResourceScope undated = new ResourceScope()) {
      tables = Parallel.map(readings, OPENED_AT_ONCE, reading -> reading.dated(undated, progress));
      List<Shards<Batch>> each = new ArrayList<>();
      for (int k = 0; k < tables.size(); k++) {
        tables.get(k).fileAccount().tell(progress);
        each.add(readings.get(k).batches(tables.get(k)));
      }
      read = CountedLoans.read(each.get(0).union(each.subList(1, each.size())), features, scope);
    }
    if (read.summaries().size() > DomainSummary.MOST_DOMAINS) {
      throw Refusal.data(
          "Cannot split by %s: it has more than the limit of %s values. Choose a coarser column.",
          Wording.list(
              readings.stream().flatMap(one -> Stream.ofNullable(one.wanted().splitBy())).toList()),
          Wording.count(DomainSummary.MOST_DOMAINS));
    }
    CountedLoans counted = read.byLoan(readings.get(0).wanted().id(), features, scope, progress);
    Map<String, DomainSummary> summaries = counted.summaries();
    List<Domain> domains = new ArrayList<>();
    for (int k = 0; k < tables.size(); k++) {
      Reading reading = readings.get(k);
      DomainSummary whole = summaries.getOrDefault(reading.wanted().domain(), new DomainSummary());
      reading.account(tables.get(k), whole.account(), progress);
      domains.addAll(reading.domains().apply(tables.get(k), summaries));
    }
    return new Books(
        counted.batches(),
        Auditing.settle(
            counted.batches(),
            Seasoning.settle(domains.stream().map(Domain::workable).toList(), fromFiles, progress),
            progress),
        tables.stream().anyMatch(table -> table.badRows().quarantines()),
        summaries.values().stream().mapToLong(summary -> summary.account().rejected()).sum());
  }

  private static Shards<Batch> withMeanWeightOfOne(Shards<Batch> batches, List<Domain> domains) {
    Map<String, Double> means =
        domains.stream()
            .filter(domain -> domain.spec().loans().isWeighted())
            .collect(Collectors.toMap(Domain::tag, domain -> domain.summary().meanWeight()));
    if (means.isEmpty()) {
      return batches;
    }
    return batches.map(
        batch -> {
          Double mean = means.get(batch.domain());
          if (mean == null || batch.rows() == 0) {
            return batch;
          }
          double[] weights = LoanVariable.WEIGHT.in(batch);
          return LoanVariable.WEIGHT.onto(batch, i -> weights[i] * (1 / mean));
        });
  }

  private static void requireTarget(String name, List<Domain> domains, JobSettings settings) {
    Optional<Domain> target = domains.stream().filter(Domain::isTarget).findFirst();
    if (target.isEmpty()) {
      String nearest = Wording.nearest(name, domains.stream().map(Domain::name).toList());
      throw Refusal.usage(
          "Invalid target: %s is not a domain with data. The nearest is %s.",
          Wording.quote(name), Wording.quote(nearest));
    }
    target.get().requireFit(settings);
    String folds = settings.foldColumn();
    if (folds != null && !target.get().summary().has(WantedColumn.level(folds))) {
      throw Refusal.data(
          "Cannot fit domain %s: it has no column %s. Correct fold-column, or remove it for seeded folds.",
          Wording.quote(name), Wording.quote(folds));
    }
  }

  public Book book(Domain domain) {
    return new Book(domain.rowsAmong(batches), domain);
  }

  public Domain target() {
    return domains.stream().filter(Domain::isTarget).findFirst().orElseThrow();
  }

  public List<Domain> sources() {
    return domains.stream().filter(domain -> !domain.isTarget()).toList();
  }

  /** The books with the ranks that their fits need, while the scope is open. */
  public Books ranked(JobSettings settings, ResourceScope scope) {
    return new Books(
        Fitter.ranked(batches, domains, settings, scope), domains, quarantines, rejected);
  }

  public Shards<RejectedRow> rejects() {
    return batches.flatMap(batch -> batch.account().rejects());
  }
}
