package io.github.tlmapu.internal.score;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.tlmapu.internal.fit.Books;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.Json;
import io.github.tlmapu.internal.model.ModelFile;
import io.github.tlmapu.internal.model.Profile;
import io.github.tlmapu.internal.shard.Scope;
import io.github.tlmapu.internal.shard.Shards;
import io.github.tlmapu.internal.support.Hashing;
import io.github.tlmapu.internal.support.Product;
import io.github.tlmapu.internal.support.Progress;
import io.github.tlmapu.internal.support.Refusal;
import io.github.tlmapu.internal.support.Words;
import io.github.tlmapu.internal.table.Table;
import io.github.tlmapu.internal.table.Verbatim;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A scored portfolio, held in the cache until it has passed its checks and been written. */
public record Scoring(
    Scorer scorer,
    Shards<Scorer.Scored> batches,
    Census census,
    DuplicateIds duplicates,
    List<Drift> drift) {
  /** The population stability index of a feature, or of the score. */
  public record Drift(String name, double psi, boolean isScore) {}

  /** Stands in for an empty bin, whose logarithm would be infinite. */
  private static final double LEAST_SHARE = 1e-4;

  /** The usual mark of a population that has shifted. */
  private static final double NOTABLE_PSI = 0.25;

  public static Scoring run(Scorer scorer, Table portfolio, Scope scope, Progress progress) {
    portfolio.notes().forEach(progress::say);
    Shards.Shared<Scorer> shared = scope.share(portfolio.batches(), scorer);
    Shards<Scorer.Scored> scored =
        scope.cache(portfolio.batches().map(batch -> shared.get().score(batch)));
    Census census =
        scored.aggregate(
            "Score " + portfolio.name(),
            () -> new Census(shared.get().file().model(), shared.get().file().profile()),
            (total, batch) -> total.merge(batch.census()),
            Census::merge);
    Books.account(portfolio, census.tally(), progress);
    DuplicateIds duplicates =
        scorer.options().id() == null
            ? DuplicateIds.NONE
            : DuplicateIds.in(
                scored
                    .filter(batch -> batch.rows() > 0)
                    .map(batch -> (Verbatim) batch.columns().get(0)),
                census.rows());
    Scoring scoring =
        new Scoring(
            scorer,
            scored,
            census,
            duplicates,
            census.rows() == 0 ? List.of() : drift(scorer.file(), census));
    scoring.tell(progress);
    return scoring;
  }

  private static List<Drift> drift(ModelFile file, Census census) {
    Profile profile = file.profile();
    int terms = file.model().terms().size();
    return profile == null
        ? List.of()
        : IntStream.rangeClosed(0, terms)
            .mapToObj(
                t ->
                    new Drift(
                        t < terms ? file.model().terms().get(t).feature().name() : "score",
                        psi(profile.at(t).shares(), census.shares(t)),
                        t == terms))
            .toList();
  }

  private static double psi(double[] expected, double[] actual) {
    double sum = 0;
    for (int k = 0; k < expected.length; k++) {
      double before = Math.max(expected[k], LEAST_SHARE);
      double now = Math.max(actual[k], LEAST_SHARE);
      sum += (now - before) * Math.log(now / before);
    }
    return sum;
  }

  private void tell(Progress progress) {
    Map<String, Long> missing = counts(census::missing);
    missing.values().removeIf(count -> count == 0);
    if (!missing.isEmpty()) {
      progress.say("Missing values in the portfolio: " + listed(missing) + ".");
    }
    Map<String, Long> unseen = counts(census::unseen);
    unseen.values().removeIf(count -> count == 0);
    if (!unseen.isEmpty()) {
      progress.warn(
          "Levels that the model does not know were scored as average: " + listed(unseen) + ".");
    }
    if (duplicates.count() > 0) {
      progress.warn(
          "The portfolio has duplicate ids, such as "
              + Words.quote(duplicates.example())
              + ": "
              + Words.count(duplicates.count(), "row")
              + " with the id of an earlier one. Every row is scored.");
    }
    if (scorer.options().maxPsi() == null) {
      drift.stream()
          .filter(one -> one.psi() > NOTABLE_PSI)
          .forEach(
              one ->
                  progress.warn(
                      Words.quote(one.name())
                          + " has drifted from the target: its PSI is "
                          + Words.fixed(one.psi(), 3)
                          + "."));
    }
  }

  private static String listed(Map<String, Long> counts) {
    return counts.entrySet().stream()
        .map(entry -> Words.printable(entry.getKey()) + " " + Words.count(entry.getValue()))
        .collect(Collectors.joining(", "));
  }

  private Map<String, Long> counts(java.util.function.IntToLongFunction ofTerm) {
    Map<String, Long> counts = new LinkedHashMap<>();
    List<Feature> features = scorer.file().model().features();
    for (int t = 0; t < features.size(); t++) {
      counts.merge(features.get(t).name(), ofTerm.applyAsLong(t), Math::max);
    }
    return counts;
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
    String drifted =
        drift.stream()
            .filter(one -> limit != null && one.psi() > limit)
            .sorted(Comparator.comparingDouble(Drift::psi).reversed())
            .limit(10)
            .map(one -> Words.quote(one.name()) + " " + Words.fixed(one.psi(), 3))
            .collect(Collectors.joining(", "));
    return limit == null || drifted.isEmpty()
        ? Optional.empty()
        : Optional.of(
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

  /** The record for the scheduler. */
  public byte[] record(byte[] modelFile, Optional<Refusal> objection) {
    ObjectNode root =
        Json.object()
            .put("published", objection.isEmpty())
            .put("status", objection.map(refusal -> refusal.kind().exitStatus()).orElse(0))
            .put("model_sha256", Hashing.sha256(modelFile))
            .put("release", Product.VERSION)
            .put("time", Instant.now().toString())
            .put("rows_in", census.tally().read())
            .put("rows_scored", census.rows())
            .put("rows_rejected", census.tally().rejected())
            .put("duplicate_ids", duplicates.count())
            .put(
                "mean_probability",
                census.rows() == 0 ? null : Double.valueOf(census.meanProbability()));
    counts(census::missing).forEach(root.putObject("missing")::put);
    counts(census::unseen).forEach(root.putObject("unseen")::put);
    ObjectNode psi = root.putObject("psi");
    ObjectNode features = psi.putObject("features");
    drift.forEach(one -> (one.isScore() ? psi : features).put(one.name(), one.psi()));
    return Json.bytes(root);
  }
}
