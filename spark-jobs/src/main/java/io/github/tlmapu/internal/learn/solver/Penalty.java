package io.github.tlmapu.internal.learn.solver;

import java.io.Serializable;

/** l1·‖b‖₁ + (l2/2)·‖b‖², on every coordinate after the first {@code free}. */
public record Penalty(double l1, double l2, int free) implements Serializable {
  double l1At(int j) {
    return j < free ? 0 : l1;
  }

  double l2At(int j) {
    return j < free ? 0 : l2;
  }

  boolean isNone() {
    return l1 == 0 && l2 == 0;
  }

  /** Summed term by term, so that a tiny step is not lost in rounding. */
  double change(double[] from, double[] to) {
    double sum = 0;
    for (int j = free; j < from.length; j++) {
      sum +=
          l1 * (Math.abs(to[j]) - Math.abs(from[j]))
              + l2 / 2 * (to[j] - from[j]) * (to[j] + from[j]);
    }
    return sum;
  }

  /** The subgradient nearest zero. It vanishes everywhere just when the KKT conditions hold. */
  double residual(int j, double theta, double gradient) {
    return theta == 0
        ? shrink(gradient, l1At(j))
        : gradient + l2At(j) * theta + Math.copySign(l1At(j), theta);
  }

  /** The proximal operator of the L1 norm. */
  static double shrink(double value, double by) {
    return Math.abs(value) <= by ? 0 : value - Math.copySign(by, value);
  }
}
