/** The job file, which {@code JobReader} checks. */
package io.github.tlmapu.internal.edge.job;
