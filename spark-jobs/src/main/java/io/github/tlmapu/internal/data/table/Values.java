package io.github.tlmapu.internal.data.table;

import io.github.tlmapu.internal.base.shard.Sized;
import java.io.Serializable;
import java.util.List;

/** One column of a batch. */
public sealed interface Values extends Serializable, Sized
    permits Numbers, Levels, Vectors, Verbatim {
  int size();

  Values select(int[] rows);

  /** Joins pieces of one column, of which this is the first. */
  Values join(List<Values> pieces);

  /** A value as a message would show it; empty if it is missing. */
  String text(int row);

  int missing();
}
