package io.github.tlmapu.internal.files;

import io.github.tlmapu.internal.table.BadRows;
import io.github.tlmapu.internal.text.TextOptions;
import org.jspecify.annotations.Nullable;

/** A table to read, and how. */
public record Source(Address address, @Nullable String where, TextOptions text, BadRows badRows) {}
