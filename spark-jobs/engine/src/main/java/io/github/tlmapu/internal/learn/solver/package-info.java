/**
 * Penalised fits, through {@code Solver}, and weights that sum to one, through {@code
 * SimplexSolver}. It never sees a row.
 *
 * <p>A Spark job costs tens of milliseconds and a pass is bound by memory, so the aim is few
 * passes. No library takes a loss that is not convex, or lets many fits share each pass. Steps use
 * Fisher curvature, which is never negative: {@code NewtonStepper} for narrow fits, {@code
 * WideStepper} for wide ones, and {@code GroupStepper} for curves and learned shrinkage at any
 * width.
 */
package io.github.tlmapu.internal.learn.solver;
