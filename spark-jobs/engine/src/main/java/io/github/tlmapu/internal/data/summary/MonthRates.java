package io.github.tlmapu.internal.data.summary;

import io.github.tlmapu.internal.base.Vec;
import java.util.stream.IntStream;

/**
 * The shares of the loans at risk that default, and are repaid, in each month up to a horizon. They
 * are 0 before {@code first} and after {@code supported}.
 *
 * @param watched how many loans each month's rates rest on
 */
record MonthRates(
    double[] toDefault, double[] toRepay, double[] watched, int first, int supported) {
  /** A month that should have had more defaults than this, and has none, is believed. */
  private static final int FEW_DEFAULTS = 5;

  /** With one more month, at the rate of the last sixth of those that are known. */
  MonthRates carried() {
    int from = Math.max(first, supported - supported / 6);
    double loans = IntStream.rangeClosed(from, supported).mapToDouble(s -> watched[s]).sum();
    double[] rates = toDefault.clone();
    double[] behind = watched.clone();
    rates[supported + 1] =
        IntStream.rangeClosed(from, supported).mapToDouble(s -> toDefault[s] * watched[s]).sum()
            / loans;
    behind[supported + 1] = watched[supported];
    return new MonthRates(rates, toRepay, behind, first, supported + 1);
  }

  /** The Aalen-Johansen estimator. */
  LifeTable.Incidence incidence() {
    int horizon = toDefault.length - 1;
    double[] defaulted = new double[horizon + 1];
    double[] repaid = new double[horizon + 1];
    double[] surviving = Vec.filled(horizon + 2, 1);
    for (int s = 0; s <= horizon; s++) {
      double early = s < horizon ? toRepay[s] : 0;
      defaulted[s] = (s == 0 ? 0 : defaulted[s - 1]) + surviving[s] * toDefault[s];
      repaid[s] = (s == 0 ? 0 : repaid[s - 1]) + surviving[s] * early;
      surviving[s + 1] = surviving[s] * (1 - toDefault[s] - early);
    }
    double variance = 0;
    for (int s = first; s <= supported; s++) {
      // A thin month with no default is not certain to have none, so it takes the rate so far.
      double soFar = defaulted[s] / (s - first + 1);
      double rate = toDefault[s] > 0 || soFar * watched[s] > FEW_DEFAULTS ? toDefault[s] : soFar;
      // The delta method, on the month's three outcomes.
      double toStay = surviving[s] > 0 ? surviving[s + 1] / surviving[s] : 0;
      double ifStaying = toStay > 0 ? (defaulted[horizon] - defaulted[s]) / toStay : 0;
      double mean = rate * surviving[s] + toStay * ifStaying;
      variance +=
          (rate * surviving[s] * surviving[s] + toStay * ifStaying * ifStaying - mean * mean)
              / watched[s];
    }
    return new LifeTable.Incidence(
        defaulted, repaid, first, supported, Math.sqrt(Math.max(0, variance)));
  }
}
