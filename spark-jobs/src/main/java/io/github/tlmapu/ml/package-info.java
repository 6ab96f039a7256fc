/**
 * TLMA-PU as spark.ml stages: {@link io.github.tlmapu.ml.DomainEstimator} fits one domain, {@link
 * io.github.tlmapu.ml.TransferEstimator} averages sources for a target, and {@link
 * io.github.tlmapu.ml.PuEvaluator} judges either. Bad input raises {@link
 * IllegalArgumentException}.
 *
 * @serial exclude
 */
package io.github.tlmapu.ml;
