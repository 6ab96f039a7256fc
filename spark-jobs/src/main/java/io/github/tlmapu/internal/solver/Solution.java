package io.github.tlmapu.internal.solver;

import java.io.Serializable;

/**
 * Where a fit stopped, and why.
 *
 * @param lowestLoss below {@code loss} only for a fit that ran away and was cut back
 */
public record Solution(
    double[] theta,
    double loss,
    double lowestLoss,
    double information,
    double heldOutLoss,
    long heldOutRows,
    Ending ending,
    int passes)
    implements Serializable {
  /** Why a fit stopped. */
  public enum Ending {
    CONVERGED,
    NO_FINITE_OPTIMUM,
    STALLED
  }
}
