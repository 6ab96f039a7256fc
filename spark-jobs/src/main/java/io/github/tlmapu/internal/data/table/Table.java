package io.github.tlmapu.internal.data.table;

import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Words;
import io.github.tlmapu.internal.base.shard.Shards;
import java.util.List;

/**
 * A table that has been opened, though not yet read.
 *
 * @param fields those of the wanted fields that it has
 */
public record Table(
    String name, Shards<Batch> batches, List<Field> fields, BadRows badRows, Intake intake) {
  /**
   * Applies the user's rule for bad rows to what a reading found, and says how many were set aside.
   */
  public void account(Tally tally, Progress progress) {
    badRows.enforce(tally);
    if (!intake.files().isEmpty() && !intake.filtered() && tally.read() != intake.rows()) {
      throw Refusal.data(
          "Cannot read "
              + name
              + ": it had "
              + Words.count(intake.rows(), "row")
              + " when it was opened and "
              + Words.count(tally.read())
              + " when it was read. Run again when nothing is writing to it.");
    }
    if (tally.rejected() > 0) {
      progress.warn(
          "Of "
              + Words.count(tally.read(), "row")
              + " read from "
              + name
              + ", "
              + Words.count(tally.used())
              + " were used and "
              + Words.count(tally.rejected())
              + " rejected.");
    }
  }
}
