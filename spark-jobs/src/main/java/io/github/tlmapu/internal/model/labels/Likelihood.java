package io.github.tlmapu.internal.model.labels;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.kernel.Kernel;
import io.github.tlmapu.internal.base.kernel.RowWork;
import java.util.Arrays;

/**
 * The one likelihood for binary, semi-supervised and PU labels.
 *
 * @param h1 the chance that a positive is labelled
 * @param h0 the chance that a negative is labelled
 * @param offset the log odds ratio between the table and its population
 */
public record Likelihood(double h1, double h0, double offset) implements Loss {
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

  /** The likelihood of a model whose η is raised by {@code shift}. */
  public Likelihood shifted(double shift) {
    return new Likelihood(h1, h0, offset + shift);
  }

  /** The loss of each row, given η without the offset. */
  public double[] losses(double[] eta, byte[] states) {
    return Arrays.copyOf(at(eta, states).loss, states.length);
  }

  /** The Fisher weight of each row, likewise. */
  public double[] information(double[] eta, byte[] states) {
    return Arrays.copyOf(at(eta, states).fisher, states.length);
  }

  public double totalLoss(double[] eta, byte[] states) {
    RowWork work = at(eta, states);
    return Kernel.ACTIVE.dot(work.loss, work.ones, states.length);
  }

  private RowWork at(double[] eta, byte[] states) {
    RowWork work = RowWork.ofThread();
    for (int i = 0; i < states.length; i++) {
      work.eta[i] = eta[i] + offset;
    }
    evaluate(states, work);
    return work;
  }

  /** Pr(y = 1) for a row of this domain that is unlabelled. */
  public double hiddenPositive(double eta) {
    return Vec.sigmoid(eta + offset + Math.log((1 - h1) / (1 - h0)));
  }
}
