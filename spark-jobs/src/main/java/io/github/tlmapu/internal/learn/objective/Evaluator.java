package io.github.tlmapu.internal.learn.objective;

import io.github.tlmapu.internal.base.shard.Shards;
import java.util.List;

/** The one way that a solver sees its data, whether that is in an array or on a cluster. */
public interface Evaluator {
  PassTotals evaluate(PassRequest pass);

  /** Serves the passes of many fits with one reading of the blocks. */
  static List<PassTotals> together(
      Shards<EncodedBlock> blocks, String description, List<PassRequest> passes) {
    PassTotals[] totals =
        blocks.aggregate(
            description,
            () -> passes.stream().map(PassTotals::new).toArray(PassTotals[]::new),
            (sums, block) -> {
              for (int k = 0; k < sums.length; k++) {
                if (passes.get(k).domain().equals(block.domain())) {
                  sums[k].add(passes.get(k), block);
                }
              }
            },
            (sums, others) -> {
              for (int k = 0; k < sums.length; k++) {
                sums[k].merge(others[k]);
              }
            });
    return List.of(totals);
  }

  static Evaluator over(Shards<EncodedBlock> blocks, String description) {
    return pass -> together(blocks, description, List.of(pass)).get(0);
  }
}
