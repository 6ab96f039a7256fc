package io.github.tlmapu.internal.apply.score;

import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.base.shard.ResourceScope;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.dates.Dating;
import io.github.tlmapu.internal.data.loans.DuplicateIds;
import io.github.tlmapu.internal.data.table.FileAccount;
import io.github.tlmapu.internal.data.table.OpenTable;
import io.github.tlmapu.internal.data.table.ReadRequest;
import io.github.tlmapu.internal.data.table.RowPrints;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.WantedColumn;
import io.github.tlmapu.internal.model.column.CarriedColumn;
import io.github.tlmapu.internal.model.score.MasterScale;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A scored portfolio, held in the cache until it has passed its checks and been written. */
public record ScoredPortfolio(
    BatchScorer scorer,
    FileAccount fileAccount,
    Shards<BatchScorer.Scored> batches,
    PortfolioCounts counts,
    RoutineTotals totals,
    boolean hasOutcomes,
    DuplicateIds duplicates,
    List<Drift> drift) {
  /** The usual mark of a population that has shifted. */
  private static final double NOTABLE_PSI = 0.25;

  public static ScoredPortfolio run(
      BatchScorer whole, OpenTable opened, ResourceScope scope, Progress progress) {
    BatchScorer scorer = whole.within(opened.fields());
    ReadRequest wanted = scorer.wanted();
    Stream.concat(
            Stream.ofNullable(wanted.label())
                .map(label -> WantedColumn.level(label.rule().column())),
            wanted.loans().dates().stream().map(WantedColumn::date))
        .forEach(field -> wanted.requireWholeOrAbsent(field, opened.name(), opened.fields()));
    Predicate<WantedColumn> has =
        field -> opened.fields().containsAll(field.inputs(wanted.rules()));
    boolean hasOutcomes =
        wanted.label() != null && has.test(WantedColumn.level(wanted.label().rule().column()));
    if (hasOutcomes) {
      wanted.loans().watch().requireLastColumn(opened.name(), has);
    }
    OpenTable portfolio =
        Dating.of(opened, wanted, new Dating.Use.Rows(scorer.file().model()), scope, progress);
    portfolio.fileAccount().tell(progress);
    Shards.Shared<BatchScorer> shared = scope.share(portfolio.batches(), scorer);
    Shards<BatchScorer.Scored> scored =
        RowPrints.steady(
            scope.cache(portfolio.batches().map(batch -> shared.get().score(batch))),
            BatchScorer.Scored::prints);
    PortfolioCounts counts =
        scored.aggregate(
            "Score " + portfolio.name(),
            () -> new PortfolioCounts(shared.get().file().model(), shared.get().file().profile()),
            (total, batch) -> total.merge(batch.counts()),
            PortfolioCounts::merge);
    portfolio.account(counts.account(), progress);
    DuplicateIds duplicates = DuplicateIds.NONE;
    if (scorer.options().id() != null) {
      Shards<CarriedColumn> ids =
          scored
              .filter(batch -> batch.rows() > 0)
              .map(batch -> (CarriedColumn) batch.columns().get(0));
      duplicates = DuplicateIds.in(ids, counts.rows());
    }
    ScoreOptions options = scorer.options();
    MasterScale scale = options.grades();
    RoutineTotals totals =
        options.forecast().isEmpty() && scale.isEmpty()
            ? new RoutineTotals(scale)
            : scored.aggregate(
                "Total the forecasts",
                () -> new RoutineTotals(scale),
                (total, batch) -> total.merge(batch.totals()),
                RoutineTotals::merge);
    totals.forecasts().tell(scorer, progress);
    ScoredPortfolio scoring =
        new ScoredPortfolio(
            scorer,
            portfolio.fileAccount(),
            options.audits().loans() == 0
                ? scored
                : options.audits().draw(scored, options.carried().size(), counts.rows(), scope),
            counts,
            totals,
            hasOutcomes,
            duplicates,
            Drift.between(scorer.file(), counts, counts.rows() - duplicates.count()));
    progress.together(scoring::tell);
    return scoring;
  }

  /** Why these scores must not replace the last ones, if they must not. */
  public Optional<Refusal> objection(String portfolio) {
    if (counts.rows() == 0) {
      return Optional.of(
          Refusal.data(
              "Cannot score %s: the portfolio is empty, with no rows to score. Check the export and any `where` filter; no scores were published.",
              portfolio));
    }
    Double limit = scorer.options().maxPsi();
    if (limit == null || driftAbove(limit).isEmpty()) {
      return unfamiliar().isEmpty() || scorer.options().allowsUnfamiliar()
          ? Optional.empty()
          : Optional.of(
              new Refusal(
                  Refusal.Kind.GATE,
                  "No scores were published for %s: %s, unlike in the model's own book. Check the export's columns, units and spellings. If they are right, give --allow-unfamiliar, or score.allow-unfamiliar = true in a job."
                      .formatted(portfolio, unfamiliar())));
    }
    String drifted =
        driftAbove(limit).stream()
            .sorted(Comparator.comparingDouble(Drift::psi).reversed())
            .limit(10)
            .map(
                one ->
                    Wording.quote(one.name())
                        + " "
                        + Wording.fixed(one.psi(), 3)
                        + (one.beyondChance() ? "" : " (within chance for so few rows)"))
            .collect(Collectors.joining(", "));
    return Optional.of(
        new Refusal(
            Refusal.Kind.GATE,
            "No scores were published for %s: PSI is above max-psi = %s for %s. Check those columns' units and export, or fit again."
                .formatted(portfolio, Wording.brief(limit), drifted)));
  }

  private String unfamiliar() {
    return UnfamiliarColumns.in(scorer.file(), counts, counts.rows() - duplicates.count()).stream()
        .limit(10)
        .collect(Collectors.joining(", and "));
  }

  /** A column that serves two terms is counted once. */
  Map<String, Long> byFeature(IntToLongFunction ofTerm) {
    Map<String, Long> counts = new LinkedHashMap<>();
    List<Feature> features = scorer.file().model().features();
    for (int t = 0; t < features.size(); t++) {
      counts.merge(features.get(t).name(), ofTerm.applyAsLong(t), Math::max);
    }
    return counts;
  }

  private void tell(Progress progress) {
    String missing = listed(counts::missing);
    if (!missing.isEmpty()) {
      progress.say("Missing values in the portfolio: " + missing + ".");
    }
    if (scorer.options().allowsUnfamiliar() && !unfamiliar().isEmpty()) {
      progress.warn("In the portfolio, " + unfamiliar() + ", unlike in the model's own book.");
    }
    String unseen = listed(counts::unseen);
    if (!unseen.isEmpty()) {
      progress.warn("Levels that the model does not know were scored as average: " + unseen + ".");
    }
    List<Feature> features = scorer.file().model().features();
    counts
        .merged()
        .forEach((t, both) -> progress.warn(both.warning("the portfolio", features.get(t).name())));
    if (duplicates.count() > 0) {
      progress.warn(
          "The portfolio has duplicate ids, such as %s: %s with the id of an earlier one. Every row is scored.",
          Wording.quote(duplicates.example()), Wording.count(duplicates.count(), "row"));
    }
    if (scorer.options().maxPsi() == null) {
      for (Drift one :
          driftAbove(NOTABLE_PSI).stream()
              .filter(Drift::beyondChance)
              .sorted(Comparator.comparingDouble(Drift::psi).reversed())
              .toList()) {
        progress.warn(
            "%s has drifted from the target: its PSI is %s.",
            Wording.quote(one.name()), Wording.fixed(one.psi(), 3));
      }
    }
  }

  private List<Drift> driftAbove(double limit) {
    return drift.stream().filter(one -> one.psi() > limit).toList();
  }

  private String listed(IntToLongFunction ofTerm) {
    return byFeature(ofTerm).entrySet().stream()
        .filter(entry -> entry.getValue() > 0)
        .map(entry -> Wording.printable(entry.getKey()) + " " + Wording.count(entry.getValue()))
        .collect(Collectors.joining(", "));
  }
}
