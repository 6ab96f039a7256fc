package io.github.tlmapu.internal.model;

/** Why a fit stopped. */
public enum Ending {
  CONVERGED,
  NO_FINITE_OPTIMUM,
  STALLED
}
