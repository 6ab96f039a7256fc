/**
 * The outside world. Only this floor and the public packages know Spark, Hadoop, HOCON and the
 * command line.
 */
package io.github.tlmapu.internal.edge;
