package io.github.tlmapu.internal.model.labels;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.kernel.Kernel;
import io.github.tlmapu.internal.base.kernel.RowWork;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The one likelihood for every kind of labels.
 *
 * @param h1 the chance that a positive is labelled
 * @param h0 the chance that a negative is labelled
 * @param offset the log odds ratio between the table and its population
 * @param timing for seasoned labels, h₁ and h₀ by a row's age, in place of those two
 */
public record Likelihood(double h1, double h0, double offset, @Nullable Timing timing)
    implements Loss {
  public Likelihood(double h1, double h0, double offset) {
    this(h1, h0, offset, null);
  }

  public static final Likelihood PLAIN = new Likelihood(1, 1, 0);

  @Override
  public void evaluate(byte[] states, RowWork work) {
    // Indexed by state: a lookup, as a branch on labels is mispredicted half the time.
    double[] givenPositive = {0, h1, 1 - h1};
    double[] givenNegative = {h0, 0, 1 - h0};
    for (int i = 0; i < states.length; i++) {
      work.givenPositive[i] = givenPositive[states[i]];
      work.givenNegative[i] = givenNegative[states[i]];
    }
    Kernel.ACTIVE.logistic(work, states.length, h1, h0);
  }

  @Override
  public void evaluate(RowLabels rows, RowWork work) {
    if (timing == null) {
      evaluate(rows.states(), work);
    } else {
      evaluateSeasoned(timing, rows, work);
    }
    double[] weights = rows.weights();
    for (int i = 0; i < weights.length; i++) {
      work.loss[i] *= weights[i];
      work.slope[i] *= weights[i];
      work.fisher[i] *= weights[i];
    }
  }

  /**
   * A closed loan's chance of having closed by now does not depend on η, and is left out of its
   * loss.
   */
  private static void evaluateSeasoned(Timing timing, RowLabels rows, RowWork work) {
    byte[] states = rows.states();
    int last = timing.horizon();
    for (int i = 0; i < states.length; i++) {
      int age = Math.min(last, (int) rows.ages()[i]);
      // By arithmetic on the state's bits, as a branch on labels is mispredicted half the time.
      int open = states[i] >> 1;
      int positive = states[i] & 1;
      work.givenPositive[i] = positive + open * (1 - timing.defaulted()[age]);
      work.givenNegative[i] = 1 - positive - open * timing.repaid()[age];
    }
    Kernel.ACTIVE.logistic(work, states.length, 1, 1);
    double[] q = work.givenPositive;
    Kernel.ACTIVE.sigmoid(work.eta, 0, states.length, q);
    for (int i = 0; i < states.length; i++) {
      int age = Math.min(last, (int) rows.ages()[i]);
      double shown = timing.defaulted()[age];
      double repaid = timing.repaid()[age];
      double hiddenPositive = (1 - shown) * q[i] + 1e-300;
      double hiddenNegative = (1 - repaid) * (1 - q[i]) + 1e-300;
      work.fisher[i] *=
          (hiddenPositive * repaid + hiddenNegative * shown) / (hiddenPositive + hiddenNegative);
    }
  }

  /** The likelihood of a model whose η is raised by {@code shift}. */
  public Likelihood shifted(double shift) {
    return new Likelihood(h1, h0, offset + shift, timing);
  }

  /** The loss of each row, given η without the offset. */
  public double[] losses(double[] eta, RowLabels rows) {
    return Arrays.copyOf(at(eta, rows).loss, eta.length);
  }

  /** The Fisher weight of each row, likewise. */
  public double[] information(double[] eta, RowLabels rows) {
    return Arrays.copyOf(at(eta, rows).fisher, eta.length);
  }

  public double totalLoss(double[] eta, RowLabels rows) {
    RowWork work = at(eta, rows);
    return Kernel.ACTIVE.dot(work.loss, work.ones, eta.length);
  }

  /** Each row's loss, slope and Fisher weight, until this thread next works on rows. */
  public RowWork at(double[] eta, RowLabels rows) {
    RowWork work = RowWork.ofThread();
    for (int i = 0; i < eta.length; i++) {
      work.eta[i] = eta[i] + offset;
    }
    evaluate(rows, work);
    return work;
  }

  /** Pr(y = 1) for a row of this domain that is unlabelled. */
  public double hiddenPositive(double eta, RowLabels rows, int row) {
    if (timing == null) {
      return Vec.sigmoid(eta + offset + Math.log((1 - h1) / (1 - h0)));
    }
    int age = (int) rows.ages()[row];
    return age >= timing.horizon()
        ? 0
        : Vec.sigmoid(eta + Math.log((1 - timing.defaultedBy(age)) / (1 - timing.repaidBy(age))));
  }
}
