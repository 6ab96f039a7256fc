/**
 * CSV, JSON Lines, LIBSVM and workbooks. {@code TextPlanner} makes every guess in a first reading,
 * and gives a {@code TextTable} that is read in parallel.
 *
 * <p>In a task, a {@code TextSyntax} splits each line, and {@code TextBatchBuilder} reads the
 * wanted cells into columns. A plain line takes a shortcut through {@code ByteLines} and {@code
 * QuickNumber}, which {@code FastPathTest} holds to the careful way.
 */
package io.github.tlmapu.internal.data.text;
