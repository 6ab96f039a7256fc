package io.github.tlmapu.internal.learn.privacy;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.model.labels.LabelCounts;
import io.github.tlmapu.internal.model.labels.LabelState;
import io.github.tlmapu.internal.model.labels.Labelling;
import io.github.tlmapu.internal.model.labels.Likelihood;
import io.github.tlmapu.internal.model.labels.LoanColumns;
import io.github.tlmapu.internal.model.labels.Timing;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A book's counts and its labelling, as far as noisy counts show them. */
record NoisyLabels(LabelCounts counts, Labelling labelling) {
  private static final int FEWEST_AT_RISK = 30;

  /** {@code deviation} is that of each cell's noise. */
  static NoisyLabels of(double[] cells, double deviation, Labelling declared, LoanColumns dates) {
    ToLongFunction<Byte> total =
        state ->
            Math.max(
                1,
                Math.round(
                    IntStream.range(0, cells.length / LabelState.COUNT)
                        .mapToDouble(k -> cells[k * LabelState.COUNT + state])
                        .sum()));
    LabelCounts counts =
        new LabelCounts(
            total.applyAsLong(LabelState.POSITIVE),
            declared.labels().hasNegatives() ? total.applyAsLong(LabelState.NEGATIVE) : 0,
            declared.labels().isComplete() ? 0 : total.applyAsLong(LabelState.UNLABELLED));
    return new NoisyLabels(
        counts, declared.labels().isDated() ? timed(cells, deviation, declared, dates) : declared);
  }

  /** One row's Fisher weight at the prior. */
  double weight() {
    Likelihood likelihood = labelling.likelihood(counts);
    double q = Vec.sigmoid(Vec.logit(labelling.rate(counts)) + likelihood.offset());
    double h1 = Math.min(1, counts.positive() / (q * counts.rows()));
    double h0 = Math.min(1, counts.negative() / ((1 - q) * counts.rows()));
    double hidden = (1 - h1) * q + (1 - h0) * (1 - q);
    return q
        * (1 - q)
        * (hidden < 1e-9 ? 1 : ((1 - h1) * q * h0 + (1 - h0) * (1 - q) * h1) / hidden);
  }

  /** The Aalen-Johansen estimate, with each stretch's loans spread evenly over its months. */
  private static Labelling timed(
      double[] cells, double deviation, Labelling declared, LoanColumns dates) {
    int horizon = dates.horizon();
    ExactSums.Cells layout = new ExactSums.Cells(horizon);
    double[][] leaving = new double[LabelState.COUNT][horizon + 1];
    for (int s = 0; s <= horizon; s++) {
      int stretch = s / layout.months();
      for (int state = 0; state < LabelState.COUNT; state++) {
        leaving[state][s] =
            Math.max(0, cells[stretch * LabelState.COUNT + state])
                / Math.min(layout.months(), horizon + 1 - stretch * layout.months());
      }
    }
    double atRisk =
        Math.max(0, cells[cells.length - LabelState.COUNT + LabelState.NEGATIVE])
            + Stream.of(leaving).mapToDouble(Vec::sum).sum();
    double[] defaulted = new double[horizon + 1];
    double[] repaid = new double[horizon + 1];
    double surviving = 1;
    int supported = 0;
    for (int s = 0; s <= horizon; s++) {
      boolean enough = atRisk >= Math.max(FEWEST_AT_RISK, 4 * deviation);
      double toDefault = enough ? surviving * leaving[LabelState.POSITIVE][s] / atRisk : 0;
      double toRepay = enough ? surviving * leaving[LabelState.NEGATIVE][s] / atRisk : 0;
      defaulted[s] = (s == 0 ? 0 : defaulted[s - 1]) + toDefault;
      repaid[s] = (s == 0 ? 0 : repaid[s - 1]) + toRepay;
      surviving -= toDefault + toRepay;
      supported = enough ? s : supported;
      atRisk -= leaving[0][s] + leaving[1][s] + leaving[2][s];
    }
    IntToDoubleFunction usual =
        s -> dates.timing().isEmpty() ? (s + 1.0) / (horizon + 1) : dates.timing().get(s);
    double reached = usual.applyAsDouble(supported);
    double seen = defaulted[horizon];
    double prior =
        Objects.requireNonNullElse(
            declared.prior(), Math.max(1e-3, Math.min(0.9, seen / Math.max(1e-3, reached))));
    for (int s = 0; s < horizon; s++) {
      double onward =
          s > supported && reached < 1 ? (usual.applyAsDouble(s) - reached) / (1 - reached) : 0;
      defaulted[s] =
          Math.min(1, (defaulted[s] + onward * Math.max(0, prior - seen)) / Math.max(prior, seen));
      repaid[s] = Math.min(1 - 1e-6, repaid[s] / (1 - prior));
    }
    defaulted[horizon] = 1;
    repaid[horizon] = 1;
    return new Labelling(
        declared.labels(),
        declared.sampling(),
        prior,
        new Timing(
            defaulted,
            repaid,
            supported,
            declared.prior() == null ? error(cells, deviation, prior) : 0,
            1,
            1));
  }

  /** The prior is known as well as the count of defaults is, with its sampling and its noise. */
  private static double error(double[] cells, double deviation, double prior) {
    int stretches = cells.length / LabelState.COUNT;
    double defaults =
        Math.max(
            1,
            IntStream.range(0, stretches)
                .mapToDouble(k -> cells[k * LabelState.COUNT + LabelState.POSITIVE])
                .sum());
    return prior * Math.sqrt(defaults * (1 - prior) + stretches * deviation * deviation) / defaults;
  }
}
