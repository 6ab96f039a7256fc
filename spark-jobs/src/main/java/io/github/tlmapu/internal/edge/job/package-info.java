/** The job file: {@code JobReader} checks one, and {@code JobDraft} writes a first one. */
package io.github.tlmapu.internal.edge.job;
