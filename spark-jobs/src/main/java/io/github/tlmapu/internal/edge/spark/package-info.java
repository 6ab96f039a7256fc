/** Starts Spark, and gives {@code Shards}, {@code Storage} and database connections on it. */
package io.github.tlmapu.internal.edge.spark;
