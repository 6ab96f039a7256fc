package io.github.tlmapu.internal.model.labels;

import java.io.Serializable;

/**
 * When the loans of a seasoned book show their outcomes. Each array runs over the months from 0 to
 * the horizon.
 *
 * @param defaulted h₁: the chance that a loan which will default has done so by that age
 * @param repaid h₀: the chance that a loan which will not has been repaid by then
 * @param supported the last month that the book's own loans speak for; later ones are borrowed
 * @param priorError the standard error of the book's estimate of its prior
 */
public record Timing(double[] defaulted, double[] repaid, int supported, double priorError)
    implements Serializable {
  public int horizon() {
    return defaulted.length - 1;
  }

  public boolean isMature() {
    return supported == horizon();
  }

  public double defaultedBy(int age) {
    return age >= horizon() ? 1 : defaulted[age];
  }

  public double repaidBy(int age) {
    return age >= horizon() ? 1 : repaid[age];
  }
}
