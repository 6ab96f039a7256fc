package io.github.tlmapu.internal.model.labels;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.kernel.Kernel;
import io.github.tlmapu.internal.base.kernel.RowWork;

/**
 * When the loans of a seasoned book show their outcomes. Each array runs over the months from 0 to
 * the horizon.
 *
 * @param defaulted h₁: the chance that a loan which will default has done so by that age
 * @param repaid h₀: the chance that a loan which will not has been repaid by then
 * @param supported the last month that the book's own loans speak for; later ones are borrowed
 * @param priorError the standard error of the book's estimate of its prior
 * @param monthSeen the share of the closings of a loan's current month that have shown; 1 where
 *     dates go by the month, and about a half where they go by the day
 * @param seenAtMonthEnd that share at the end of a calendar month. It tells how the book's dates
 *     divide a life into months, whatever day it was seen on
 */
public record Timing(
    double[] defaulted,
    double[] repaid,
    int supported,
    double priorError,
    double monthSeen,
    double seenAtMonthEnd)
    implements LabelMechanism {
  public int horizon() {
    return defaulted.length - 1;
  }

  public boolean isMature() {
    return supported == horizon();
  }

  /** For a loan that is somewhere in this month of its life. */
  public double defaultedBy(int age) {
    return shownBy(defaulted, age);
  }

  public double repaidBy(int age) {
    return shownBy(repaid, age);
  }

  private double shownBy(double[] shares, int age) {
    return age >= horizon()
        ? 1
        : shares[age] - (1 - monthSeen) * (shares[age] - (age == 0 ? 0 : shares[age - 1]));
  }

  @Override
  public double ofPositive(RowLabels rows, int row) {
    return since(defaulted, defaultedBy((int) rows.ages()[row]), rows, row);
  }

  @Override
  public double ofNegative(RowLabels rows, int row) {
    return since(repaid, repaidBy((int) rows.ages()[row]), rows, row);
  }

  /**
   * Of the loans that lasted until this one came into view, the share that have shown their outcome
   * by its age.
   */
  private double since(double[] shares, double byNow, RowLabels rows, int row) {
    int age = (int) rows.ages()[row];
    double before = rows.entry(row) < 0 ? 0 : shares[Math.min(horizon(), rows.entry(row))];
    return age >= horizon() ? 1 : before == 1 ? 0 : Math.max(0, byNow - before) / (1 - before);
  }

  /** A loan that came into view past the horizon is certainly negative, and so says nothing. */
  @Override
  public double ofPresence(boolean positive, RowLabels rows, int row) {
    int entry = rows.entry(row);
    return entry < 0
        ? 1
        : positive
            ? Math.max(1e-12, 1 - defaulted[Math.min(entry, horizon())])
            : 1 - repaid[Math.min(entry, horizon() - 1)];
  }

  /**
   * A closed loan's chance of having closed by now does not depend on η, and is left out of its
   * loss.
   */
  @Override
  public void evaluate(Likelihood likelihood, RowLabels rows, RowWork work) {
    byte[] states = rows.states();
    for (int i = 0; i < states.length; i++) {
      work.eta[i] += offset(rows, i);
      // By arithmetic on the state's bits, as a branch on labels is mispredicted half the time.
      int open = states[i] >> 1;
      int positive = states[i] & 1;
      work.givenPositive[i] = positive + open * (1 - ofPositive(rows, i));
      work.givenNegative[i] = 1 - positive - open * ofNegative(rows, i);
    }
    Kernel.ACTIVE.logistic(work, states.length, 1, 1);
    discount(rows, work);
    for (int i = 0; i < rows.entries().length; i++) {
      work.eta[i] -= offset(rows, i);
    }
  }

  /** What a loan of this age says, against one whose outcome is known. */
  @Override
  public double credibility(RowLabels rows, int row, double prior) {
    double h1 = ofPositive(rows, row);
    double h0 = ofNegative(rows, row);
    double hidden = (1 - h1) * (1 - h0);
    double shown = prior * (1 - h1) * h0 + (1 - prior) * (1 - h0) * h1;
    return hidden == 0 ? 1 : shown / (shown + hidden);
  }

  /** For a loan that is open at this age, up to the horizon. */
  public Hazards ahead(double eta, int age) {
    double chance = Vec.sigmoid(eta);
    double[] lasting =
        Vec.of(
            Math.max(0, horizon() - age),
            m ->
                chance * (1 - defaultedBy(age + m))
                    + (1 - chance) * (1 - repaidBy(age + m))
                    + Double.MIN_NORMAL);
    return new Hazards(
        Vec.of(
            lasting.length,
            m -> chance * (defaultedBy(age + m + 1) - defaultedBy(age + m)) / lasting[m]),
        Vec.of(
            lasting.length,
            m -> (1 - chance) * (repaidBy(age + m + 1) - repaidBy(age + m)) / lasting[m]));
  }
}
