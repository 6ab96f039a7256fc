package io.github.tlmapu.internal.solver;

import io.github.tlmapu.internal.model.Ending;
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
    implements Serializable {}
