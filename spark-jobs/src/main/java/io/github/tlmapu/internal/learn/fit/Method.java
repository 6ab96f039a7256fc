package io.github.tlmapu.internal.learn.fit;

/** How sources are fitted and weighed. */
public enum Method {
  PAPER,
  STABILISED;

  /** The ridge penalty where the user has set none. */
  double l2(double loans) {
    return this == STABILISED ? 1 / loans : 0;
  }
}
