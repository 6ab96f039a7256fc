/**
 * Paths on any Hadoop file system, and {@code Publication}, which puts outputs in place by
 * renaming.
 */
package io.github.tlmapu.internal.edge.files;
