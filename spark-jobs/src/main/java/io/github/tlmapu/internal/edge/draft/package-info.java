/** {@code init}: {@code JobDraft} writes a first job file from a sample of a table. */
package io.github.tlmapu.internal.edge.draft;
