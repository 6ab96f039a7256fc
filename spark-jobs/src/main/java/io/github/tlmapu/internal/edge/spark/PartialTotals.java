package io.github.tlmapu.internal.edge.spark;

import io.github.tlmapu.internal.base.shard.Shards;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The totals of some partitions, on their way up the tree. On the driver they are merged in the
 * order of the partitions, whichever finishes first, so that a rerun rounds just as the run did.
 */
final class PartialTotals<A> implements Serializable {
  private static final long serialVersionUID = 1L;

  /** More partitions than this are merged on executors too, in any order. */
  static final int MOST_IN_ORDER = 32;

  private final TreeMap<Integer, A> early = new TreeMap<>();
  private final ArrayList<A> total = new ArrayList<>();
  private int next;

  static <A> PartialTotals<A> of(int part, A value) {
    PartialTotals<A> one = new PartialTotals<>();
    one.early.put(part, value);
    return one;
  }

  void absorb(PartialTotals<A> other, Shards.Add<A, A> merge, boolean inOrder) {
    early.putAll(other.early);
    other.total.forEach(value -> fold(value, merge));
    next += other.next;
    while (!early.isEmpty() && (!inOrder || early.firstKey() == next)) {
      fold(early.pollFirstEntry().getValue(), merge);
      next++;
    }
  }

  private void fold(A value, Shards.Add<A, A> merge) {
    if (total.isEmpty()) {
      total.add(value);
    } else {
      merge.accept(total.get(0), value);
    }
  }

  Optional<A> total() {
    return total.stream().findFirst();
  }
}
