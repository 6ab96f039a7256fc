package io.github.tlmapu.internal.study;

import io.github.tlmapu.internal.fit.Books;
import io.github.tlmapu.internal.fit.Domain;
import io.github.tlmapu.internal.likelihood.State;
import io.github.tlmapu.internal.model.LabelRule;
import io.github.tlmapu.internal.shard.Scope;
import io.github.tlmapu.internal.shard.Shards;
import io.github.tlmapu.internal.support.Progress;
import io.github.tlmapu.internal.support.Refusal;
import io.github.tlmapu.internal.support.Words;
import io.github.tlmapu.internal.table.Batch;
import io.github.tlmapu.internal.table.Field;
import io.github.tlmapu.internal.table.LevelCounts;
import io.github.tlmapu.internal.table.Levels;
import io.github.tlmapu.internal.table.Numbers;
import io.github.tlmapu.internal.table.Summary;
import io.github.tlmapu.internal.table.Table;
import io.github.tlmapu.internal.table.Verbatim;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Adds true outcomes to the target's batches, from a column of its own or from a table of ids. */
public final class Truth {
  private static final long MOST_JOINED_ROWS = 10_000_000;

  private Truth() {}

  public static Shards<Batch> fromColumn(Shards<Batch> rows, Domain target, LabelRule rule) {
    String owner = "Cannot use the true outcomes of " + Words.quote(target.spec().name()) + ": ";
    if (!target.summary().has(Field.level(rule.column()))) {
      throw Refusal.data(
          owner + "it has no column " + Words.quote(rule.column()) + ". Correct evaluate.truth.");
    }
    LevelCounts found = target.summary().levels(rule.column());
    Stream.concat(
            found.levels().stream()
                .filter(level -> !rule.isPositive(level.key()) && !rule.isNegative(level.key()))
                .map(LevelCounts.Count::spelling),
            found.missing() > 0 ? Stream.of("") : Stream.empty())
        .findFirst()
        .ifPresent(
            value -> {
              throw Refusal.data(
                  owner
                      + "column "
                      + Words.quote(rule.column())
                      + " holds "
                      + Words.quote(value)
                      + ", which is neither positive ("
                      + Words.list(rule.positive())
                      + ") nor negative ("
                      + Words.list(rule.negative())
                      + "). Give every row an outcome.");
            });
    return rows.map(
        batch -> {
          Levels levels = batch.levels(rule.column());
          double[] byCode =
              Stream.of(levels.keys()).mapToDouble(key -> rule.isPositive(key) ? 1 : 0).toArray();
          return batch.with(
              TestRows.TRUTH,
              Numbers.of(
                  Arrays.stream(levels.codes()).mapToDouble(code -> byCode[code]).toArray()));
        });
  }

  /** {@code outcomes} must have been opened with the id and with binary labels. */
  public static Shards<Batch> fromTable(
      Shards<Batch> rows, Table outcomes, String id, Scope scope, Progress progress) {
    Field ids = Field.verbatim(id);
    Shards<Batch> known = scope.cache(outcomes.batches());
    Summary summary = Summary.of(known, List.of());
    Books.account(outcomes, summary.tally(), progress);
    if (summary.rows() > MOST_JOINED_ROWS) {
      throw Refusal.data(
          "Cannot use "
              + outcomes.name()
              + ": it has more than "
              + Words.count(MOST_JOINED_ROWS)
              + " outcomes. Put them in a column of the target's table.");
    }
    Shards.Shared<List<long[]>> byOutcome =
        scope.share(
            rows,
            Stream.of(State.NEGATIVE, State.POSITIVE)
                .map(
                    state ->
                        known
                            .map(
                                batch ->
                                    IntStream.range(0, batch.rows())
                                        .filter(i -> batch.states()[i] == state)
                                        .mapToLong(((Verbatim) batch.column(ids))::hash)
                                        .toArray())
                            .collect("Read the true outcomes")
                            .stream()
                            .flatMapToLong(Arrays::stream)
                            .sorted()
                            .toArray())
                .toList());
    String name = outcomes.name();
    return rows.map(
        batch ->
            batch.with(
                TestRows.TRUTH,
                Numbers.of(
                    IntStream.range(0, batch.rows())
                        .mapToDouble(
                            i -> {
                              Verbatim own = (Verbatim) batch.column(ids);
                              boolean positive =
                                  Arrays.binarySearch(byOutcome.get().get(1), own.hash(i)) >= 0;
                              if (positive
                                  == (Arrays.binarySearch(byOutcome.get().get(0), own.hash(i))
                                      >= 0)) {
                                throw Refusal.data(
                                    "Cannot use "
                                        + name
                                        + ": it has "
                                        + (positive ? "both outcomes" : "no outcome")
                                        + " for id "
                                        + Words.quote(own.text(i))
                                        + ". Give every row of the target one.");
                              }
                              return positive ? 1 : 0;
                            })
                        .toArray())));
  }

  /** For a target whose own labels are complete. */
  static Shards<Batch> fromLabels(Shards<Batch> rows) {
    return rows.map(
        batch ->
            batch.with(
                TestRows.TRUTH,
                Numbers.of(
                    IntStream.range(0, batch.rows())
                        .mapToDouble(i -> batch.states()[i] == State.POSITIVE ? 1 : 0)
                        .toArray())));
  }
}
