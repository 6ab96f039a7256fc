package io.github.tlmapu.internal.files;

import io.github.tlmapu.internal.table.BadRows;
import io.github.tlmapu.internal.text.TextOptions;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** A table to read, and how. */
public record Source(Address address, @Nullable String where, TextOptions text, BadRows badRows) {
  public static Source of(Path path) {
    return new Source(Address.of(path), null, TextOptions.GUESS, BadRows.REFUSE);
  }
}
