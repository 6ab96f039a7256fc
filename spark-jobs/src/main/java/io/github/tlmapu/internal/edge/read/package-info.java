/**
 * Opens any table as batches. Entered through {@code TableReader}, or {@code DataFrameTables} for a
 * DataFrame.
 */
package io.github.tlmapu.internal.edge.read;
