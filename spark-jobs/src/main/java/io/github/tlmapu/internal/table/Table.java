package io.github.tlmapu.internal.table;

import io.github.tlmapu.internal.shard.Shards;
import java.util.List;

/**
 * A table that has been opened, though not yet read.
 *
 * @param fields those of the wanted fields that it has
 * @param notes what will be skipped
 */
public record Table(
    String name, Shards<Batch> batches, List<Field> fields, BadRows badRows, List<String> notes) {}
