package io.github.tlmapu.internal.apply.score;

import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Words;
import io.github.tlmapu.internal.base.shard.Scope;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.table.Intake;
import io.github.tlmapu.internal.data.table.Table;
import io.github.tlmapu.internal.data.table.Verbatim;
import io.github.tlmapu.internal.model.Feature;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;

/** A scored portfolio, held in the cache until it has passed its checks and been written. */
public record Scoring(
    Scorer scorer,
    Intake intake,
    Shards<Scorer.Scored> batches,
    Census census,
    DuplicateIds duplicates,
    List<Drift> drift) {
  /** The usual mark of a population that has shifted. */
  private static final double NOTABLE_PSI = 0.25;

  public static Scoring run(Scorer scorer, Table portfolio, Scope scope, Progress progress) {
    portfolio.intake().tell(progress);
    Shards.Shared<Scorer> shared = scope.share(portfolio.batches(), scorer);
    Shards<Scorer.Scored> scored =
        scope.cache(portfolio.batches().map(batch -> shared.get().score(batch)));
    Census census =
        scored.aggregate(
            "Score " + portfolio.name(),
            () -> new Census(shared.get().file().model(), shared.get().file().profile()),
            (total, batch) -> total.merge(batch.census()),
            Census::merge);
    portfolio.account(census.tally(), progress);
    DuplicateIds duplicates = DuplicateIds.NONE;
    if (scorer.options().id() != null) {
      Shards<Verbatim> ids =
          scored.filter(batch -> batch.rows() > 0).map(batch -> (Verbatim) batch.columns().get(0));
      duplicates = DuplicateIds.in(ids, census.rows());
    }
    Scoring scoring =
        new Scoring(
            scorer,
            portfolio.intake(),
            scored,
            census,
            duplicates,
            Drift.between(scorer.file(), census));
    scoring.tell(progress);
    return scoring;
  }

  /** Why these scores must not replace the last ones, if they must not. */
  public Optional<Refusal> objection(String portfolio) {
    if (census.rows() == 0) {
      return Optional.of(
          Refusal.data(
              "Cannot score "
                  + portfolio
                  + ": the portfolio is empty, with no rows to score. Check the export and any `where` filter; no scores were published."));
    }
    Double limit = scorer.options().maxPsi();
    if (limit == null || driftAbove(limit).isEmpty()) {
      return Optional.empty();
    }
    String drifted =
        driftAbove(limit).stream()
            .sorted(Comparator.comparingDouble(Drift::psi).reversed())
            .limit(10)
            .map(
                one ->
                    Words.quote(one.name())
                        + " "
                        + Words.fixed(one.psi(), 3)
                        + (one.beyondChance() ? "" : " (within chance for so few rows)"))
            .collect(Collectors.joining(", "));
    return Optional.of(
        new Refusal(
            Refusal.Kind.GATE,
            "No scores were published for "
                + portfolio
                + ": PSI is above max-psi = "
                + Words.brief(limit)
                + " for "
                + drifted
                + ". Check those columns' units and export, or fit again."));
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
    String missing = listed(census::missing);
    if (!missing.isEmpty()) {
      progress.say("Missing values in the portfolio: " + missing + ".");
    }
    String unseen = listed(census::unseen);
    if (!unseen.isEmpty()) {
      progress.warn("Levels that the model does not know were scored as average: " + unseen + ".");
    }
    census
        .merged()
        .forEach(
            (t, spellings) ->
                progress.warn(
                    spellings.warning(
                        "the portfolio", scorer.file().model().features().get(t).name())));
    if (duplicates.count() > 0) {
      progress.warn(
          "The portfolio has duplicate ids, such as "
              + Words.quote(duplicates.example())
              + ": "
              + Words.count(duplicates.count(), "row")
              + " with the id of an earlier one. Every row is scored.");
    }
    if (scorer.options().maxPsi() == null) {
      for (Drift one : driftAbove(NOTABLE_PSI).stream().filter(Drift::beyondChance).toList()) {
        progress.warn(
            Words.quote(one.name())
                + " has drifted from the target: its PSI is "
                + Words.fixed(one.psi(), 3)
                + ".");
      }
    }
  }

  private List<Drift> driftAbove(double limit) {
    return drift.stream().filter(one -> one.psi() > limit).toList();
  }

  private String listed(IntToLongFunction ofTerm) {
    return byFeature(ofTerm).entrySet().stream()
        .filter(entry -> entry.getValue() > 0)
        .map(entry -> Words.printable(entry.getKey()) + " " + Words.count(entry.getValue()))
        .collect(Collectors.joining(", "));
  }
}
