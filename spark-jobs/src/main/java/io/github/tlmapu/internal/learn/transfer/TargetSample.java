package io.github.tlmapu.internal.learn.transfer;

import io.github.tlmapu.internal.base.shard.Iterators;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.LoanRank;
import io.github.tlmapu.internal.model.labels.LabelCounts;
import java.util.List;

/** A seeded sample of the target, small enough for one task, on which diagnostics run. */
public final class TargetSample {
  public static final int MOST_ROWS = 20_000;

  /**
   * One part. Spark keeps what was shuffled, so the rows are gathered once however often they are
   * used.
   */
  private final Shards<Batch> gathered;

  TargetSample(Shards<Batch> ranked, LabelCounts counts) {
    double share = Math.min(1, (double) MOST_ROWS / counts.rows());

    gathered =
        ranked
            .map(
                batch ->
                    batch.where(
                        row ->
                            share == 1
                                || LoanRank.position(batch.ranks()[row])
                                    < Math.ceil(share * LoanRank.count(batch.ranks()[row]))))
            .filter(batch -> batch.rows() > 0)
            .<Batch>mapParts((part, batches) -> Batch.repack(Iterators.toList(batches)).iterator())
            .shuffle(1, batches -> Iterators.map(batches, batch -> new Shards.Routed<>(0, batch)));
  }

  /** Runs the work inside a task, so that the rows do not come to the driver. */
  public <R> R inTask(String description, Shards.Fn<List<Batch>, R> work) {
    return gathered
        .eachPart(batches -> work.apply(Iterators.toList(batches)))
        .collect(description)
        .get(0);
  }
}
