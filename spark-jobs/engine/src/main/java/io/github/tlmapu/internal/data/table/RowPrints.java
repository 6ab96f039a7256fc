package io.github.tlmapu.internal.data.table;

import io.github.tlmapu.internal.base.Hashing;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.shard.Iterators;
import io.github.tlmapu.internal.base.shard.ResourceScope;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.model.WantedColumn;
import io.github.tlmapu.internal.model.column.BatchColumn;
import io.github.tlmapu.internal.model.column.CarriedColumn;
import io.github.tlmapu.internal.model.column.LevelColumn;
import io.github.tlmapu.internal.model.column.LongColumn;
import io.github.tlmapu.internal.model.column.NumberColumn;
import io.github.tlmapu.internal.model.column.VectorColumn;
import io.github.tlmapu.internal.model.file.BookPrint;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A hash of all that a row holds. Spark may compute a lost part again in another order, so a row is
 * known by its print and never by its position. Rows with equal prints can stand in for each other.
 */
public final class RowPrints {
  public static final WantedColumn COLUMN = WantedColumn.carried("derived\0print");
  private static final Set<WantedColumn> NOT_CONTENT =
      Set.of(COLUMN, RowChecks.FILE, RowChecks.LINE);

  private RowPrints() {}

  /** The rows with their prints, kept while the scope is open, and the same ones on every pass. */
  public static Shards<Batch> cache(Shards<Batch> rows, ResourceScope scope) {
    return steady(
        scope.cache(rows.map(batch -> batch.with(COLUMN, new LongColumn(ofContent(batch))))),
        RowPrints::of);
  }

  /** Computes cached items, and stops any later pass that finds other rows in a part. */
  public static <T> Shards<T> steady(Shards<T> cached, Shards.Fn<T, long[]> prints) {
    if (cached.isLocal()) {
      return cached;
    }
    long[] sums =
        cached
            .map(item -> sum(prints.apply(item)))
            .eachPart(own -> Iterators.toList(own).stream().mapToLong(sum -> sum).sum())
            .collect("Read the rows")
            .stream()
            .mapToLong(sum -> sum)
            .toArray();
    return cached.mapParts(
        (part, items) -> {
          long[] unseen = {sums[part]};
          Runnable check =
              () -> {
                if (!items.hasNext() && unseen[0] != 0) {
                  throw changed();
                }
              };
          check.run();
          return Iterators.map(
              items,
              item -> {
                unseen[0] -= sum(prints.apply(item));
                check.run();
                return item;
              });
        });
  }

  public static Refusal changed() {
    return Refusal.data(
        "Cannot go on: a part of the table had other rows when Spark read it again, as it does after losing an executor. "
            + "The table is being written to, or it depends on rand(), sample or limit. Write it to files first, and read those.");
  }

  /** Those that the rows were cached with, if they were. */
  public static long[] of(Batch batch) {
    return batch.columns().get(COLUMN) instanceof LongColumn prints
        ? prints.values()
        : ofContent(batch);
  }

  public static long[] ofContent(Batch batch) {
    long[] prints = of(batch, field -> !NOT_CONTENT.contains(field));
    for (int i = 0; i < batch.states().length; i++) {
      prints[i] += batch.states()[i];
    }
    return prints;
  }

  /** Of some of the columns. */
  public static long[] of(Batch batch, Predicate<WantedColumn> chosen) {
    long[] prints = new long[batch.rows()];
    batch
        .columns()
        .forEach(
            (field, values) -> {
              if (chosen.test(field)) {
                addQuickly(field, values, prints);
              }
            });
    long domain = Hashing.of(batch.domain());
    Arrays.setAll(prints, i -> Hashing.mix(domain, prints[i]));
    return prints;
  }

  private static void addQuickly(WantedColumn field, BatchColumn values, long[] sums) {
    long column = Hashing.of(field.key());
    if (values instanceof VectorColumn vectors) {
      // A zero adds nothing, so dense and sparse storage agree.
      for (int j = 0; j < vectors.dense().size(); j++) {
        double[] entries = vectors.dense().get(j).values();
        for (int i = 0; i < sums.length; i++) {
          sums[i] += ofEntry(column + j, entries[i]);
        }
      }
      for (int i = 0; !vectors.isDense() && i < sums.length; i++) {
        for (int k = vectors.starts()[i]; k < vectors.starts()[i + 1]; k++) {
          sums[i] += ofEntry(column + vectors.indices()[k], vectors.values()[k]);
        }
      }
    } else if (values instanceof CarriedColumn carried) {
      Arrays.setAll(sums, i -> sums[i] + Hashing.mix(column, carried.hash(i)));
    } else {
      add(field, values, sums);
    }
  }

  private static long ofEntry(long column, double value) {
    return value == 0 ? 0 : Hashing.mix(column, Double.doubleToLongBits(value));
  }

  /** Adds a hash of each row's exact value. Folds depend on it, so it must stay as it is. */
  public static void add(WantedColumn field, BatchColumn values, long[] sums) {
    long column = Hashing.of(field.key());
    if (values instanceof NumberColumn numbers) {
      double[] own = numbers.values();
      for (int i = 0; i < sums.length; i++) {
        sums[i] += Hashing.mix(column, Double.doubleToLongBits(own[i] + 0.0));
      }
    } else if (values instanceof LevelColumn levels) {
      long[] byCode =
          Stream.of(levels.keys()).mapToLong(key -> Hashing.mix(column, Hashing.of(key))).toArray();
      Arrays.setAll(sums, i -> sums[i] + byCode[levels.codes()[i]]);
    } else {
      Arrays.setAll(sums, i -> sums[i] + Hashing.mix(column, Hashing.of(values.text(i))));
    }
  }

  private static long sum(long[] prints) {
    long sum = 0;
    for (long print : prints) {
      sum += print;
    }
    return sum;
  }

  /** Whether these {@code count} rows share loans with the book of a sketch. */
  public static boolean overlap(
      BookPrint print, Shards<Batch> rows, long count, Shards.Fn<Batch, long[]> hashes) {
    return print.overlaps(
        rows.aggregate(
            "Look for a model's own loans",
            () -> new long[print.cells().length],
            (cells, batch) -> BookPrint.add(cells, hashes.apply(batch)),
            Vec::add),
        count);
  }
}
