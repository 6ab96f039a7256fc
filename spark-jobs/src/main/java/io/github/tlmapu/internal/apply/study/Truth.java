package io.github.tlmapu.internal.apply.study;

import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Words;
import io.github.tlmapu.internal.base.shard.Scope;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.Field;
import io.github.tlmapu.internal.data.table.LevelCounts;
import io.github.tlmapu.internal.data.table.Levels;
import io.github.tlmapu.internal.data.table.Numbers;
import io.github.tlmapu.internal.data.table.Summary;
import io.github.tlmapu.internal.data.table.Table;
import io.github.tlmapu.internal.data.table.Verbatim;
import io.github.tlmapu.internal.learn.fit.Domain;
import io.github.tlmapu.internal.model.labels.LabelRule;
import io.github.tlmapu.internal.model.labels.State;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Adds true outcomes to the target's batches, from a column of its own or from a table of ids. */
public final class Truth {
  private static final long MOST_JOINED_ROWS = 10_000_000;

  /** The sorted hashes of the ids that a table gives each outcome. */
  private record Known(String table, long[] negative, long[] positive) implements Serializable {
    boolean isPositive(Verbatim ids, int row) {
      boolean isPositive = Arrays.binarySearch(positive, ids.hash(row)) >= 0;
      boolean isNegative = Arrays.binarySearch(negative, ids.hash(row)) >= 0;
      if (isPositive == isNegative) {
        throw Refusal.data(
            "Cannot use "
                + table
                + ": it has "
                + (isPositive ? "both outcomes" : "no outcome")
                + " for id "
                + Words.quote(ids.text(row))
                + ". Give every row of the target one.");
      }
      return isPositive;
    }
  }

  private Truth() {}

  public static Shards<Batch> fromColumn(Shards<Batch> rows, Domain target, LabelRule rule) {
    requireOutcomes(target, rule);
    return rows.map(
        batch -> {
          Levels levels = batch.levels(rule.column());
          List<Boolean> byCode = Stream.of(levels.keys()).map(rule::isPositive).toList();
          return with(batch, row -> byCode.get(levels.codes()[row]));
        });
  }

  /** {@code outcomes} must have been opened with the id and with binary labels. */
  public static Shards<Batch> fromTable(
      Shards<Batch> rows, Table outcomes, String id, Scope scope, Progress progress) {
    Shards<Batch> batches = scope.cache(outcomes.batches());
    Summary summary = Summary.of(batches, List.of());
    outcomes.account(summary.tally(), progress);
    if (summary.rows() > MOST_JOINED_ROWS) {
      throw Refusal.data(
          "Cannot use "
              + outcomes.name()
              + ": it has more than "
              + Words.count(MOST_JOINED_ROWS)
              + " outcomes. Put them in a column of the target's table.");
    }
    Field ids = Field.verbatim(id);
    Shards.Shared<Known> known =
        scope.share(
            rows,
            new Known(
                outcomes.name(),
                hashes(batches, ids, State.NEGATIVE),
                hashes(batches, ids, State.POSITIVE)));
    return rows.map(
        batch -> {
          Known table = known.get();
          Verbatim own = (Verbatim) batch.column(ids);
          return with(batch, row -> table.isPositive(own, row));
        });
  }

  /** For a target whose own labels are complete. */
  static Shards<Batch> fromLabels(Shards<Batch> rows) {
    return rows.map(batch -> with(batch, row -> batch.states()[row] == State.POSITIVE));
  }

  private static Batch with(Batch batch, IntPredicate positive) {
    double[] truth = new double[batch.rows()];
    Arrays.setAll(truth, row -> positive.test(row) ? 1 : 0);
    return batch.with(TestRows.TRUTH, Numbers.of(truth));
  }

  private static long[] hashes(Shards<Batch> batches, Field ids, byte state) {
    Shards<long[]> pieces =
        batches.map(
            batch ->
                IntStream.range(0, batch.rows())
                    .filter(row -> batch.states()[row] == state)
                    .mapToLong(((Verbatim) batch.column(ids))::hash)
                    .toArray());
    return pieces.collect("Read the true outcomes").stream()
        .flatMapToLong(Arrays::stream)
        .sorted()
        .toArray();
  }

  private static void requireOutcomes(Domain target, LabelRule rule) {
    String owner = "Cannot use the true outcomes of " + Words.quote(target.name()) + ": ";
    if (!target.summary().has(Field.level(rule.column()))) {
      throw Refusal.data(
          owner + "it has no column " + Words.quote(rule.column()) + ". Correct evaluate.truth.");
    }
    LevelCounts found = target.summary().levels(rule.column());
    Optional<String> odd =
        found.levels().stream()
            .filter(level -> !rule.isPositive(level.key()) && !rule.isNegative(level.key()))
            .map(LevelCounts.Count::spelling)
            .findFirst();
    if (odd.isPresent() || found.missing() > 0) {
      throw Refusal.data(
          owner
              + "column "
              + Words.quote(rule.column())
              + " holds "
              + Words.quote(odd.orElse(""))
              + ", which is neither positive ("
              + Words.list(rule.positive())
              + ") nor negative ("
              + Words.list(rule.negative())
              + "). Give every row an outcome.");
    }
  }
}
