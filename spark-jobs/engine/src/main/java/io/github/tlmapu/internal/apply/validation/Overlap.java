package io.github.tlmapu.internal.apply.validation;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.RowPrints;
import io.github.tlmapu.internal.model.WantedColumn;
import io.github.tlmapu.internal.model.column.NumberColumn;
import io.github.tlmapu.internal.model.file.BookPrint;
import io.github.tlmapu.internal.model.file.FitRecord;
import io.github.tlmapu.internal.model.file.ModelFile;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Looks for a model's own loans in a table. {@code column} holds each row's hash once its features
 * have been dropped.
 */
record Overlap(BookPrint print, WantedColumn column) implements Serializable {
  static Optional<Overlap> with(ModelFile file, WantedColumn score) {
    return Optional.ofNullable(file.fit())
        .map(FitRecord::print)
        .map(print -> new Overlap(print, WantedColumn.number(score.name() + "\0print")));
  }

  /**
   * A feature of the target's own fit may be no part of an averaged model, so a table may lack it.
   */
  List<WantedColumn> fields() {
    return print.features().stream().map(WantedColumn::of).toList();
  }

  /** NaN if the table lacks a column. */
  NumberColumn hashes(Batch batch) {
    return NumberColumn.of(
        batch.columns().keySet().containsAll(fields())
            ? Arrays.stream(print.hashes(batch.rows(), batch)).asDoubleStream().toArray()
            : Vec.filled(batch.rows(), Double.NaN));
  }

  boolean isIn(Shards<Batch> rows, long count) {
    return RowPrints.overlap(
        print,
        rows,
        count,
        batch ->
            Arrays.stream(batch.values(column))
                .filter(hash -> !Double.isNaN(hash))
                .mapToLong(hash -> (long) hash)
                .toArray());
  }
}
