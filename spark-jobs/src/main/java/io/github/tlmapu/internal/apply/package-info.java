/**
 * Models in, results out: {@code score} for portfolios, {@code study} for evidence, and {@code
 * report} for people.
 */
package io.github.tlmapu.internal.apply;
