/**
 * Writes scores to files, catalogs and databases. Entered through {@code ScoreWriter} and {@code
 * CsvWriter}.
 */
package io.github.tlmapu.internal.edge.write;
