package io.github.tlmapu.internal.model.file;

/** Why a fit stopped. */
public enum Ending {
  CONVERGED,
  NO_FINITE_OPTIMUM,
  STALLED
}
