package io.github.tlmapu.internal.apply.diagnosis;

import io.github.tlmapu.internal.apply.validation.Estimate;
import io.github.tlmapu.internal.base.Day;
import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.summary.LifeTable;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.LoanVariable;
import io.github.tlmapu.internal.data.table.Predictions;
import io.github.tlmapu.internal.data.table.WeightedSample;
import io.github.tlmapu.internal.learn.book.Book;
import io.github.tlmapu.internal.learn.domain.Domain;
import io.github.tlmapu.internal.learn.domain.Seasoning;
import io.github.tlmapu.internal.learn.domain.Sums;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.WantedColumn;
import io.github.tlmapu.internal.model.labels.LabelMechanism;
import io.github.tlmapu.internal.model.labels.LabelState;
import io.github.tlmapu.internal.model.labels.Likelihood;
import io.github.tlmapu.internal.model.labels.Population;
import io.github.tlmapu.internal.model.labels.RowLabels;
import io.github.tlmapu.internal.model.labels.Timing;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is still to come in a seasoned target.
 *
 * @param amount null without an exposure
 * @param thirds the default timing of the safest, middle and riskiest third of the loans
 */
public record Outlook(
    Estimate defaults,
    @Nullable Estimate amount,
    List<Vintage> vintages,
    List<Third> thirds,
    Optional<String> oddVintages) {

  /**
   * The loans of one quarter, and the share of them that has defaulted by each month: seen as far
   * as {@code seen}, and projected beyond.
   */
  public record Vintage(
      String quarter,
      double loans,
      int seen,
      double observed,
      double predicted,
      double[] byMonth) {}

  /** The share of its defaults that has come by each month that all thirds speak for. */
  public record Third(double[] byMonth, long defaults) {}

  /** The loans that opened in one quarter. */
  private static final class Cohort implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The defaults so far, by the month of the loans' lives in which they came. */
    final double[] defaults;

    /** The defaults expected of the open loans, by their age. */
    final double[] expected;

    double loans;
    double expectedByNow;
    double varianceByNow;
    int youngest;

    Cohort(int horizon) {
      defaults = new double[horizon + 1];
      expected = new double[horizon + 1];
      youngest = horizon;
    }

    Cohort merge(Cohort other) {
      Vec.add(defaults, 1, other.defaults);
      Vec.add(expected, 1, other.expected);
      loans += other.loans;
      expectedByNow += other.expectedByNow;
      varianceByNow += other.varianceByNow;
      youngest = Math.min(youngest, other.youngest);
      return this;
    }
  }

  /** What is summed over the open loans. */
  private enum Open {
    LEFT,
    LEFT_RISK,
    LEFT_COUNT,
    HELD,
    HELD_RISK,
    COUNT,
    COUNT_VARIANCE,
    AMOUNT,
    AMOUNT_VARIANCE,
    WITHOUT_EXPOSURE
  }

  private record Reading(
      AdditiveModel model,
      Likelihood likelihood,
      int horizon,
      double[] cuts,
      @Nullable String weight,
      @Nullable String exposure)
      implements Serializable {}

  private record Totals(TreeMap<Integer, Cohort> cohorts, List<LifeTable> thirds, Sums<Open> open)
      implements Serializable {
    void add(Batch batch, Reading how) {
      double[] eta = Predictions.eta(how.model(), batch);
      RowLabels rows = batch.labels();
      LabelMechanism mechanism = how.likelihood().mechanism();
      double[] opened = LoanVariable.OPENED_ON.in(batch);
      double[] running = LoanVariable.OPEN.in(batch);
      double[] months = LoanVariable.MONTHS.in(batch);
      // As the loans were sampled, and not as a half-life discounts them.
      double[] weights = numbers(batch, how.weight());
      double[] latest = LoanVariable.EXPOSURE.in(batch);
      double[] exposures = latest.length > 0 ? latest : numbers(batch, how.exposure());
      for (int i = 0; i < eta.length; i++) {
        Cohort cohort =
            cohorts.computeIfAbsent(
                Day.quarter((int) opened[i]), quarter -> new Cohort(how.horizon()));
        cohort.loans += weights[i];
        double byNow =
            Vec.sigmoid(eta[i] + mechanism.offset(rows, i)) * mechanism.ofPositive(rows, i);
        cohort.expectedByNow += weights[i] * byNow;
        cohort.varianceByNow += weights[i] * weights[i] * byNow * (1 - byNow);
        cohort.youngest = Math.min(cohort.youngest, (int) rows.ages()[i]);
        if (rows.states()[i] == LabelState.POSITIVE) {
          cohort.defaults[(int) months[i]] += weights[i];
        } else if (rows.states()[i] == LabelState.UNLABELLED) {
          double chance = how.likelihood().hiddenPositive(eta[i], rows, i);
          // A loan that has left the book counts in its vintage, and not in what is still to come.
          double held = running[i] * weights[i];
          double amount = Double.isNaN(exposures[i]) ? 0 : held * exposures[i];
          cohort.expected[(int) months[i]] += weights[i] * chance;

          double variance = chance * (1 - chance);
          double risk = Vec.sigmoid(eta[i]);
          open.of(Open.LEFT).add(1 - running[i]);
          open.of(Open.LEFT_RISK).add((1 - running[i]) * risk);
          open.of(Open.LEFT_COUNT).add((weights[i] - held) * chance);
          open.of(Open.HELD).add(running[i]);
          open.of(Open.HELD_RISK).add(running[i] * risk);
          open.of(Open.COUNT).add(held * chance);
          open.of(Open.COUNT_VARIANCE).add(held * held * variance);
          open.of(Open.AMOUNT).add(amount * chance);
          open.of(Open.AMOUNT_VARIANCE).add(amount * amount * variance);
          open.of(Open.WITHOUT_EXPOSURE).add(Double.isNaN(exposures[i]) ? running[i] : 0);
        }
      }
      IntUnaryOperator third = i -> Vec.firstAtLeast(how.cuts(), eta[i]);
      IntStream.range(0, 3).forEach(k -> thirds.get(k).add(batch, i -> third.applyAsInt(i) == k));
    }

    double sum(Open quantity) {
      return open.of(quantity).total();
    }

    void merge(Totals other) {
      other.cohorts.forEach((quarter, cohort) -> cohorts.merge(quarter, cohort, Cohort::merge));
      IntStream.range(0, thirds.size()).forEach(k -> thirds.get(k).merge(other.thirds.get(k)));
      open.merge(other.open);
    }

    private static double[] numbers(Batch batch, @Nullable String column) {
      return column == null
          ? Vec.filled(batch.rows(), 1)
          : batch.values(WantedColumn.number(column));
    }
  }

  /** The outlook of a book under a model, or none unless the book is seasoned. */
  public static Optional<Outlook> of(
      Book book, AdditiveModel model, @Nullable String exposure, Progress progress) {
    Domain target = book.domain();
    Timing timing = target.labelling().timing();
    if (exposure != null
        && (timing == null || !target.summary().has(WantedColumn.number(exposure)))) {
      throw Refusal.data(
          "Cannot use exposure %s: %s. Correct it, or remove it.",
          Wording.quote(exposure),
          timing == null
              ? "the target's labels are not seasoned"
              : "the target has no such column");
    }
    if (timing == null) {
      return Optional.empty();
    }

    double[] cuts =
        book.sample().inTask("Divide the scores in thirds", sample -> cuts(sample, model));
    Reading how =
        new Reading(
            model,
            target.likelihood(),
            timing.horizon(),
            cuts,
            target.spec().loans().weight(),
            exposure);
    Shards.Zero<Totals> empty =
        () ->
            new Totals(
                new TreeMap<>(), Stream.generate(LifeTable::new).limit(3).toList(), new Sums<>());
    Totals totals =
        book.rows()
            .aggregate(
                "Project the open loans",
                empty,
                (total, batch) -> total.add(batch, how),
                Totals::merge);
    double unexposed = totals.sum(Open.WITHOUT_EXPOSURE);
    if (exposure != null && unexposed > 0) {
      progress.warn(
          "%s with no %s are left out of the amount still to come.",
          Wording.count(Math.round(unexposed), "open loan"), Wording.quote(exposure));
    }
    if (totals.sum(Open.LEFT) > 0) {
      progress.say(
          "The defaults still to come leave out %s that the target no longer holds, and whose outcome is unknown or came before a whole month in view.",
          Wording.count(Math.round(totals.sum(Open.LEFT)), "loan"));
    }
    if (timing.priorError() > 0) {
      warnOfChosenSales(totals, progress);
    }
    Outlook outlook = of(totals, target, timing, exposure != null);
    outlook.oddVintages().ifPresent(progress::warn);
    if (outlook.timingDependsOnRisk()) {
      progress.warn(
          "The target's riskiest loans default at other ages than its safest, which seasoned labels assume that they do not. The chances of young open loans are then less sure; see the report.");
    }
    return Optional.of(outlook);
  }

  /** An estimated prior gives the loans that left the outcomes of those that stayed. */
  private static void warnOfChosenSales(Totals totals, Progress progress) {
    double left = totals.sum(Open.LEFT_RISK) / totals.sum(Open.LEFT);
    double held = totals.sum(Open.HELD_RISK) / totals.sum(Open.HELD);
    double defaults =
        totals.cohorts().values().stream()
            .mapToDouble(cohort -> Vec.sum(cohort.defaults) + Vec.sum(cohort.expected))
            .sum();
    if (totals.sum(Open.LEFT_COUNT) * Math.abs(1 - held / left)
        > Seasoning.NOTABLE_SHIFT * defaults) {
      progress.warn(
          "The loans that left the target have a mean probability of %s, against %s for its open ones. Its prior takes them to be alike, so it is too %s. Give the prior of all the loans, sold or kept, if you know it.",
          Wording.brief(left), Wording.brief(held), left > held ? "low" : "high");
    }
  }

  private static Outlook of(Totals totals, Domain target, Timing timing, boolean hasExposure) {
    double[] coming = new double[timing.horizon() + 1];
    List<Vintage> vintages = new ArrayList<>();
    List<VintageTest.Span> spans = new ArrayList<>();
    for (Map.Entry<Integer, Cohort> entry : totals.cohorts().entrySet()) {
      String name = quarter(entry.getKey());
      Cohort cohort = entry.getValue();
      double seen = Vec.sum(cohort.defaults);
      Vec.add(coming, 1, coming(cohort, timing));
      vintages.add(vintage(name, cohort, timing));
      spans.add(new VintageTest.Span(name, name, seen, cohort.expectedByNow, cohort.varianceByNow));
    }
    double ofRates = rateVariance(coming, target, timing);
    Estimate defaults = estimate(totals.sum(Open.COUNT), totals.sum(Open.COUNT_VARIANCE), ofRates);
    Estimate amount = estimate(totals.sum(Open.AMOUNT), totals.sum(Open.AMOUNT_VARIANCE), ofRates);
    List<Third> thirds = thirds(totals.thirds(), timing.horizon());
    return new Outlook(
        defaults, hasExposure ? amount : null, vintages, thirds, VintageTest.of(spans));
  }

  /** The two log odds that divide the loans in thirds. */
  private static double[] cuts(List<Batch> sample, AdditiveModel model) {
    WeightedSample sorted =
        WeightedSample.of(sample, Population.ALL_ROWS, batch -> Predictions.eta(model, batch));
    return new double[] {sorted.value(sorted.size() / 3), sorted.value(2 * sorted.size() / 3)};
  }

  /** Whether the two outer thirds differ beyond chance, by the Kolmogorov-Smirnov bound at 1%. */
  public boolean timingDependsOnRisk() {
    if (thirds.isEmpty()) {
      return false;
    }
    double gap = Vec.largest(Vec.plus(thirds.get(0).byMonth(), -1, thirds.get(2).byMonth()));
    // Late months rest on few loans, so the bound for whole samples is widened.
    return gap
        > 1.3 * 1.63 * Math.sqrt(1.0 / thirds.get(0).defaults() + 1.0 / thirds.get(2).defaults());
  }

  private static List<Third> thirds(List<LifeTable> tables, int horizon) {
    int last =
        tables.stream().mapToInt(table -> table.incidence(horizon).supported()).min().orElseThrow();
    if (last < 2) {
      return List.of();
    }
    List<Third> thirds = new ArrayList<>();
    for (LifeTable table : tables) {
      double[] shares = table.incidence(last).defaulted();
      long defaults = IntStream.rangeClosed(0, last).mapToLong(table::defaultsIn).sum();
      if (defaults < 5 || shares[last] == 0) {
        return List.of();
      }
      thirds.add(
          new Third(Vec.plus(new double[shares.length], 1 / shares[last], shares), defaults));
    }
    return thirds;
  }

  /**
   * The defaults expected of its open loans, by the month of their lives in which they would come.
   */
  private static double[] coming(Cohort cohort, Timing timing) {
    double[] coming = new double[timing.horizon() + 1];
    for (int age = 0; age < timing.horizon(); age++) {
      for (int s = age + 1; s < coming.length && cohort.expected[age] > 0; s++) {
        coming[s] +=
            cohort.expected[age]
                * (timing.defaultedBy(s) - timing.defaultedBy(s - 1))
                / (1 - timing.defaultedBy(age));
      }
    }
    return coming;
  }

  private static Vintage vintage(String quarter, Cohort cohort, Timing timing) {
    double loans = Math.max(cohort.loans, Double.MIN_NORMAL);
    double[] shares = Vec.plus(cohort.defaults, 1, coming(cohort, timing));
    Vec.scale(shares, 1 / loans);
    Arrays.parallelPrefix(shares, Double::sum);
    return new Vintage(
        quarter,
        cohort.loans,
        cohort.youngest,
        Vec.sum(cohort.defaults) / loans,
        cohort.expectedByNow / loans,
        shares);
  }

  private static String quarter(int number) {
    return number / 4 + " Q" + (number % 4 + 1);
  }

  /**
   * The relative variance of the expected count: each month's rate is known only as well as the
   * defaults that were seen in it, and a borrowed month's as well as all of them.
   */
  private static double rateVariance(double[] coming, Domain target, Timing timing) {
    double variance = 0;
    double reached = timing.defaultedBy(timing.supported());
    double borrowed = Arrays.stream(coming).skip(timing.supported() + 1L).sum();
    double seen =
        Math.max(
            1,
            IntStream.rangeClosed(0, timing.supported())
                .mapToDouble(target.summary().lives()::defaultsIn)
                .sum());
    for (int s = 0; s <= timing.supported(); s++) {
      double share = timing.defaultedBy(s) - (s == 0 ? 0 : timing.defaultedBy(s - 1));
      double moved = coming[s] + borrowed * (reached > 0 ? share / reached : 0);
      variance += moved * moved / Math.max(1, target.summary().lives().defaultsIn(s));
    }
    return Vec.sum(coming) > 0
        ? Math.max(variance / Math.pow(Vec.sum(coming), 2), borrowed > 0 ? 1 / seen : 0)
            * target.summary().loans()
            / target.counts().effectiveLoans()
        : 0;
  }

  /** An interval on the logarithmic scale, as a count is skewed and never negative. */
  private static Estimate estimate(double value, double variance, double rateVariance) {
    double reach =
        value > 0
            ? Math.exp(1.96 * Math.sqrt(Math.log1p(variance / (value * value) + rateVariance)))
            : 1;
    return new Estimate(value, value / reach, value * reach);
  }
}
