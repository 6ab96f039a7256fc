/**
 * Models in, results out: {@code score} for portfolios, {@code validation} for how good a model is,
 * {@code study} for comparing methods, and {@code report} for people.
 */
package io.github.tlmapu.internal.apply;
